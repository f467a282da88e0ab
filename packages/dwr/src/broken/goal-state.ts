import { total } from '@x/fem/internal';
import type { Mesh } from '@x/mesh';
import { errorBar } from '../estimate/error-bar.js';
import { isMet, type GoalState } from '../goal-state.js';
import { roundingObstacle } from '../obstacles.js';
import { targetOf, type Tolerance } from '../tolerance.js';
import type { BrokenEstimate } from './estimate.js';
import { isSmooth } from './singularities.js';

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
  const usual = errorBar(history, reconstructs ? 'reconstructed' : 'solved');
  // At a strong singularity the value swings with the shapes of a few cells, and their indicators can be small by chance.
  const isRough = total(estimate.perCell.filter((_, cell) => !isSmooth(estimate, cell))) > size / 2 && size > noise;
  const bar = isRough && before ? { ...usual, error: Math.max(usual.error, Math.abs(value - before.value)) } : usual;
  const target = targetOf(tolerance, value, bar);

  const state = {
    name,
    value,
    discrete,
    estimate,
    history,
    bar,
    target,
    met: isMet({ history, bar, target }, mesh, { size, estimate }),
  };
  return state.met || !before ? state : { ...state, obstacle: roundingObstacle(state, size, noise) };
}
