import type { OutputEstimate, Tolerance } from '@x/sparse-grid';

/** A relative tolerance follows a mean down to this share of the goal's usual size. Below, the mean counts as zero. */
const SMALLEST_MEAN = 1e-3;

/** The error to aim at. `isKnown` is false while the mean is only a first guess. */
export function allowedError(
  tolerance: Tolerance,
  { mean, variance, error }: OutputEstimate,
  isKnown: boolean,
): number {
  if (typeof tolerance === 'number') return tolerance;
  const size = Math.hypot(mean, Math.sqrt(variance));
  // A rough mean that is small by chance must not ask for a fine mesh.
  const least = Math.max(SMALLEST_MEAN * size, Math.min(error, (isKnown ? 0.01 : 0.3) * size), Number.MIN_VALUE);
  return (0.98 * tolerance.relative * Math.max(Math.abs(mean), least)) / (1 + tolerance.relative);
}

export const isMet = (tolerance: Tolerance, { mean, error }: OutputEstimate): boolean =>
  error <= (typeof tolerance === 'number' ? tolerance : tolerance.relative * (Math.abs(mean) - error));

export const zeroMean = (goal: string): string =>
  `the mean of ${goal} is zero within its bar, so a relative tolerance cannot be met; give an absolute one`;
