export function total(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function absoluteDot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += Math.abs(a[i] * b[i]);
  return sum;
}

/** Adds `factor * x` to `target` in place, and returns it. */
export function addScaled(target: Float64Array, factor: number, x: Float64Array): Float64Array {
  if (factor !== 0) for (let i = 0; i < target.length; i++) target[i] += factor * x[i];
  return target;
}

export function plus(a: Float64Array, b: Float64Array): Float64Array {
  const result = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) result[i] = a[i] + b[i];
  return result;
}

export function difference(a: Float64Array, b: Float64Array): Float64Array {
  const result = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) result[i] = a[i] - b[i];
  return result;
}

/** The sum of the vectors times their factors. */
export function combination(vectors: readonly Float64Array[], factors: ArrayLike<number>): Float64Array {
  const sum = new Float64Array(vectors[0].length);
  vectors.forEach((vector, j) => addScaled(sum, factors[j], vector));
  return sum;
}

/** In place, and without a negative zero. */
export function negate(x: Float64Array): Float64Array {
  for (let i = 0; i < x.length; i++) x[i] = 0 - x[i];
  return x;
}

export function largestMagnitude(x: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < x.length; i++) largest = Math.max(largest, Math.abs(x[i]));
  return largest;
}

export const range = (length: number): number[] => Array.from({ length }, (_, index) => index);

/** Every way to pick one entry from each list. */
export function combinations<T>(lists: readonly (readonly T[])[]): T[][] {
  return lists.reduce<T[][]>((picks, list) => picks.flatMap((pick) => list.map((entry) => [...pick, entry])), [[]]);
}

export const centroid = (points: readonly (readonly number[])[]): number[] =>
  points[0].map((_, axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
