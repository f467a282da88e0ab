import { fromTriplets, type SparseMatrix, type SparsePattern } from '../matrix.js';

/** The pattern of A + Aᵀ. */
export interface SymmetricPattern extends SparsePattern {
  /** For the entry (i, j), the index of the entry (j, i). */
  readonly mirror: Int32Array;
}

/** A matrix stored on the pattern of A + Aᵀ; its values need not be symmetric. */
export interface MirroredMatrix extends SymmetricPattern, SparseMatrix {}

function findMirror({ size, rowStart, columns }: SparsePattern): Int32Array | undefined {
  const mirror = new Int32Array(columns.length);
  const unmatched = rowStart.slice(0, size);
  for (let row = 0; row < size; row++) {
    for (let k = unmatched[row], end = rowStart[row + 1]; k < end; k++) {
      const column = columns[k];
      const partner = unmatched[column]++;
      if (partner >= rowStart[column + 1] || columns[partner] !== row) return undefined;
      mirror[k] = partner;
      mirror[partner] = k;
    }
  }
  return mirror;
}

/** Shares the pattern's arrays if it is symmetric already. */
export function symmetrise(pattern: SparsePattern): SymmetricPattern {
  const { size, rowStart, columns } = pattern;
  const mirror = findMirror(pattern);
  if (mirror) return { size, rowStart, columns, mirror };
  const count = columns.length;
  const from = new Int32Array(2 * count);
  const to = new Int32Array(2 * count);
  for (let row = 0; row < size; row++) from.fill(row, rowStart[row], rowStart[row + 1]);
  from.set(columns, count);
  to.set(columns);
  to.set(from.subarray(0, count), count);
  return symmetrise(fromTriplets(size, from, to, new Float64Array(2 * count)));
}

/** Puts the matrix on its symmetrised pattern, with zeros in the added places. */
export function mirrored(matrix: SparseMatrix, { size, rowStart, columns, mirror }: SymmetricPattern): MirroredMatrix {
  if (matrix.columns.length === columns.length) return { size, rowStart, columns, mirror, values: matrix.values };
  const values = new Float64Array(columns.length);
  for (let row = 0; row < size; row++) {
    for (let k = matrix.rowStart[row], place = rowStart[row]; k < matrix.rowStart[row + 1]; k++) {
      while (columns[place] < matrix.columns[k]) place++;
      values[place] = matrix.values[k];
    }
  }
  return { size, rowStart, columns, mirror, values };
}
