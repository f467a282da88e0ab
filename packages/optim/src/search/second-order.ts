import { combine, minus, norm, sum, times, zeros } from '../dense.js';
import type { Objective, Point } from '../model/objective.js';
import { actualGain, freeOf, gainNoise, predictedGain, spectrumOf, trialOf } from './step.js';

/** Scaled eigenvalues below this are lost in the error of the Hessian. */
const FLAT = 1e-10;
/** The noise is only estimated, so a gain of a few times as much cannot be insisted on. */
const MARGIN = 30;

/**
 * Asks the true Hessian about a point where the descent ended, since Gauss-Newton takes a saddle for a minimum, and does
 * not recognise a minimum with a singular Jacobian. Gives a better point, or whether this one is a minimum.
 */
export function examine(objective: Objective, point: Point, stationary: boolean): Point | boolean {
  const { problem } = objective;
  const { parameters, columns, residuals, gradient } = point;
  const free = freeOf(problem, point);
  const size = (j: number): number => problem.tolerance * Math.abs(parameters[j]);
  const slack = combine(
    columns.map((column) => column.map(Math.abs)),
    parameters.map((_, j) => size(j)),
  );
  const exact = residuals.every((entry, i) => Math.abs(entry) <= point.noise[i] + (stationary ? slack[i] : 0));
  if (exact || free.length === 0) return true;

  const hessian = { added: objective.curvature(point), everywhere: true };
  const metric = columns.map((column, j) => {
    const length = Math.max(norm(column), Math.sqrt(Math.abs(hessian.added[j][j])));
    return length || norm(residuals) / (objective.sizes[j] || 1);
  });
  const spectrum = spectrumOf(point, hessian, metric, free, zeros(parameters.length));
  const decrement =
    sum(spectrum.gradient.map((entry, k) => entry ** 2 / Math.max(FLAT, Math.abs(spectrum.values[k])))) / 2;
  const settled =
    stationary ||
    (decrement <= MARGIN * gainNoise(point) &&
      free.every((j) => (gradient[j] / metric[j]) ** 2 <= 2 * MARGIN * gainNoise(point, columns[j])));
  if (settled && spectrum.values.every((value) => value > -FLAT)) return true;

  for (let radius = norm(residuals), count = 0; count < 40; count++) {
    const trial = trialOf(problem, point, hessian, { metric, radius });
    const step = minus(trial, parameters);
    const change = combine(columns, step);
    if (!(predictedGain(point, hessian, step) > gainNoise(point, change))) break;
    const sample = objective.evaluate(trial);
    const gains = sample && actualGain(point, sample) > 2 * gainNoise(point, minus(sample.residuals, residuals));
    const better = gains && objective.linearise(sample);
    if (better) return better;
    radius = Math.min(radius, norm(times(step, metric))) / 4;
  }
  return settled;
}
