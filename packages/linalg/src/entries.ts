import type { SparseMatrix, SparsePattern } from './matrix.js';

/** The position of an entry that the pattern holds. */
export function entryPosition({ rowStart, columns }: SparsePattern, row: number, column: number): number {
  let low = rowStart[row];
  let high = rowStart[row + 1] - 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (columns[middle] < column) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Zero where the pattern has no entry. */
export function diagonalOf({ size, rowStart, columns, values }: SparseMatrix): Float64Array {
  const diagonal = new Float64Array(size);
  for (let row = 0; row < size; row++)
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) if (columns[k] === row) diagonal[row] = values[k];
  return diagonal;
}
