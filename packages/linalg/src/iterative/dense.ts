import { SingularMatrixError } from '../singular-matrix-error.js';

/** Adds factor · a b to c. All are stored by rows, and a has `inner` columns. */
export function addProduct(c: Float64Array, factor: number, a: Float64Array, b: Float64Array, inner: number): void {
  const width = b.length / inner;
  for (let row = 0, at = 0; at < a.length; row += width) {
    for (let from = 0; from < b.length; from += width) {
      const weight = factor * a[at++];
      if (weight !== 0) for (let j = 0; j < width; j++) c[row + j] += weight * b[from + j];
    }
  }
}

/** Inverts square blocks of up to `widest` rows in place, by Gauss-Jordan elimination with scaled partial pivoting. */
export class Inverter {
  private readonly rowScales: Float64Array;
  private readonly columnScales: Float64Array;
  private readonly swaps: Int32Array;

  constructor(widest: number) {
    this.rowScales = new Float64Array(widest);
    this.columnScales = new Float64Array(widest);
    this.swaps = new Int32Array(widest);
  }

  /** `firstRow` places the block in its matrix, for the error. */
  invert(a: Float64Array, size: number, firstRow: number): void {
    const { rowScales, columnScales, swaps } = this;
    this.measure(a, size, firstRow);
    for (let k = 0; k < size; k++) {
      let largest = 0;
      for (let i = k; i < size; i++) {
        const candidate = Math.abs(a[i * size + k]) / rowScales[i];
        if (candidate > largest) {
          largest = candidate;
          swaps[k] = i;
        }
      }
      if (!(largest > size * Number.EPSILON * columnScales[k])) throw new SingularMatrixError(firstRow + k);
      rowScales[swaps[k]] = rowScales[k];
      swap(a, k * size, swaps[k] * size, 1, size);
      eliminate(a, size, k);
    }
    for (let k = size - 1; k >= 0; k--) swap(a, k, swaps[k], size, size);
  }

  private measure(a: Float64Array, size: number, firstRow: number): void {
    const { rowScales, columnScales } = this;
    columnScales.fill(0, 0, size);
    for (let i = 0; i < size; i++) {
      let largest = 0;
      for (let j = 0; j < size; j++) largest = Math.max(largest, Math.abs(a[i * size + j]));
      if (!(largest > 0)) throw new SingularMatrixError(firstRow + i);
      rowScales[i] = largest;
      for (let j = 0; j < size; j++) columnScales[j] = Math.max(columnScales[j], Math.abs(a[i * size + j]) / largest);
    }
  }
}

function swap(a: Float64Array, first: number, second: number, stride: number, count: number): void {
  for (let k = 0; k < count * stride; k += stride) {
    const kept = a[first + k];
    a[first + k] = a[second + k];
    a[second + k] = kept;
  }
}

function eliminate(a: Float64Array, size: number, k: number): void {
  const pivotRow = k * size;
  const inverse = 1 / a[pivotRow + k];
  a[pivotRow + k] = 1;
  for (let j = 0; j < size; j++) a[pivotRow + j] *= inverse;
  for (let row = 0; row < size * size; row += size) {
    const factor = a[row + k];
    if (row === pivotRow || factor === 0) continue;
    a[row + k] = 0;
    for (let j = 0; j < size; j++) a[row + j] -= factor * a[pivotRow + j];
  }
}
