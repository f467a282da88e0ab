import { openRunner } from '#runners';
import type { Runner } from '@x/runner';
import type { Estimate } from '@x/sparse-grid';
import { allowedError } from '@x/sparse-grid/internal';
import type { SolveOptions } from '../options.js';
import { hasSolver, type UncertainProblem } from '../problem.js';
import type { Result } from '../result.js';
import { goalTolerances } from '../tolerances.js';
import type { CentreReaders } from './centre-fields.js';
import { collocation, type Aims } from './collocation.js';
import { withCallsAsGoals } from './condition-calls.js';
import { deadline } from './deadline.js';
import { readExpressions } from './expressions.js';
import { asSolveError } from './failures.js';
import { goalRunner } from './goal-samples.js';
import { findProbabilities, withEventStatus } from './probabilities.js';
import { RunRecord } from './record.js';
import { remembering } from './remembering.js';
import { setUp } from './setup.js';
import { Statistics } from './statistics.js';

/** For formulas. A model's samples may take hours, so it has no such default. */
const DEFAULT_SECONDS = 300;

export async function solveUncertain(problem: UncertainProblem, options: SolveOptions): Promise<Result> {
  const start = performance.now();
  const wanted = Object.values(goalTolerances(problem, options.tolerance));
  const expressions = readExpressions(problem);
  const sampled = withCallsAsGoals(problem);
  const setup = await setUp(sampled, Object.values(goalTolerances(sampled, options.tolerance)), options);
  const { warnings, riders, zeros } = setup;
  const tolerances = wanted.map((tolerance, g) => zeros?.get(g) ?? tolerance);
  const statistics = new Statistics(problem, expressions, riders);
  const atCentre: CentreReaders = (shared) => (options.signal?.aborted ? {} : (setup.atCentre?.(shared) ?? {}));
  const record = new RunRecord(problem, statistics, options.onCycle, start, atCentre);
  const seconds = problem.limits?.seconds ?? (statistics.isExact ? DEFAULT_SECONDS : Infinity);
  const clock = deadline(seconds, start, options.signal);
  const opened = await openRunner(setup.problem, options).catch((error: unknown) =>
    Promise.reject(asSolveError(error, problem)),
  );
  const told: Runner = {
    evaluate: (points, settings) => opened.evaluate(points, { ...settings, setting: riders?.setting }),
    close: () => opened.close(),
  };
  const goals = goalRunner(problem, told, expressions.goals, [...statistics.extra, ...(riders?.outputs ?? [])]);
  const memory = statistics.extra.length > 0 && !setup.collocate ? remembering(goals) : undefined;
  const run = (aims: Omit<Aims, 'tolerances'>, onCycle?: (estimate: Estimate) => void): Promise<Estimate> =>
    setup.collocate?.(opened, statistics.extra, { ...aims, tolerances }, { signal: clock.signal, onCycle }) ??
    collocation(setup, expressions, memory ?? goals, { ...aims, tolerances }, { signal: clock.signal, onCycle });
  try {
    const first = await run({ extra: statistics.extra.map(() => Infinity) }, (estimate) => {
      record.note(estimate);
      clock.arm();
    });
    const found = await findProbabilities(first, statistics, (aims) => {
      memory?.holdTolerance(aims.samples !== undefined);
      return run(aims).catch((error: unknown) =>
        clock.signal.aborted ? { ...first, status: 'limit' } : Promise.reject(error),
      );
    });
    const best = found.estimate.status === 'converged' ? found.estimate : first;
    const estimate = withEventStatus(
      { ...best, samples: memory?.known.size ?? best.samples, warnings: [...warnings, ...best.warnings] },
      found.events,
    );
    const isMet = (g: number): boolean =>
      estimate.outputs[g].error <= allowedError(wanted[g], estimate.outputs[g].mean);
    const zero = Object.keys(problem.goals).find((_, g) => zeros?.has(g) && !isMet(g));
    if (zero !== undefined && estimate.status === 'converged') {
      const reason = `the goal ${zero} may be zero, so it needs an absolute tolerance`;
      return record.finish({ ...estimate, status: 'limit', reason }, found.events);
    }
    const isLate = estimate.status === 'limit' && clock.isLate();
    const reason = isLate ? `the limit of ${seconds} seconds was reached` : estimate.reason;
    const hint = hasSolver(problem) && reason?.includes('own error') ? ', as when the samples reach "limits.dofs"' : '';
    return record.finish({ ...estimate, reason: reason && reason + hint }, found.events);
  } catch (error) {
    throw asSolveError(error, problem);
  } finally {
    clock.clear();
    await opened.close();
  }
}
