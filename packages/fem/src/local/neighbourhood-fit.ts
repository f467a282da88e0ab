import { cellDiameter, mapPoints, type Mesh } from '@x/mesh';
import { unknownAt } from '../space/cell-values.js';
import { neighbourPairs } from '../space/neighbours.js';
import type { Component, Space } from '../space/space.js';
import { combinations, range, total } from '../vectors.js';
import { LeastSquares } from './least-squares.js';

/** Layers of neighbours are added until there are this many nodes per coefficient, and they determine the fit. */
const OVERSAMPLING = 1.5;
const MOST_LAYERS = 3;

function neighboursOf(mesh: Mesh): number[][] {
  const neighbours = Array.from({ length: mesh.cellCount }, (): number[] => []);
  neighbourPairs(mesh).forEach((cell, k, pairs) => neighbours[cell].push(pairs[k ^ 1]));
  return neighbours;
}

/**
 * Cell by cell, the polynomial of one degree more than a component's that best fits its nodal values there and on the
 * neighbours. It stands in for patchwise interpolation where a mesh has no patches, and its leading coefficients are
 * difference quotients on scattered nodes.
 */
export class NeighbourhoodFit {
  private readonly space: Space;
  private readonly neighbours: number[][];
  private readonly positions: Float64Array;
  private readonly jacobians: Float64Array;
  private readonly takenBy: Int32Array;
  private readonly centre: Float64Array;
  private readonly bases = new Map<number, { exponents: number[][]; solver: LeastSquares }>();
  private exponents: number[][] = [];
  private coefficients: Float64Array = new Float64Array(0);
  private row = new Float64Array(0);
  private level = 0;
  private scale = 1;
  private fits = 0;

  constructor(space: Space) {
    const { mesh } = space;
    this.space = space;
    this.neighbours = neighboursOf(mesh);
    this.positions = new Float64Array(space.dofsPerCell * mesh.dimension);
    this.jacobians = new Float64Array(space.dofsPerCell * mesh.dimension ** 2);
    this.takenBy = new Int32Array(space.size);
    this.centre = new Float64Array(mesh.dimension);
    for (const { element } of space.components) {
      const exponents = combinations(range(mesh.dimension).map(() => range(element.degree + 2)))
        .filter((powers) => total(powers) <= element.degree + 1)
        .sort((a, b) => total(a) - total(b));
      this.bases.set(element.degree, { exponents, solver: new LeastSquares(exponents.length) });
    }
  }

  fit(values: Float64Array, component: Component, cell: number): void {
    const { space, positions, takenBy, centre } = this;
    const { mesh } = space;
    const { element } = component;
    const basis = this.bases.get(element.degree);
    if (!basis) throw new RangeError('The component belongs to another space');
    const { solver } = basis;
    this.exponents = basis.exponents;
    if (this.row.length !== basis.exponents.length) this.row = new Float64Array(basis.exponents.length);
    this.scale = cellDiameter(mesh, cell);
    this.level = values[space.cellDofs[cell * space.dofsPerCell + component.offset]];
    mapPoints(
      mesh,
      cell,
      centre.fill(element.cell.simplex ? 1 / (mesh.dimension + 1) : 0.5),
      positions,
      this.jacobians,
    );
    centre.set(positions.subarray(0, mesh.dimension));
    solver.clear();
    const stamp = ++this.fits;
    const taken = new Set([cell]);
    for (let layer = 0, cells = [cell], rows = 0; layer <= MOST_LAYERS; layer++) {
      for (const member of cells) {
        mapPoints(mesh, member, element.points, positions, this.jacobians);
        for (let node = 0; node < element.size; node++) {
          const unknown = unknownAt(space, component, member, node);
          if (unknown < 0 || takenBy[unknown] === stamp) continue;
          takenBy[unknown] = stamp;
          solver.addRow(this.monomials(positions, node), values[unknown] - this.level);
          rows++;
        }
      }
      if (layer > 0 && rows >= OVERSAMPLING * this.row.length && solver.isDetermined()) break;
      cells = cells.flatMap((member) => this.neighbours[member].filter((other) => taken.size < taken.add(other).size));
    }
    this.coefficients = solver.solve();
  }

  /** The last fit at one of some physical points. */
  valueAt(positions: Float64Array, point: number): number {
    const row = this.monomials(positions, point);
    let value = 0;
    for (let j = 0; j < row.length; j++) value += row[j] * this.coefficients[j];
    return this.level + value;
  }

  /** The size of the last fit's terms of highest degree, at some distance from the cell's centre. */
  leadingSize(distance: number): number {
    const highest = total(this.exponents[this.exponents.length - 1]);
    const leading = this.coefficients.filter((_, j) => total(this.exponents[j]) === highest);
    return Math.hypot(...leading) * (distance / this.scale) ** highest;
  }

  private monomials(positions: Float64Array, point: number): Float64Array {
    const { row, exponents, centre, scale } = this;
    row.fill(1);
    for (let i = 0; i < centre.length; i++) {
      const x = (positions[point * centre.length + i] - centre[i]) / scale;
      for (let j = 0; j < row.length; j++) for (let power = exponents[j][i]; power > 0; power--) row[j] *= x;
    }
    return row;
  }
}
