import type { Method, Problem, Result } from '@x/study';
import { BILINEAR, upTo } from './runs.js';

export const short = (value: number | undefined): string => value?.toExponential(2) ?? '';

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
function sideBySide(runs: Readonly<Record<string, Result>>, goal: string, exact: number): string[][] {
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

/** The error under refinement by the goal, by the energy norm, and of all cells. */
export async function refinements(
  problem: Problem,
  goal: string,
  exact: number,
  dofs: number,
  method: Method = BILINEAR,
): Promise<string[][]> {
  const run = (choice: Method): Promise<Result> => upTo(dofs, { ...problem, method: { ...method, ...choice } });
  const runs = {
    goal: await run({ localisation: 'filtering' }),
    energy: await run({ estimator: 'energy' }),
    uniform: await run({ refine: 'uniform' }),
  };
  return sideBySide(runs, goal, exact);
}
