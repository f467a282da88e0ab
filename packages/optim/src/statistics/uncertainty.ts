import { checked, checkedJacobian, checkedList, checkedPenalties, checkLength } from '../checks.js';
import { dotEach, norm, singularsOf, sum, transposed, zeros } from '../dense.js';
import type { Regularisation } from '../options.js';
import { chiSquareTail, twoSidedQuantile } from './distributions.js';

/** A `Fit` will do. Add the `sigmas` and the `regularisation` that it was made with. */
export interface UncertaintyInput {
  /** At the minimum, with a row per measurement. Neither this nor the residuals are weighted. */
  jacobian: readonly (readonly number[])[];
  residuals: readonly number[];
  /** The true standard deviations of the data. Without them, one is estimated from the residuals. */
  sigmas?: number | readonly number[];
  /** Counts as prior knowledge: its weight is added to GᵀWG. */
  regularisation?: Regularisation;
  /** Parameters that are taken as known. */
  fixed?: readonly boolean[];
  /** By default 1e-8. */
  rankTolerance?: number;
}

/** The result of `uncertaintyOf`. */
export interface Uncertainty {
  /** Null if the Jacobian is singular, or if there are neither sigmas nor a degree of freedom. */
  covariance: number[][] | null;
  /** Measurements minus fitted parameters. A regularised parameter counts in part. */
  degreesOfFreedom: number;
  /** Σ (residual / sigma)², with sigmas of 1 if none are given. */
  chiSquare: number;
  /** The chance of so large a chi-square if model and sigmas are right. Null without sigmas or a degree of freedom. */
  pValue: number | null;
  /** Of the confidence interval for a function of the parameters with this gradient. The level is 0.95 by default. */
  halfWidth(gradient: readonly number[], level?: number): number | null;
}

/** The statistics of a least-squares fit, linearised at its minimum. */
export function uncertaintyOf(input: UncertaintyInput): Uncertainty {
  const slopes = transposed(checkedJacobian(input.jacobian));
  const [count, measurements] = [slopes.length, slopes[0].length];
  const sigmas = checkedList('sigmas', input.sigmas ?? 1, measurements, 'a positive number');
  const misfit = norm(checkedList('residuals', input.residuals, measurements).map((entry, i) => entry / sigmas[i]));
  const penalties = checkedPenalties(input.regularisation, count);
  const tolerance = checked('rankTolerance', input.rankTolerance ?? 1e-8, 'a number between 0 and 1');
  if (input.fixed) checkLength('fixed', input.fixed, count);

  const free = [...slopes.keys()].filter((j) => !input.fixed?.[j]);
  const columns = free.map((j) => [
    ...slopes[j].map((entry, i) => entry / sigmas[i]),
    ...zeros(count).with(j, Math.sqrt(penalties[j])),
  ]);
  const lengths = columns.map(norm);
  const all = singularsOf(columns, lengths);
  const kept = all.filter(({ value }) => value > tolerance * all[0].value);
  // The trace of the hat matrix is the rank, less what the regularisation determines.
  const fromPrior = free.some((j) => penalties[j])
    ? sum(kept.map(({ left }) => norm(left.slice(measurements)) ** 2))
    : 0;
  const degreesOfFreedom = measurements - kept.length + fromPrior;
  const [known, spare] = [input.sigmas !== undefined, degreesOfFreedom > 1 - 1e-9];
  const deviation = known ? 1 : misfit / Math.sqrt(degreesOfFreedom);
  const defined = kept.length === all.length && (known || spare);
  // The covariance is RᵀR. Lengths of R g lose half as many digits as gᵀCg would.
  const root = kept.map(({ value, right }) => {
    const row = zeros(count);
    free.forEach((j, k) => (row[j] = (deviation / lengths[k]) * (right[k] / value)));
    return row;
  });
  const shares = slopes.map((_, j) => root.map((row) => row[j]));
  return {
    covariance: defined ? shares.map((share) => dotEach(shares, share)) : null,
    degreesOfFreedom,
    chiSquare: misfit ** 2,
    pValue: known && spare ? chiSquareTail(misfit ** 2, degreesOfFreedom) : null,
    halfWidth(gradient, level = 0.95) {
      const spread = norm(dotEach(root, checkedList('gradient', gradient, count)));
      checked('level', level, 'a number between 0 and 1');
      return defined ? spread * twoSidedQuantile(level, known ? Infinity : degreesOfFreedom) : null;
    },
  };
}
