import { combine, minus, norm, times, type Vector } from '../dense.js';
import type { Objective, Point } from '../model/objective.js';
import { corrected } from './correct.js';
import { hessianRuleOf } from './methods.js';
import { stationarityOf } from './stationarity.js';
import { actualGain, gainNoise, predictedGain, trialOf, type Hessian } from './step.js';

interface Descent {
  point: Point;
  iterations: number;
  /** `stalled`: steps no longer gain more than the noise. */
  end: 'stationary' | 'stalled' | 'limit';
}

export function reportIteration(
  { problem }: Objective,
  iteration: number,
  accepted: boolean,
  { parameters, cost }: Point,
): void {
  problem.onIteration?.({ iteration, accepted, parameters: [...parameters], cost: cost * problem.unit * problem.unit });
}

/** The trust-region loop of Vexler's thesis, section 4.3, with the scaling of Moré (1978). */
export function descend(objective: Objective, start: Point, done = 0): Descent {
  const { problem } = objective;
  const rule = hessianRuleOf(objective);
  let [point, iterations] = [start, done];
  let lengths = point.columns.map(norm);
  const metricOf = (): Vector => problem.scales?.map((scale) => 1 / scale) ?? lengths.map((length) => length || 1);
  const natural = problem.scales ? 1 : norm(point.residuals);
  let radius = problem.radius
    ? problem.radius / (problem.scales ? 1 : problem.unit)
    : Math.max(norm(times(problem.scales ? metricOf() : lengths, point.parameters)), natural);
  let previous: Point | undefined;
  let hessian: Hessian | undefined;
  for (let idle = 0, leastPredicted = Infinity; ;) {
    if (!hessian) {
      const { reached, level } = stationarityOf(objective, point);
      if (reached || level) return { point, iterations, end: 'stationary' };
    }
    if (idle >= 3) return { point, iterations, end: 'stalled' };
    if (iterations >= problem.mostIterations) return { point, iterations, end: 'limit' };
    hessian ??= rule(point, previous);
    const metric = metricOf();
    const parameters = trialOf(problem, point, hessian, { metric, radius });
    const step = minus(parameters, point.parameters);
    const length = norm(times(step, metric));
    if (!length) return { point, iterations, end: 'stalled' };
    const predicted = predictedGain(point, hessian, step);
    const noise = gainNoise(point, combine(point.columns, step));
    // The gradient still leads the way where the cost is too coarse to confirm it, for as long as the steps shrink.
    const faint = !(predicted > noise);
    const straight = objective.evaluate(parameters);
    const trial =
      straight && !faint ? corrected(objective, point, straight, { metric, radius }, 0.8 * predicted) : straight;
    const gain = trial ? actualGain(point, trial) : -Infinity;
    const ratio = faint ? (gain >= -noise ? 1 : 0) : gain / predicted;
    const next = trial && ratio > 1e-4 ? objective.linearise(trial) : undefined;
    if (!faint && gain > noise) [idle, leastPredicted] = [0, Infinity];
    else if (faint && !(next && predicted > 0 && predicted < 0.8 * leastPredicted)) idle++;
    if (faint) leastPredicted = Math.min(leastPredicted, predicted);
    if (!next || ratio < 0.25) radius = Math.min(radius, length) / 4;
    else if (ratio > 0.75) radius = Math.max(radius, 2 * length);
    if (next) {
      [previous, point, hessian] = [point, next, undefined];
      lengths = lengths.map((old, j) => Math.max(old, norm(next.columns[j])));
    }
    reportIteration(objective, ++iterations, !!next, point);
  }
}
