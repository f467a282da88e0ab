import { simulate, type NetworkProblem as Defined, type SimulateOptions } from '@x/networks';
import type { SolveOptions } from '../options.js';
import type { NetworkProblem } from '../problem.js';
import type { Result } from '../result.js';
import { runStages, type Stage } from '../stages.js';
import { goalTolerances } from '../tolerances.js';
import { asSolveError, defineNetwork, loadNetwork } from './prepare.js';
import { stateOf } from './state.js';
import { tablesOf } from './tables.js';

function* networkStages(problem: Defined, options: SimulateOptions): Generator<Stage> {
  for (const cycle of simulate(problem, options)) {
    const { dofs, goals, grid, status, reason } = cycle;
    yield {
      status,
      reason,
      cycle: { dofs, cells: grid.cells, steps: grid.steps, goals },
      details: { grid },
      // The pressures of an early cycle are too rough to be held against bounds.
      warnings: status === 'running' ? [] : cycle.warnings(),
      tables: () => tablesOf(problem, cycle),
      network: () => stateOf(problem, cycle),
    };
  }
}

export async function solveNetwork(problem: NetworkProblem, options: SolveOptions): Promise<Result> {
  const start = performance.now();
  const { title, limits } = problem;
  const tolerances = goalTolerances(problem, options.tolerance);
  const defined = defineNetwork(problem, await loadNetwork(problem, options));
  const stages = networkStages(defined, { tolerances, limits });
  try {
    return await runStages(stages, { kind: 'network', title, warnings: defined.warnings, start }, options);
  } catch (error) {
    throw asSolveError(error);
  }
}
