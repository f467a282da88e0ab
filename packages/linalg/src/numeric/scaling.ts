import type { MirroredMatrix } from '../analysis/symmetric-pattern.js';
import type { SparseMatrix } from '../matrix.js';

/** The matrix that is factorised has the entries rowScale[i] · a[i, j] · columnScale[j]. Held unknowns have scales of 0. */
export interface Scaling {
  readonly rowScale: Float64Array;
  readonly columnScale: Float64Array;
}

const MOST_SWEEPS = 60;
/** Sweeps stop when every column sum is within this factor of 1. */
const BALANCE = 2;

const bits = new DataView(new ArrayBuffer(8));

/** Rounds down to powers of two in place, so that scaling adds no round-off. */
function roundScales(scales: Float64Array): Float64Array {
  for (let i = 0; i < scales.length; i++) {
    bits.setFloat64(0, scales[i]);
    bits.setInt32(0, bits.getInt32(0) & 0xfff00000);
    bits.setInt32(4, 0);
    scales[i] = bits.getFloat64(0);
  }
  return scales;
}

/** A held unknown is infinitely stiff, which gives it its scale. */
export function diagonalWithHeld(
  { size, diagonalEntry, values }: MirroredMatrix,
  positionOf: Int32Array,
): Float64Array {
  const diagonal = new Float64Array(size);
  for (let row = 0; row < size; row++)
    diagonal[row] = positionOf[row] < 0 ? Infinity : diagonalEntry[row] < 0 ? 0 : values[diagonalEntry[row]];
  return diagonal;
}

/** 1 / √|a[i, i]|, or 0 where the diagonal is zero. */
export function inverseRoots(diagonal: Float64Array): Float64Array {
  const scale = new Float64Array(diagonal.length);
  for (let i = 0; i < scale.length; i++) if (diagonal[i] !== 0) scale[i] = 1 / Math.sqrt(Math.abs(diagonal[i]));
  return scale;
}

/** Brings the diagonal near +1. Negative rows change sign, so negative definite blocks become positive definite. */
export function diagonalScaling(diagonal: Float64Array): Scaling {
  const columnScale = roundScales(inverseRoots(diagonal));
  const rowScale = columnScale.slice();
  for (let i = 0; i < rowScale.length; i++) if (diagonal[i] < 0) rowScale[i] = -rowScale[i];
  return { rowScale, columnScale };
}

/** Columns with a diagonal entry are scaled by it; the others (pressures, multipliers) by the rows that have one. */
function initialColumnScale({ size, rowStart, columns, values }: SparseMatrix, diagonal: Float64Array): Float64Array {
  const scale = inverseRoots(diagonal);
  if (!diagonal.includes(0)) return scale;
  const sums = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    const rowScale = scale[row];
    for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++)
      sums[columns[k]] += Math.abs(values[k]) * rowScale;
  }
  for (let column = 0; column < size; column++) if (diagonal[column] === 0) scale[column] = rescaled(1, sums[column]);
  return scale;
}

/** scale / sum within a safe range; an empty line keeps its scale. */
function rescaled(scale: number, sum: number): number {
  return sum > 0 ? Math.min(Math.max(scale / sum, 1e-300), 1e300) : scale;
}

/** Also adds up the columns, under the new row scales alone. */
function normaliseRows(matrix: SparseMatrix, { rowScale, columnScale }: Scaling, columnSum: Float64Array): void {
  const { size, rowStart, columns, values } = matrix;
  for (let row = 0; row < size; row++) {
    if (columnScale[row] === 0) continue;
    const start = rowStart[row];
    const end = rowStart[row + 1];
    let sum = 0;
    for (let k = start; k < end; k++) sum += Math.abs(values[k]) * columnScale[columns[k]];
    const scale = (rowScale[row] = rescaled(1, sum));
    for (let k = start; k < end; k++) columnSum[columns[k]] += Math.abs(values[k]) * scale;
  }
}

/** True if the columns were nearly balanced already. */
function normaliseColumns({ columnScale }: Scaling, columnSum: Float64Array): boolean {
  let balanced = true;
  for (let column = 0; column < columnSum.length; column++) {
    const sum = columnSum[column] * columnScale[column];
    if (sum > BALANCE || (sum > 0 && sum < 1 / BALANCE)) balanced = false;
    columnScale[column] = rescaled(columnScale[column], sum);
  }
  return balanced;
}

/**
 * Sinkhorn–Knopp scaling towards absolute row and column sums of 1. Unlike scaling by largest entries it has only one
 * limit, whatever the units, and it cannot leave the velocity block of a saddle-point matrix tiny.
 */
export function equilibrate(matrix: SparseMatrix, diagonal: Float64Array): Scaling {
  const scaling = { rowScale: new Float64Array(matrix.size), columnScale: initialColumnScale(matrix, diagonal) };
  const columnSum = new Float64Array(matrix.size);
  for (let sweep = 0, balanced = false; sweep < MOST_SWEEPS && !balanced; sweep++) {
    normaliseRows(matrix, scaling, columnSum.fill(0));
    balanced = normaliseColumns(scaling, columnSum);
  }
  roundScales(scaling.rowScale);
  roundScales(scaling.columnScale);
  return scaling;
}
