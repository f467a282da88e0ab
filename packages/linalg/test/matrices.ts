import { fromTriplets, multiply, multiplyTransposed, type Factorisation, type SparseMatrix } from '../src/index.js';

export function seeded(seed: number): () => number {
  let state = (Math.abs(seed) % 2147483646) + 1;
  const next = () => (state = (state * 48271) % 2147483647) / 2147483647;
  next();
  return next;
}

export type Entry = [row: number, column: number, value: number];

export function fromEntries(size: number, entries: Entry[]): SparseMatrix {
  const [rows, columns, values] = [0, 1, 2].map((part) => entries.map((entry) => entry[part]));
  return fromTriplets(size, rows, columns, values);
}

export function entriesOf({ size, rowStart, columns, values }: SparseMatrix): Entry[] {
  const entries: Entry[] = [];
  for (let row = 0; row < size; row++) {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) entries.push([row, columns[k], values[k]]);
  }
  return entries;
}

export function fromDense(rows: number[][]): SparseMatrix {
  const entries = rows.flatMap((row, i) => row.map((value, j): Entry => [i, j, value]));
  const nonZero = entries.filter(([, , value]) => value !== 0);
  return fromEntries(rows.length, nonZero);
}

export function mapValues(matrix: SparseMatrix, map: (value: number, row: number, column: number) => number) {
  const values = matrix.values.slice();
  for (let row = 0; row < matrix.size; row++) {
    for (let k = matrix.rowStart[row]; k < matrix.rowStart[row + 1]; k++) {
      values[k] = map(values[k], row, matrix.columns[k]);
    }
  }
  return { ...matrix, values };
}

/** The finite-difference Laplacian; `floating` gives it Neumann conditions all round. */
export function gridLaplacian(side: number, dimension: number, floating = false): SparseMatrix {
  const size = side ** dimension;
  const entries: Entry[] = [];
  for (let node = 0; node < size; node++) {
    let neighbours = 0;
    for (let step = 1; step < size; step *= side) {
      const coordinate = Math.floor(node / step) % side;
      if (coordinate > 0) entries.push([node, node - step, -1], [node - step, node, -1]);
      neighbours += Number(coordinate > 0) + Number(coordinate < side - 1);
    }
    entries.push([node, node, floating ? neighbours : 2 * dimension]);
  }
  return fromEntries(size, entries);
}

export const wave = (size: number, phase = 1) => new Float64Array(size).map((_, i) => 2 + Math.sin(i + phase));

export const largest = (x: Float64Array) => x.reduce((max, value) => Math.max(max, Math.abs(value)), 0);

export const distance = (x: Float64Array, y: Float64Array) => largest(x.map((value, i) => value - y[i]));

/** The componentwise backward error of Oettli and Prager, the worse of a plain and a transposed solve. */
export function backwardError(matrix: SparseMatrix, factors: Factorisation): number {
  const absolute = { ...matrix, values: matrix.values.map(Math.abs) };
  const errors = [multiply, multiplyTransposed].map((apply) => {
    const b = apply(matrix, wave(matrix.size));
    const x = apply === multiply ? factors.solve(b) : factors.solveTransposed(b);
    const terms = apply(absolute, x.map(Math.abs));
    return largest(apply(matrix, x).map((value, i) => (value - b[i]) / terms[i]));
  });
  return Math.max(...errors);
}
