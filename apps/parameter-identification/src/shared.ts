import { solve, type MeasurementEntry, type Problem, type Result, type Tolerance } from '@x/study';

export const SQUARE = {
  rectangle: [
    [0, 0],
    [1, 1],
  ],
} as const;
export const BILINEAR = { cells: 'quadrilaterals' } as const;

export const short = (value: number | undefined): string => value?.toExponential(2) ?? '';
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

/** The error of the discrete goal on each mesh, with the estimate of Vexler's theorems. */
export function effectivities({ cycles }: Result, goal: string, exact: number): string[][] {
  return cycles.map(({ dofs, goals }) => {
    const { discrete, parts } = goals[goal];
    return [
      String(dofs),
      short(exact - discrete),
      short(parts.space),
      ((exact - discrete) / (parts.space ?? NaN)).toFixed(2),
    ];
  });
}

/** Unknowns and error of several runs, side by side. */
export function sideBySide(runs: Readonly<Record<string, Result>>, goal: string, exact: number): string[][] {
  const all = Object.values(runs).map(({ cycles }) => cycles);
  return [
    Object.keys(runs).flatMap((name) => [`${name}: unknowns`, 'error']),
    ...Array.from({ length: Math.max(...all.map(({ length }) => length)) }, (_, k) =>
      all.flatMap((cycles) =>
        cycles[k] ? [String(cycles[k].dofs), short(Math.abs(exact - cycles[k].goals[goal].discrete))] : ['', ''],
      ),
    ),
  ];
}
