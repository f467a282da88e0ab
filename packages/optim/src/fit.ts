import { minus, transposed } from './dense.js';
import { Objective, type Point } from './model/objective.js';
import { problemOf } from './model/problem.js';
import type { FitOptions, Model } from './options.js';
import { descend, reportIteration } from './search/descend.js';
import { undetermined } from './search/profile.js';
import { examine } from './search/second-order.js';
import { stationarityOf } from './search/stationarity.js';
import { describeGroups } from './statistics/identifiability.js';

/** The result of `fit`. */
export interface Fit {
  /** `converged` means a local minimum within the bounds, at which every parameter is determined. */
  status: 'converged' | 'limit' | 'unidentifiable';
  reason: string;
  parameters: number[];
  /** ½ Σ (residual / sigma)², plus the regularisation. */
  cost: number;
  /** Value minus datum, and its derivatives with a row per value. Neither is weighted. */
  residuals: number[];
  jacobian: number[][];
  atBound: boolean[];
  /** The names of parameters that cannot be told apart. One that stands alone has no effect that the data show. */
  groups: string[][];
  iterations: number;
  evaluations: number;
}

type Verdict = Pick<Fit, 'status' | 'reason'> & { groups?: string[][] };

const limit = (reason: string): Verdict => ({ status: 'limit', reason });

/** What a point at which the descent ended is worth, or a better one to go on from. */
function judge(objective: Objective, point: Point): Verdict | Point {
  const { names, lower, upper } = objective.problem;
  const { reached, level, fullRank, root } = stationarityOf(objective, point);
  // Where the slopes grow without bound, as at a fold, the steps get as short as at a minimum.
  const wall = root || level || reached ? undefined : objective.failureBeside(point);
  objective.failure = wall;
  const minimum = root || (!wall && examine(objective, point, level || (reached && fullRank)));
  if (typeof minimum === 'object') return minimum;
  if (!minimum && objective.failure)
    return limit(
      `The cost falls towards parameters at which the model fails (${objective.failure}). Set bounds, or try another guess.`,
    );
  const found = undetermined(objective, point);
  if ('better' in found && minimum) return found.better;
  if ('groups' in found && found.groups.length > 0) {
    const groups = found.groups.map((group) => group.map((j) => names[j]));
    const count = lower.filter((low, j) => low < upper[j]).length;
    return { status: 'unidentifiable', reason: describeGroups(groups, point.values.length, count), groups };
  }
  if (!minimum)
    return limit(
      'No step lowers the cost, though its gradient is not zero. The model may be noisy (set valueAccuracy) or not smooth, or its Jacobian may be wrong.',
    );
  const met = level
    ? 'The gradient meets its tolerance.'
    : 'The parameters meet the tolerance, or the noise in the values.';
  return { status: 'converged', reason: met };
}

/** Minimises ½ Σ ((value − datum) / sigma)² by a trust-region method. Bad input throws a `RangeError`. */
export function fit(model: Model, options: FitOptions): Fit {
  const { problem, first } = problemOf(model, options);
  const objective = new Objective(problem);
  const sample = objective.sample(problem.guess, first);
  const start = sample && objective.linearise(sample);
  if (!start) throw new RangeError(`The model fails at the guess, or right beside it: ${objective.failure}`);
  const exhausted = limit(`No minimum was reached in ${problem.mostIterations} iterations.`);
  for (let from = start, done = 0; ;) {
    const { point, iterations, end } = descend(objective, from, done);
    const verdict = end === 'limit' ? exhausted : judge(objective, point);
    if (!('status' in verdict) && iterations < problem.mostIterations) {
      [from, done] = [verdict, iterations + 1];
      reportIteration(objective, done, true, from);
      continue;
    }
    return {
      groups: [],
      ...('status' in verdict ? verdict : exhausted),
      parameters: [...point.parameters],
      cost: point.cost * problem.unit * problem.unit,
      residuals: minus(point.values, problem.data),
      jacobian: transposed(point.slopes),
      atBound: point.parameters.map((value, j) => value === problem.lower[j] || value === problem.upper[j]),
      iterations,
      evaluations: objective.evaluations + 1,
    };
  }
}
