import type { Mesh } from '@x/mesh';
import { errorBar } from '../estimate/error-bar.js';
import {
  marginWithoutConfirmation,
  roundingObstacle,
  targetOf,
  type GoalState,
  type Tolerance,
} from '../goal-state.js';
import { total } from '../vectors.js';
import type { BrokenEstimate } from './estimate.js';

export type BrokenGoalState = Omit<GoalState, 'analysis'> & { readonly estimate: BrokenEstimate };

export function assessBrokenGoal(
  name: string,
  estimate: BrokenEstimate,
  tolerance: Tolerance,
  { mesh, reconstructs }: { readonly mesh: Mesh; readonly reconstructs: boolean },
  before: BrokenGoalState | undefined,
): BrokenGoalState {
  const { value, discrete, noise } = estimate;
  const size = total(estimate.perCell);
  const history = [...(before?.history ?? []), { value, size, noise }];
  const bar = errorBar(history, reconstructs ? 'reconstructed' : 'solved');
  const target = targetOf(tolerance, value, bar);
  const margin = bar.confirmed ? 1 : marginWithoutConfirmation(history.length, mesh, { size, estimate });
  const state = {
    name,
    value,
    discrete,
    estimate,
    history,
    bar,
    target,
    met: target === Infinity || (margin > 0 && bar.error <= target * margin),
  };
  return state.met || !before ? state : { ...state, obstacle: roundingObstacle(state, size, noise) };
}
