import type { MirroredMatrix } from '../analysis/symmetric-pattern.js';
import { inverseRoots } from './scaling.js';

/** How far a[i, j] and a[j, i] may differ, relative to √|a[i, i] a[j, j]|, for the cause to be round-off. */
const ROUND_OFF = 1e-14;
/** Entries above this, on the same scale, tie two unknowns to the same field. */
const SIGNIFICANT = 1e-6;

/** For each unknown, a representative of all those that significant entries connect it to. */
function findFields({ size, rowStart, columns, values }: MirroredMatrix, scale: Float64Array): Int32Array {
  const field = new Int32Array(size).fill(-1);
  const pending = new Int32Array(size);
  for (let seed = 0; seed < size; seed++) {
    if (field[seed] >= 0) continue;
    field[seed] = pending[0] = seed;
    for (let count = 1; count > 0;) {
      const row = pending[--count];
      for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) {
        const column = columns[k];
        if (field[column] >= 0 || Math.abs(values[k]) * scale[row] * scale[column] < SIGNIFICANT) continue;
        field[column] = seed;
        pending[count++] = column;
      }
    }
  }
  return field;
}

/**
 * Whether the matrix is symmetric and passes the quick tests for being definite, block by uncoupled block.
 * A tiny unsymmetric entry between two fields may be a real coupling in odd units, so it passes as round-off only
 * if the caller has `declared` the matrix symmetric.
 */
export function suitsCholesky(matrix: MirroredMatrix, diagonal: Float64Array, declared: boolean): boolean {
  if (diagonal.includes(0)) return false;
  const { size, rowStart, columns, values, mirror } = matrix;
  const scale = inverseRoots(diagonal);
  let field: Int32Array | undefined;
  for (let row = 0; row < size; row++) {
    const positive = diagonal[row] > 0;
    for (let k = rowStart[row]; columns[k] < row; k++) {
      const column = columns[k];
      const value = values[k];
      const difference = Math.abs(value - values[mirror[k]]);
      const unit = scale[row] * scale[column];
      if (Math.abs(value) * unit >= 1 || (diagonal[column] > 0 !== positive && value !== 0)) return false;
      if (difference <= ROUND_OFF * Math.abs(value)) continue;
      if (!(difference * unit <= ROUND_OFF)) return false;
      if (declared) continue;
      field ??= findFields(matrix, scale);
      if (field[row] !== field[column]) return false;
    }
  }
  return true;
}
