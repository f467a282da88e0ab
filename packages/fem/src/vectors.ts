export function total(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

export function dot(a: Float64Array, b: Float64Array): number {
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
  for (let i = 0; i < target.length; i++) target[i] += factor * x[i];
  return target;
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
