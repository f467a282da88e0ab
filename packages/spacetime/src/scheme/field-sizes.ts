import type { Semidiscretisation } from '@x/fem/internal';

/** A field that vanishes is measured against this share of the others. */
const FLOOR = 1e-6;

/** By field, the largest magnitude in some states or stages, and at least `least`. */
export function fieldSizes(
  { fieldNumbers, size, discretisation }: Semidiscretisation,
  flat: Float64Array,
  least?: Float64Array,
): Float64Array {
  const sizes = least?.slice() ?? new Float64Array(discretisation.problem.fields.length + 1);
  for (let start = 0; start < flat.length; start += size) {
    for (let i = 0; i < size; i++) {
      const magnitude = Math.abs(flat[start + i]);
      if (magnitude > sizes[fieldNumbers[i]]) sizes[fieldNumbers[i]] = magnitude;
    }
  }
  return sizes;
}

/** Sizes that can be divided by. Multipliers follow the fields, and do not count. */
export function unitsOf(sizes: Float64Array): Float64Array {
  const largest = Math.max(...sizes.subarray(0, -1)) || 1;
  return sizes.map((size, field) =>
    Math.max(size, field === sizes.length - 1 ? largest / FLOOR : FLOOR * largest, 1e-290),
  );
}

/** Multiplies each field by its factor, in place. */
export function scaleFields(
  { fieldNumbers, size }: Semidiscretisation,
  flat: Float64Array,
  factors: Float64Array,
): Float64Array {
  for (let start = 0; start < flat.length; start += size)
    for (let i = 0; i < size; i++) flat[start + i] *= factors[fieldNumbers[i]];
  return flat;
}

/** The root mean square, with each field measured against its size. */
export function meanSize({ fieldNumbers, size }: Semidiscretisation, flat: Float64Array, sizes: Float64Array): number {
  const perUnit = unitsOf(sizes).map((unit) => 1 / unit);
  let sum = 0;
  for (let start = 0; start < flat.length; start += size)
    for (let i = 0; i < size; i++) sum += (flat[start + i] * perUnit[fieldNumbers[i]]) ** 2;
  return Math.sqrt(sum / flat.length);
}

/** Errors of iterations go with the local size of a field, but are not taken to fall below this share of its largest. */
const LEAST_LOCAL_SIZE = 1e-3;

/** The most that a number with this gradient changes if the stages change by their own size. */
export function sensitivity(space: Semidiscretisation, gradient: Float64Array, stages: Float64Array): number {
  const { fieldNumbers, size } = space;
  const least = fieldSizes(space, stages).map((largest) => LEAST_LOCAL_SIZE * largest);
  let sum = 0;
  for (let start = 0; start < stages.length; start += size) {
    for (let i = 0, k = start; i < size; i++, k++)
      sum += Math.abs(gradient[k]) * Math.max(Math.abs(stages[k]), least[fieldNumbers[i]]);
  }
  return sum;
}
