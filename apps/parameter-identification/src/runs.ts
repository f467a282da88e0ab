import { solve, type MeasurementEntry, type Problem, type Result, type Tolerance } from '@x/study';

export const SQUARE = {
  rectangle: [
    [0, 0],
    [1, 1],
  ],
} as const;
export const BILINEAR = { cells: 'quadrilaterals' } as const;

export const guesses = (given: Readonly<Record<string, number>>): Problem['parameters'] =>
  Object.fromEntries(Object.entries(given).map(([name, guess]) => [name, { guess }]));

/** What the problem gives for its goals and for some expressions, with its parameters known. */
export async function simulate(
  problem: Problem,
  truth: Readonly<Record<string, number>>,
  expressions: readonly string[],
  tolerance: Tolerance,
): Promise<{ measurements: MeasurementEntry[]; goals: Result['goals'] }> {
  const { status, reason, goals } = await solve({
    ...problem,
    parameters: undefined,
    define: { ...problem.define, ...truth },
    goals: { ...problem.goals, ...Object.fromEntries(expressions.map((of, k) => [`reading${k}`, of])) },
    tolerance,
  });
  if (status === 'limit') throw new Error(`The data could not be simulated: ${reason}`);
  return { measurements: expressions.map((of, k) => ({ of, value: goals[`reading${k}`].value })), goals };
}

/** Refines until the next mesh would have more unknowns than this. */
export const upTo = (dofs: number, problem: Problem): Promise<Result> =>
  solve({ ...problem, tolerance: 1e-12, limits: { dofs, seconds: 3600 } });
