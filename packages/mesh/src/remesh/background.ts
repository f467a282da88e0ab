import { orient2d } from 'robust-predicates';
import { mean } from '../arrays.js';
import { isAffine, mapPoints } from '../cell-map.js';
import { determinantsOfCell } from '../curved-triangle.js';
import { locate } from '../locate/locate.js';
import type { Mesh } from '../mesh.js';
import { oppositeSides } from '../topology.js';
import { logarithmicMean, logarithms, UNIT_AREA } from './metric.js';

const LONGEST_WALK = 2000;
/** How far below zero a barycentric coordinate may be, inside the mesh and at its boundary. */
const INSIDE = -1e-6;
const ON_BOUNDARY = -1e-2;

const weights = new Float64Array(3);
const reference = new Float64Array(2);
const position = new Float64Array(2);
const jacobian = new Float64Array(4);

/** The metric field: the logarithms at the vertices of a mesh, linear in the reference coordinates of each cell. */
export class Background {
  readonly logs: Float64Array;
  private readonly opposite: Int32Array;
  private seed = 1;

  constructor(
    private readonly mesh: Mesh,
    metrics: Float64Array,
  ) {
    this.logs = logarithms(metrics);
    this.opposite = oppositeSides(mesh);
  }

  /** How many unit triangles fill the domain. */
  predictedCells(): number {
    const { mesh, logs } = this;
    let sum = 0;
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      const [low, middle, high] = [0, 1, 2].map((k) => 2 * logs[3 * mesh.cells[3 * cell + k]]).sort((a, b) => a - b);
      const [a, b, c] = [Math.exp(low), Math.exp(middle), Math.exp(high)];
      // The mean of an exponential over a triangle is twice its second divided difference (Hermite and Genocchi).
      const density =
        high - low < 0.5 ? Math.cbrt(a * b * c) : (2 * (logarithmicMean(b, c) - logarithmicMean(a, b))) / (high - low);
      mapPoints(mesh, cell, reference, position, jacobian);
      const twiceArea = isAffine(mesh, cell)
        ? jacobian[0] * jacobian[3] - jacobian[1] * jacobian[2]
        : mean(determinantsOfCell(mesh, cell));
      sum += (density * twiceArea) / 2;
    }
    return sum / UNIT_AREA;
  }

  /** Writes the logarithm at a point, and returns the point's cell. The search starts from the cell `near`. */
  sample(x: number, y: number, near: number, out: Float64Array, at: number): number {
    const { logs } = this;
    const { cells } = this.mesh;
    let cell = this.walk(x, y, near);
    if (cell < 0) {
      const found = locate(this.mesh, [x, y], Infinity) ?? { cell: near, reference: [0, 0] };
      cell = found.cell;
      weights.set([1 - found.reference[0] - found.reference[1], ...found.reference]);
    }
    clampWeights();
    for (let i = 0; i < 3; i++) {
      out[at + i] =
        weights[0] * logs[3 * cells[3 * cell] + i] +
        weights[1] * logs[3 * cells[3 * cell + 1] + i] +
        weights[2] * logs[3 * cells[3 * cell + 2] + i];
    }
    return cell;
  }

  /**
   * The stochastic walk of Devillers, Pion and Teillaud; -1 if the boundary is in the way. Unlike a tree of boxes it is
   * not slowed by oblique needles, and it stays on its side of a crack.
   */
  private walk(x: number, y: number, cell: number): number {
    for (let step = 0; step < LONGEST_WALK; step++) {
      this.weigh(cell, x, y);
      this.seed = (Math.imul(this.seed, 1664525) + 1013904223) | 0;
      let exit = -1;
      for (let i = 0; i < 3 && exit < 0; i++) {
        const k = (i + (this.seed >>> 16)) % 3;
        if (weights[k] < INSIDE) exit = this.opposite[3 * cell + k];
      }
      if (exit < 0) return Math.min(weights[0], weights[1], weights[2]) > ON_BOUNDARY ? cell : -1;
      cell = Math.floor(exit / 3);
    }
    return -1;
  }

  /** Sets the barycentric `weights` of a point. Beyond a curved cell they are those of the linearised map. */
  private weigh(cell: number, x: number, y: number): void {
    const { mesh } = this;
    const { cells, vertices } = mesh;
    if (!mesh.curves || isAffine(mesh, cell)) {
      for (let k = 0; k < 3; k++) {
        const a = 2 * cells[3 * cell + ((k + 1) % 3)];
        const b = 2 * cells[3 * cell + ((k + 2) % 3)];
        weights[k] = orient2d(vertices[b], vertices[b + 1], vertices[a], vertices[a + 1], x, y);
      }
      const total = weights[0] + weights[1] + weights[2];
      for (let k = 0; k < 3; k++) weights[k] /= Math.abs(total);
      return;
    }
    weights.fill(1 / 3);
    for (let step = 0; step < 12; step++) {
      clampWeights();
      if (step > 0 && Math.abs(weights[1] - reference[0]) + Math.abs(weights[2] - reference[1]) < 1e-5) break;
      reference[0] = weights[1];
      reference[1] = weights[2];
      mapPoints(mesh, cell, reference, position, jacobian);
      newtonStep(x, y);
    }
    newtonStep(x, y);
  }
}

function newtonStep(x: number, y: number): void {
  // The determinant vanishes at the tip of a cusp.
  const determinant = Math.max(jacobian[0] * jacobian[3] - jacobian[1] * jacobian[2], 1e-200);
  weights[1] = reference[0] + (jacobian[3] * (x - position[0]) - jacobian[1] * (y - position[1])) / determinant;
  weights[2] = reference[1] + (jacobian[0] * (y - position[1]) - jacobian[2] * (x - position[0])) / determinant;
  weights[0] = 1 - weights[1] - weights[2];
}

function clampWeights(): void {
  const total = Math.max(weights[0], 0) + Math.max(weights[1], 0) + Math.max(weights[2], 0);
  for (let k = 0; k < 3; k++) weights[k] = Math.max(weights[k], 0) / total;
}
