import { total } from '@x/fem/internal';
import type { Assessment } from './assess.js';
import { isOpen, type GoalState } from './goal-state.js';
import type { Run } from './run.js';

/** Whether the indicators have grown under refinement, and never fallen. */
function isGrowing({ history, bar }: GoalState): boolean {
  const { size, noise } = history[history.length - 1];
  return !bar.confirmed && size > 1.5 * history[0].size + noise;
}

/** With smooth data, or jumps along edges, quadrature has a small share in the error. */
function isHeldUpByData({ analysis }: GoalState): boolean {
  return analysis !== undefined && total(analysis.estimate.dataErrors) > 0.2 * analysis.size;
}

const DATA_HINT = 'data that jump or swing inside cells slow the run, and a mesh that follows them would help';

/** What a user should know of a run that a limit has ended. */
export function caveatOf({ problem, unresolved }: Run, { goals }: Assessment): string | undefined {
  if (unresolved) return unresolved;
  const open = goals.filter(isOpen);
  const growing = open.find(isGrowing);
  if (growing) {
    return `the error of "${growing.name}" still grows under refinement, as in a layer that is not resolved, so its bar may not hold`;
  }
  // Stabilising terms count among the data.
  return open.some(isHeldUpByData) && !problem.fields.some((field) => field.stabilised) ? DATA_HINT : undefined;
}
