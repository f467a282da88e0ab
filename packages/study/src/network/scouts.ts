import { simulate, type NetworkCycle, type NetworkGoal, type NetworkProblem as Defined } from '@x/networks';
import { AdaptiveGrid, type Tolerance } from '@x/sparse-grid';
import type { NetworkProblem, UncertainProblem } from '../problem.js';
import { withValues } from '../uncertain/fixed-problem.js';
import { mayBeZero } from '../uncertain/zero-goals.js';
import { defineNetwork, type NetworkData } from './prepare.js';
import { lastCycle } from './samples.js';

const SCOUTS = 8;
/** The noise in a goal that is zero may vary by this from sample to sample. */
const NOISE_SPREAD = 100;

/** The goals of a few scattered samples on the coarsest grid. */
function scouted(problem: NetworkProblem & UncertainProblem, data: NetworkData): NetworkGoal[][] {
  const points = new AdaptiveGrid(Object.values(problem.parameters), { tolerance: 1 }).ask().slice(-SCOUTS);
  return points.flatMap((values) => {
    try {
      const { goals } = simulate(defineNetwork(withValues(problem, values), data)).next().value as NetworkCycle;
      return [Object.values(goals)];
    } catch {
      // The run itself meets this sample again, and reports it.
      return [];
    }
  });
}

/**
 * By goal, its tolerance as an absolute one. `zeros` numbers the goals that are nothing but noise. No sample would meet
 * their relative tolerance, so they are allowed that noise.
 */
export function scout(
  problem: NetworkProblem & UncertainProblem,
  data: NetworkData,
  centre: Defined,
  tolerances: readonly Tolerance[],
): { allowed: number[]; zeros: number[] } {
  const rows = tolerances.every((tolerance) => typeof tolerance === 'number') ? [] : scouted(problem, data);
  const zeros: number[] = [];
  const allowed = tolerances.map((tolerance, g) => {
    if (typeof tolerance === 'number') return tolerance;
    const size = rows.reduce((sum, row) => sum + Math.abs(row[g].value), 0) / rows.length;
    if (rows.some((row) => mayBeZero(row[g])) && rows.every((row) => row[g].value === 0 || mayBeZero(row[g]))) {
      const name = centre.goalNames[g];
      const options = { tolerance: Number.MAX_VALUE, tolerances: { [name]: tolerance }, limits: problem.limits };
      const goal = lastCycle(centre, options).cycle.goals[name];
      const noise = NOISE_SPREAD * (goal.error ?? 0);
      if (mayBeZero(goal) && size <= noise) {
        zeros.push(g);
        return noise;
      }
    }
    return tolerance.relative * (size || 1);
  });
  return { allowed, zeros };
}
