export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Adds the vectors times their factors to a copy of `start`. */
export function combined(
  start: Float64Array,
  vectors: readonly Float64Array[],
  factors: readonly number[],
): Float64Array {
  const sum = start.slice();
  vectors.forEach((vector, j) => {
    const factor = factors[j];
    if (factor !== 0) for (let i = 0; i < sum.length; i++) sum[i] += factor * vector[i];
  });
  return sum;
}

export const difference = (a: Float64Array, b: Float64Array): Float64Array => combined(a, [b], [-1]);
