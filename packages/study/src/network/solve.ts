import { simulate } from '@x/networks';
import type { SolveOptions } from '../options.js';
import type { NetworkProblem } from '../problem.js';
import type { CycleResult, Result } from '../result.js';
import { goalTolerances } from '../tolerances.js';
import { asSolveError, defineNetwork, loadNetwork } from './prepare.js';
import { stateOf } from './state.js';
import { tablesOf } from './tables.js';

export async function solveNetwork(problem: NetworkProblem, options: SolveOptions): Promise<Result> {
  const start = performance.now();
  const { title, limits } = problem;
  const tolerances = goalTolerances(problem, options.tolerance);
  const defined = defineNetwork(problem, await loadNetwork(problem, options));
  let cycles: readonly CycleResult[] = [];
  try {
    for (const cycle of simulate(defined, { tolerances, limits })) {
      const { dofs, goals, grid, status } = cycle;
      const seconds = Math.round(performance.now() - start) / 1000;
      cycles = [...cycles, { dofs, cells: grid.cells, steps: grid.steps, seconds, goals }];
      const done = status !== 'running';
      const reason = done ? cycle.reason : 'the run was interrupted';
      // The pressures of an early cycle are too rough to be held against bounds.
      const warnings = [...defined.warnings, ...(done ? cycle.warnings() : [])];
      const result: Result = {
        format: 1,
        kind: 'network',
        ...(title !== undefined && { title }),
        status: done ? status : 'limit',
        ...(reason !== undefined && { reason }),
        ...(warnings.length > 0 && { warnings }),
        seconds,
        goals,
        grid,
        cycles,
      };
      options.onCycle?.({
        result,
        done,
        tables: () => tablesOf(defined, cycle),
        network: () => stateOf(defined, cycle),
      });
      // Lets timers and events run, so that the signal can fire.
      if (options.signal && !done) await new Promise((resume) => setTimeout(resume));
      if (done || options.signal?.aborted) return result;
    }
  } catch (error) {
    throw asSolveError(error);
  }
  throw new Error('The adaptive loop ended without a result');
}
