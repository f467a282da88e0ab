import { analyse, type Analysis, type SparseMatrix, type SparsePattern } from '@x/linalg';
import { memo } from '../memo.js';

/** The rows and columns of a pattern that Dirichlet data leave free. In 3D the others are a quarter of all. */
export class FreeSystem {
  /** The free unknowns, ascending. */
  readonly unknowns: Int32Array;
  private readonly numbers: Int32Array;
  private readonly pattern: SparsePattern;
  private known: Analysis | undefined;

  constructor({ size, rowStart, columns }: SparsePattern, constrained: Uint8Array) {
    let count = 0;
    const numbers = (this.numbers = Int32Array.from(constrained, (held) => (held ? -1 : count++)));
    this.unknowns = new Int32Array(count);
    const starts = new Int32Array(count + 1);
    const kept = new Int32Array(columns.length);
    for (let row = 0, end = 0; row < size; row++) {
      if (constrained[row]) continue;
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++)
        if (!constrained[columns[k]]) kept[end++] = numbers[columns[k]];
      this.unknowns[numbers[row]] = row;
      starts[numbers[row] + 1] = end;
    }
    this.pattern = { size: count, rowStart: starts, columns: kept.subarray(0, starts[count]) };
  }

  get analysis(): Analysis {
    return (this.known ??= analyse(this.pattern));
  }

  numberOf(unknown: number): number {
    return this.numbers[unknown];
  }

  matrixOf({ rowStart, columns, values }: SparseMatrix): SparseMatrix {
    const { unknowns, numbers } = this;
    const kept = new Float64Array(this.pattern.columns.length);
    for (let i = 0, end = 0; i < unknowns.length; i++) {
      for (let k = rowStart[unknowns[i]]; k < rowStart[unknowns[i] + 1]; k++)
        if (numbers[columns[k]] >= 0) kept[end++] = values[k];
    }
    return { ...this.pattern, values: kept };
  }

  restrict(vector: Float64Array): Float64Array {
    const free = new Float64Array(this.unknowns.length);
    for (let i = 0; i < free.length; i++) free[i] = vector[this.unknowns[i]];
    return free;
  }

  /** Zero at the prescribed unknowns. */
  extend(free: Float64Array): Float64Array {
    const vector = new Float64Array(this.numbers.length);
    for (let i = 0; i < free.length; i++) vector[this.unknowns[i]] = free[i];
    return vector;
  }
}

const systems = new WeakMap<Int32Array, FreeSystem>();

/** All Jacobians of one discretisation share their pattern, and so this and its analysis. */
export const freeSystemOf = (pattern: SparsePattern, constrained: Uint8Array): FreeSystem =>
  memo(systems, pattern.rowStart, () => new FreeSystem(pattern, constrained));
