import { addScaled } from '@x/fem/internal';

/** The stages of a step lie one after the other in one array. These are views. */
export const stagesOf = (flat: Float64Array, size: number): Float64Array[] =>
  Array.from({ length: flat.length / size }, (_, i) => flat.subarray(i * size, (i + 1) * size));

/** One stage per row of `matrix`: that combination of the vectors. */
export function mix(matrix: readonly (readonly number[])[], vectors: readonly Float64Array[]): Float64Array {
  const size = vectors[0].length;
  const flat = new Float64Array(matrix.length * size);
  stagesOf(flat, size).forEach((stage, i) => vectors.forEach((vector, j) => addScaled(stage, matrix[i][j], vector)));
  return flat;
}

export function isZero(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (values[i] !== 0) return false;
  return true;
}
