import type { Scalar } from '@x/expr';
import { ONE } from '@x/expr/internal';
import { oppositeSides, referenceCell, type Mesh } from '@x/mesh';
import type { Bindings } from '../assembly/bindings.js';
import { Evaluator } from '../assembly/evaluator.js';
import type { Patch } from '../assembly/patches.js';
import { facetsPerCell } from '../assembly/places.js';
import { samplingProgram, valueProgram } from '../assembly/programs.js';
import { quadrature } from '../elements/quadrature.js';
import { memo } from '../memo.js';
import { halfSides } from '../space/hanging.js';
import { range, total } from '../vectors.js';

/** Faces that their cells see alike: on the same local facet, with the same points in the same order. */
interface View {
  readonly facet: number;
  readonly points: Float64Array;
  /** 0 for the first side of a face, 1 for the second. */
  readonly position: number;
  readonly faces: number[];
}

/** The facets of a mesh, with quadrature points on which both cells agree. Half of a large edge is a face of its own. */
export class Faces {
  /** Two sides per face, the smaller first. The second is -1 on the boundary. */
  readonly sides: Int32Array;
  readonly count: number;
  readonly pointCount: number;
  /** Per face and point, the physical weight. */
  readonly weights: Float64Array;
  private readonly mesh: Mesh;
  private readonly views: View[];

  constructor(mesh: Mesh, degree: number) {
    const cell = referenceCell(mesh.shape);
    const { dimension } = mesh;
    const facets = cell.entities[dimension - 1];
    const rule = quadrature(cell, 0, degree);
    this.mesh = mesh;
    this.pointCount = rule.weights.length;
    // The barycentric coordinates of each point on the rule's own facet.
    const blends = range(this.pointCount).map((q) => {
      const point = rule.points.subarray(q * dimension, (q + 1) * dimension);
      const others = facets[0].slice(1).map((vertex) => point[cell.vertices[vertex].lastIndexOf(1)]);
      return [1 - total(others), ...others];
    });
    const views = new Map<string, View>();
    const sides: number[] = [];
    const see = (side: number, corners: readonly (readonly number[])[]): void => {
      const [facet, position] = [side % facets.length, sides.length % 2];
      memo(views, `${facet} ${position} ${corners.join()}`, (): View => {
        const points = blends.flatMap((blend) =>
          range(dimension).map((i) => total(blend.map((b, k) => b * corners[k][i]))),
        );
        return { facet, position, points: Float64Array.from(points), faces: [] };
      }).faces.push(sides.length >> 1);
      sides.push(side);
    };
    const cornersOf = (side: number, ascending = false): (readonly number[])[] => {
      const base = Math.floor(side / facets.length) * cell.vertexCount;
      const local = facets[side % facets.length];
      const ordered = ascending ? local.toSorted((a, b) => mesh.cells[base + a] - mesh.cells[base + b]) : local;
      return ordered.map((vertex) => cell.vertices[vertex]);
    };

    const hanging = new Set(mesh.hanging);
    oppositeSides(mesh).forEach((other, side) => {
      if (other > side || hanging.has(side)) return;
      see(side, cornersOf(side, true));
      if (other < 0) sides.push(-1);
      else see(other, cornersOf(other, true));
    });
    for (const { side, large, half, reversed } of halfSides(mesh)) {
      const [from, to] = reversed ? cornersOf(large).reverse() : cornersOf(large);
      see(side, cornersOf(side));
      see(
        large,
        [half / 2, (half + 1) / 2].map((share) => from.map((start, i) => start + share * (to[i] - start))),
      );
    }
    this.sides = Int32Array.from(sides);
    this.count = sides.length / 2;
    this.views = [...views.values()];
    this.weights = new Float64Array(this.count * this.pointCount);
    for (const view of this.views.filter(({ position }) => position === 0)) {
      const patch = this.patchOf(view, 1);
      const evaluator = new Evaluator(valueProgram(ONE, patch), patch, view.points, { mesh });
      for (const face of view.faces) {
        const measures = evaluator.run(this.cellOf(face, 0));
        for (let q = 0; q < this.pointCount; q++)
          this.weights[face * this.pointCount + q] = rule.weights[q] * measures[q];
      }
    }
  }

  /** The cell on the first or second side of a face, or -1. */
  cellOf(face: number, position: number): number {
    return Math.floor(this.sides[2 * face + position] / facetsPerCell(this.mesh));
  }

  /**
   * Adds expressions, as each side's cell sees them and times that side's factor, to `sums`: per face, expression and
   * point. An `orientation` of -1 turns the normal inwards.
   */
  addSamples(
    roots: readonly Scalar[],
    bindings: Bindings,
    factorOf: (side: number, position: number) => number,
    sums: Float64Array,
    orientation = 1,
  ): void {
    const length = roots.length * this.pointCount;
    const program = samplingProgram(roots, this.patchOf(this.views[0], orientation));
    for (const view of this.views) {
      const evaluator = new Evaluator(program, this.patchOf(view, orientation), view.points, bindings);
      for (const face of view.faces) {
        const factor = factorOf(this.sides[2 * face + view.position], view.position);
        if (factor === 0) continue;
        const values = evaluator.run(this.cellOf(face, view.position));
        for (let k = 0; k < length; k++) sums[face * length + k] += factor * values[k];
      }
    }
  }

  private patchOf({ facet }: View, orientation: number): Patch {
    const { dimension } = this.mesh;
    return { support: 'facet', dimension, fromInside: true, cells: [], facet, affine: false, share: 1, orientation };
  }
}
