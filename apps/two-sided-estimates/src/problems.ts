import type { Problem } from '@x/study';
import { readProblemFile } from '@x/study/node';
import { fileURLToPath } from 'node:url';

async function example(name: string): Promise<Problem> {
  return (await readProblemFile(fileURLToPath(new URL(`../../../examples/${name}`, import.meta.url)))).problem;
}

/** Out of reach, so that each run goes on to its limit on the unknowns. */
const upTo = (dofs: number): Pick<Problem, 'tolerance' | 'limits'> => ({
  tolerance: 1e-12,
  limits: { dofs, seconds: 1e6 },
});

/** Section 7.1: u(0, 0), which is 0. */
export async function coneTip(dofs: number, refine: 'h' | 'uniform'): Promise<Problem> {
  const problem = await example('cone-tip.yaml');
  return { ...problem, ...upTo(dofs), ...(refine === 'uniform' && { method: { cells: 'quadrilaterals', refine } }) };
}

/** Section 7.2, with Goalpost's default method. */
export const fourGoals = (): Promise<Problem> => example('four-goals.yaml');

/** Section 7.2, with the paper's elements and method. Equal relative tolerances give its error weighting. */
export async function fourGoalsAsInThePaper(dofs: number, refine: 'h' | 'uniform'): Promise<Problem> {
  const problem = await fourGoals();
  const marking =
    refine === 'h' ? ({ localisation: 'partition', marking: 'fixed-rate', refineShare: 0.1 } as const) : {};
  return {
    ...problem,
    ...upTo(dofs),
    tolerance: '0.001%',
    mesh: { ...problem.mesh, divisions: [10, 10] },
    fields: { u: { test: 'v', degree: 1 } },
    method: { cells: 'quadrilaterals', goals: 'combined', refine, ...marking },
  };
}
