import type { Tolerance as ParsedTolerance } from '@x/dwr';
import { ProblemError } from './errors.js';
import { parseTolerance, TOLERANCE_ADVICE } from './input/tolerance.js';
import { valueSlip } from './input/value-slips.js';
import type { Problem, Tolerance } from './problem.js';

const DEFAULT_TOLERANCE = '0.1%';

export function toleranceOf(problem: Problem, name: string): Tolerance {
  const goal = problem.goals[name];
  return (typeof goal === 'object' ? goal.tolerance : undefined) ?? problem.tolerance ?? DEFAULT_TOLERANCE;
}

/** The tolerance of each goal. `override` replaces all that the problem states. */
export function goalTolerances(problem: Problem, override?: Tolerance): Record<string, ParsedTolerance> {
  return Object.fromEntries(
    Object.keys(problem.goals).map((name) => {
      const given = override ?? toleranceOf(problem, name);
      const parsed = parseTolerance(given);
      if (parsed === undefined)
        throw new ProblemError(
          `"${given}" is not a tolerance`,
          {},
          [valueSlip(given), TOLERANCE_ADVICE].join(' ').trim(),
        );
      return [name, parsed];
    }),
  );
}
