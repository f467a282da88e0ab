import { diagonalOf } from '../entries.js';
import { norm } from '../iterative/vectors.js';
import { multiply, type SparseMatrix } from '../matrix.js';
import { randomVector } from '../random.js';
import { aggregate, blockLinks, scalarLinks, STRONG_SHARE, type Operator } from './aggregates.js';
import { piecewiseModes, type NearKernel } from './tentative.js';
import type { Prolongation } from './transfer.js';

/** Times the inverse of the spectral radius, this best damps the upper part of the spectrum. */
const DAMPING = 4 / 3;
/** That of a filtered matrix is at most 2, and usually near this. */
const FILTERED_RADIUS = 1.8;
const POWER_STEPS = 8;
/** So few steps fall short of the spectral radius by about this factor. */
const POWER_SHORTFALL = 1.1;

/** Builds a prolongation row by row, summing the weights of equal columns. */
class Rows implements Prolongation {
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
  readonly weights: Float32Array;
  private readonly places: Int32Array;
  private readonly sums: Float64Array;
  private end = 0;
  private row = 0;

  constructor(
    size: number,
    readonly coarseSize: number,
    room: number,
  ) {
    this.rowStart = new Int32Array(size + 1);
    this.columns = new Int32Array(room);
    this.weights = new Float32Array(room);
    this.places = new Int32Array(coarseSize).fill(-1);
    this.sums = new Float64Array(coarseSize);
  }

  add(column: number, weight: number): void {
    if (this.places[column] !== this.row) this.columns[this.end++] = column;
    this.places[column] = this.row;
    this.sums[column] += weight;
  }

  endRow(): void {
    const { columns, sums } = this;
    for (let k = this.rowStart[this.row]; k < this.end; k++) {
      this.weights[k] = sums[columns[k]];
      sums[columns[k]] = 0;
    }
    this.rowStart[++this.row] = this.end;
  }
}

/** A constant on each aggregate, smoothed along the strong links. The weak ones go to the diagonal, to keep constants. */
function smoothedConstants(operator: Operator): Prolongation {
  const { matrix, diagonal, kinds, held } = operator;
  const { size, rowStart, columns, values } = matrix;
  const links = scalarLinks(operator);
  const { strengths, strongest } = links;
  const { count, ofNode } = aggregate(links);
  const damping = DAMPING / FILTERED_RADIUS;
  const rows = new Rows(size, count, columns.length);
  for (let row = 0; row < size; row++, rows.endRow()) {
    if (ofNode[row] < 0) continue;
    const threshold = STRONG_SHARE * strongest[row];
    let lumped = 0;
    let strong = 0;
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      if (strengths[k] >= threshold) strong -= values[k];
      else if (kinds[columns[k]] === kinds[row] && !held?.[columns[k]]) lumped += values[k];
    }
    const factor = -damping / (lumped / diagonal[row] > strong / diagonal[row] ? lumped : strong);
    rows.add(ofNode[row], 1 - damping);
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++)
      if (strengths[k] >= threshold && ofNode[columns[k]] >= 0) rows.add(ofNode[columns[k]], factor * values[k]);
  }
  return rows;
}

/** D⁻¹A within each kind. */
function jacobi({ matrix, diagonal, kinds, held }: Operator): SparseMatrix {
  const { size, rowStart, columns, values } = matrix;
  const scaled = new Float64Array(values.length);
  for (let row = 0; row < size; row++) {
    for (let k = rowStart[row]; k < rowStart[row + 1] && !held?.[row]; k++)
      if (kinds[columns[k]] === kinds[row] && !held?.[columns[k]]) scaled[k] = values[k] / diagonal[row];
  }
  return { ...matrix, values: scaled };
}

function spectralRadius(matrix: SparseMatrix): number {
  let x = randomVector(matrix.size);
  let before: Float64Array = new Float64Array(matrix.size);
  for (let step = 0; step < POWER_STEPS; step++) [x, before] = [multiply(matrix, x, before), x];
  return Math.max(1, (POWER_SHORTFALL * norm(x)) / norm(before) || 0);
}

/** (I − ω D⁻¹A) T. */
function smooth(tentative: Prolongation, operator: Operator, mostPerRow: number): Prolongation {
  const scaled = jacobi(operator);
  const { size, rowStart, columns, values } = scaled;
  const { rowStart: starts, columns: targets, weights } = tentative;
  const damping = DAMPING / spectralRadius(scaled);
  // Room that stays untouched costs nothing.
  const rows = new Rows(size, tentative.coarseSize, mostPerRow * columns.length);
  for (let row = 0; row < size; row++, rows.endRow()) {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      const factor = Number(columns[k] === row) - damping * values[k];
      if (factor === 0) continue;
      for (let t = starts[columns[k]], end = starts[columns[k] + 1]; t < end; t++)
        rows.add(targets[t], factor * weights[t]);
    }
  }
  return rows;
}

/** One algebraic coarsening (Vaněk, Mandel and Brezina). Without a near kernel it keeps the constants of each kind. */
export function smoothedAggregation(
  matrix: SparseMatrix,
  kinds: Uint16Array,
  held: Uint8Array | undefined,
  given: NearKernel | undefined,
): { prolongation: Prolongation; nearKernel?: NearKernel } {
  const operator = { matrix, diagonal: diagonalOf(matrix), kinds, held };
  if (!given) return { prolongation: smoothedConstants(operator) };
  const { tentative, nearKernel } = piecewiseModes(aggregate(blockLinks(operator, given.nodes)), given, held);
  return { prolongation: smooth(tentative, operator, given.modes.length), nearKernel };
}
