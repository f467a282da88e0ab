import type { Problem } from '@x/study';
import { join } from 'node:path';
import type { CaseMaker, Contender } from '../case.js';
import { goalpost, poisson } from '../ours.js';
import { fenics, freefem } from '../peers.js';
import { cubeIntegral, squareIntegral } from '../references.js';

const BOOMERAMG = { coarsen_type: 'HMIS', interp_type: 'ext+i', P_max: 4, agg_nl: 1 };
/** Assembly alone moves the goal by about 2e-12 at a million unknowns in 2D. */
const ROUND_OFF = 3e-12;

function solvedOnce(folder: string, mesh: Problem['mesh']): Contender[] {
  const problem: Problem = { ...poisson(mesh, 2), method: { estimator: 'none' }, limits: { dofs: 2e6 } };
  return goalpost(join(folder, 'poisson.json'), problem, 'unchecked');
}

// The error of P2 in this goal falls about as h⁴. The tolerances leave the linear solver half as much again.

export const poisson2d: CaseMaker = (folder, quick) => {
  const divisions = quick ? 20 : 500;
  return {
    title: `Poisson with P2 on ${divisions} × ${divisions} squares`,
    reference: squareIntegral(),
    tolerance: 0.18 / divisions ** 4 + ROUND_OFF,
    clock: 'solve',
    target: { speedUp: 1.5 },
    mostMegabytes: 1000,
    contenders: [
      ...solvedOnce(folder, {
        shape: {
          rectangle: [
            [0, 0],
            [1, 1],
          ],
        },
        divisions: [divisions, divisions],
      }),
      fenics('BoomerAMG', 'poisson.py', { dimension: 2, divisions, tolerance: 1e-6, boomeramg: BOOMERAMG }),
      freefem('CHOLMOD', 'poisson.edp', { divisions }),
    ],
  };
};

export const poisson3d: CaseMaker = (folder, quick) => {
  const divisions = quick ? 5 : 50;
  return {
    title: `Poisson with P2 on ${divisions} × ${divisions} × ${divisions} cubes`,
    reference: cubeIntegral(),
    tolerance: 0.3 / divisions ** 4,
    clock: 'solve',
    target: { speedUp: 1 },
    contenders: [
      ...solvedOnce(folder, {
        shape: {
          box: [
            [0, 0, 0],
            [1, 1, 1],
          ],
        },
        divisions: [divisions, divisions, divisions],
      }),
      fenics('BoomerAMG', 'poisson.py', { dimension: 3, divisions, tolerance: 1e-4, boomeramg: BOOMERAMG }),
    ],
  };
};
