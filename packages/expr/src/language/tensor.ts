import { apply, multiply, negate, sum } from '../graph/algebra.js';
import { ONE, ZERO, type Scalar } from '../graph/scalar.js';

/** The value of an expression: scalars in row-major order. A plain scalar has the shape `[]`. */
export interface Tensor {
  readonly shape: readonly number[];
  readonly items: readonly Scalar[];
}

export const scalarTensor = (item: Scalar): Tensor => ({ shape: [], items: [item] });
export const mapTensor = ({ shape, items }: Tensor, change: (item: Scalar, index: number) => Scalar): Tensor => ({
  shape,
  items: items.map(change),
});
export const sameShape = (a: Tensor, b: Tensor): boolean => a.shape.join() === b.shape.join();
export const isScalar = (a: Tensor): boolean => a.shape.length === 0;
/** NaN unless it is a constant scalar. */
export const fixedNumber = (a: Tensor): number => (isScalar(a) ? a.items[0].value : undefined) ?? NaN;

export const isSquare = ({ shape }: Tensor): boolean => shape.length === 2 && shape[0] === shape[1];
export const range = (length: number): number[] => Array.from({ length }, (_, index) => index);

export function describeShape({ shape }: Pick<Tensor, 'shape'>): string {
  if (shape.length === 0) return 'a scalar';
  if (shape.length === 1) return `a vector of ${shape[0]}`;
  return `a ${shape.join('×')} ${shape.length === 2 ? 'matrix' : 'tensor'}`;
}

export function stack(rows: readonly Tensor[]): Tensor {
  return { shape: [rows.length, ...rows[0].shape], items: rows.flatMap((row) => row.items) };
}

export function row({ shape, items }: Tensor, index: number): Tensor {
  const length = items.length / shape[0];
  return { shape: shape.slice(1), items: items.slice(index * length, (index + 1) * length) };
}

export function matrix(rows: number, columns: number, entry: (i: number, j: number) => Scalar): Tensor {
  return { shape: [rows, columns], items: range(rows).flatMap((i) => range(columns).map((j) => entry(i, j))) };
}

export const identity = (size: number): Tensor => matrix(size, size, (i, j) => (i === j ? ONE : ZERO));

export function transpose({ shape: [rows, columns], items }: Tensor): Tensor {
  return matrix(columns, rows, (i, j) => items[j * columns + i]);
}

export function outer(a: Tensor, b: Tensor): Tensor {
  return { shape: [...a.shape, ...b.shape], items: a.items.flatMap((s) => b.items.map((t) => multiply(s, t))) };
}

export const inner = (a: Tensor, b: Tensor): Scalar => sum(a.items.map((item, k) => multiply(item, b.items[k])));

/** Sums over the last index of `a` and the first of `b`. */
export function contract(a: Tensor, b: Tensor): Tensor {
  const length = b.shape[0];
  const columns = b.items.length / length;
  const entry = (i: number, j: number): Scalar =>
    sum(range(length).map((k) => multiply(a.items[i * length + k], b.items[k * columns + j])));
  const { items } = matrix(a.items.length / length, columns, entry);
  return { shape: [...a.shape.slice(0, -1), ...b.shape.slice(1)], items };
}

export function norm(a: Tensor): Scalar {
  return a.items.length === 1 ? apply('abs', a.items[0]) : apply('sqrt', inner(a, a));
}

function cofactor({ shape: [size], items }: Tensor, row: number, column: number): Scalar {
  const minor = matrix(size - 1, size - 1, (i, j) => items[(i < row ? i : i + 1) * size + (j < column ? j : j + 1)]);
  return (row + column) % 2 === 0 ? determinant(minor) : negate(determinant(minor));
}

/** Laplace's expansion along the first row. */
export function determinant(a: Tensor): Scalar {
  const [size] = a.shape;
  return size === 0 ? ONE : sum(range(size).map((j) => multiply(a.items[j], cofactor(a, 0, j))));
}

export function inverse(a: Tensor): Tensor {
  const scale = apply('divide', ONE, determinant(a));
  return matrix(a.shape[0], a.shape[0], (i, j) => multiply(cofactor(a, j, i), scale));
}
