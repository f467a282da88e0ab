import { checkPattern, checkValues, type SparseMatrix } from '../matrix.js';

/** Compressed rows of dense blocks, each stored by rows. Every diagonal block is there, and first in its row. */
export class BlockMatrix {
  readonly count: number;
  readonly widest: number;
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
  /** Where each block starts in `values`. */
  readonly offsets: Uint32Array;
  readonly values: Float64Array;

  constructor(
    matrix: SparseMatrix,
    readonly start: Int32Array,
  ) {
    checkPattern(matrix);
    checkValues(matrix);
    if (start[0] !== 0 || start.at(-1) !== matrix.size || start.some((first, k) => first <= start[k - 1])) {
      throw new RangeError(`blockStart must ascend strictly from 0 to the size of the matrix, ${matrix.size}.`);
    }
    const count = (this.count = start.length - 1);
    const blockOf = new Int32Array(matrix.size);
    for (let k = 0; k < count; k++) blockOf.fill(k, start[k], start[k + 1]);
    this.widest = blockOf.reduce((most, k) => Math.max(most, this.sizeOf(k)), 0);
    this.rowStart = new Int32Array(count + 1);
    const columns: number[] = [];
    const offsets = [0];
    const lastRow = new Int32Array(count).fill(-1);
    const include = (i: number, j: number): void => {
      if (lastRow[j] === i) return;
      lastRow[j] = i;
      offsets.push(offsets[columns.length] + this.sizeOf(i) * this.sizeOf(j));
      columns.push(j);
    };
    for (let i = 0; i < count; i++) {
      include(i, i);
      for (let k = matrix.rowStart[start[i]], end = matrix.rowStart[start[i + 1]]; k < end; k++) {
        include(i, blockOf[matrix.columns[k]]);
      }
      this.rowStart[i + 1] = columns.length;
    }
    this.columns = Int32Array.from(columns);
    this.offsets = Uint32Array.from(offsets);
    this.values = new Float64Array(offsets[columns.length]);
    this.scatter(matrix, blockOf);
  }

  sizeOf(block: number): number {
    return this.start[block + 1] - this.start[block];
  }

  block(entry: number): Float64Array {
    return this.values.subarray(this.offsets[entry], this.offsets[entry + 1]);
  }

  /** The entry at block row i and block column j, or −1. */
  find(i: number, j: number): number {
    for (let entry = this.rowStart[i]; entry < this.rowStart[i + 1]; entry++) {
      if (this.columns[entry] === j) return entry;
    }
    return -1;
  }

  private scatter(matrix: SparseMatrix, blockOf: Int32Array): void {
    const { start, rowStart, columns, offsets, values } = this;
    const rowOffset = new Float64Array(this.count);
    for (let row = 0; row < matrix.size; row++) {
      const i = blockOf[row];
      for (let entry = rowStart[i]; entry < rowStart[i + 1]; entry++) {
        const j = columns[entry];
        rowOffset[j] = offsets[entry] + (row - start[i]) * this.sizeOf(j) - start[j];
      }
      for (let k = matrix.rowStart[row], end = matrix.rowStart[row + 1]; k < end; k++) {
        values[rowOffset[blockOf[matrix.columns[k]]] + matrix.columns[k]] = matrix.values[k];
      }
    }
  }
}
