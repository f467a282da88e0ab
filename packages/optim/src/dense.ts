import { EigenvalueDecomposition, Matrix, SingularValueDecomposition } from 'ml-matrix';

export type Vector = readonly number[];
/** A matrix as a list of its rows, or of its columns. */
export type Vectors = readonly Vector[];

export const zeros = (length: number): number[] => new Array<number>(length).fill(0);
export const sum = (x: Vector): number => x.reduce((total, entry) => total + entry, 0);
export const largest = (x: Vector): number => x.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
export const minus = (x: Vector, y: Vector): number[] => x.map((entry, i) => entry - y[i]);
export const times = (x: Vector, y: Vector): number[] => x.map((entry, i) => entry * y[i]);
export const dotEach = (vectors: Vectors, x: Vector): number[] => vectors.map((vector) => dot(vector, x));
export const transposed = (vectors: Vectors): number[][] => vectors[0].map((_, j) => vectors.map((row) => row[j]));

export function dot(x: Vector, y: Vector): number {
  let total = 0;
  for (let i = 0; i < x.length; i++) total += x[i] * y[i];
  return total;
}

/** Free of overflow and underflow. */
export function norm(x: Vector): number {
  const unit = largest(x);
  return unit && unit * Math.sqrt(x.reduce((total, entry) => total + (entry / unit) ** 2, 0));
}

/** The sum of `weights[k]` times `vectors[k]`. */
export function combine(vectors: Vectors, weights: Vector, length = vectors[0].length): number[] {
  const total = zeros(length);
  for (let k = 0; k < vectors.length; k++) for (let i = 0; i < length; i++) total[i] += weights[k] * vectors[k][i];
  return total;
}

interface Singular {
  value: number;
  left: Vector;
  right: Vector;
}

/** The singular triples of the columns, each divided by its scale: one per column, the largest first. */
export function singularsOf(columns: Vectors, scales: Vector): Singular[] {
  if (columns.length === 0) return [];
  const rows = columns[0].length;
  // Rows of zeros make a wide matrix square, so that its null space is found too.
  const matrix = new Matrix(Math.max(rows, columns.length), columns.length);
  columns.forEach((column, j) => column.forEach((entry, i) => matrix.set(i, j, entry / (scales[j] || 1))));
  const { diagonal, leftSingularVectors, rightSingularVectors } = new SingularValueDecomposition(matrix);
  return columns.map((_, k) => ({
    value: diagonal[k],
    left: leftSingularVectors.getColumn(k).slice(0, rows),
    right: rightSingularVectors.getColumn(k),
  }));
}

/** Of a symmetric matrix. */
export function eigenOf(matrix: Vectors): { values: Vector; vectors: Vectors } {
  if (matrix.length === 0) return { values: [], vectors: [] };
  const symmetric = matrix.map((row, j) => row.map((entry, k) => (entry + matrix[k][j]) / 2));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(symmetric, { assumeSymmetric: true });
  return { values: realEigenvalues, vectors: transposed(eigenvectorMatrix.to2DArray()) };
}
