import { InputError, SolveError } from '@x/fem';
import type { Tolerance } from '@x/sparse-grid';
import { stagesFor } from '../mesh/solve.js';
import type { UncertainProblem } from '../problem.js';
import type { GoalResult } from '../result.js';
import type { Prepared } from './centre.js';
import { sampleProblem } from './sample-model.js';

/** Half of a tolerance goes to the samples, whose bars also vary. */
const ROOM = 4;

export const mayBeZero = ({ value, error }: Pick<GoalResult, 'value' | 'error'>): boolean =>
  error !== null && error > 0 && Math.abs(value) <= error;

/**
 * By number, the goals that stay within their bars of zero at all `scouts`, however far those are refined. A relative
 * tolerance would drive every sample to the limit on unknowns, so each gets an absolute one that a first cycle meets.
 * Other goals show their size within a cycle or two of the first scout.
 */
export async function zeroGoals(
  problem: UncertainProblem,
  scouts: readonly (Prepared | Error)[],
  wanted: readonly Tolerance[],
): Promise<Map<number, number>> {
  const { method = {}, limits } = sampleProblem(problem);
  const suspects = new Map(wanted.flatMap((tolerance, g) => (typeof tolerance === 'number' ? [] : [[g, 0]])));

  async function follow({ defined, mesh }: Prepared, goal: number): Promise<void> {
    const names = defined.goalNames;
    const tolerances = Object.fromEntries(names.map((name, g) => [name, g === goal ? wanted[g] : Number.MAX_VALUE]));
    for (const { cycle } of (await stagesFor(defined))(defined, mesh, method, { tolerances, limits })) {
      for (const [g, allowed] of suspects) {
        const found = cycle.goals[names[g]];
        if (mayBeZero(found)) suspects.set(g, Math.max(allowed, ROOM * (found.error ?? 0)));
        else suspects.delete(g);
      }
      if (!suspects.has(goal)) return;
      // Lets an interruption through.
      await new Promise((resume) => setTimeout(resume));
    }
  }

  // The run itself meets a fault again, and names the sample.
  for (const scout of scouts) {
    if (scout instanceof Error) return new Map();
    try {
      for (const goal of suspects.keys()) await follow(scout, goal);
    } catch (error) {
      if (error instanceof SolveError || error instanceof InputError) return new Map();
      throw error;
    }
  }
  return suspects;
}
