import type { Problem } from '@x/study';
import { guesses, simulate } from './runs.js';
import { refinements } from './tables.js';

const pairs = (...coordinates: number[]): number[][] =>
  coordinates.flatMap((x, k) => (k % 2 === 0 ? [[x, coordinates[k + 1]]] : []));

/** An artery of length 8 and width 1 that is narrowed by half, and a graft that joins it from above at 45 degrees. */
const BYPASS: Problem = {
  mesh: {
    shape: { polygon: pairs(0, 0, 1, 0, 1.5, 0.5, 2, 0, 3, 0, 6, 0, 8, 0, 8, 1, 4.5, 1, 2.5, 3, 2, 2.5, 3.5, 1, 0, 1) },
    lines: { narrow: pairs(1.5, 0.5, 1.5, 1), graft: pairs(3, 1.5, 3.5, 2), joined: pairs(7, 0, 7, 1) },
    boundaries: {
      artery: 'x == 0',
      graftInlet: 'y == x + 0.5 and x >= 2',
      outlet: 'x == 8',
      floor: 'y == 0 and x >= 3 and x <= 6',
    },
  },
  model: {
    navierStokes: {
      viscosity: 0.05,
      conditions: {
        boundary: 'wall',
        floor: 'wall',
        artery: { pressure: 'q1' },
        graftInlet: { pressure: 'q2' },
        outlet: 'outflow',
      },
      forces: { force: 'floor' },
    },
  },
  goals: { shear: 'force[0]' },
};
const FLUXES = ['integral(u[0], narrow)', 'integral(u[0] - u[1], graft) / sqrt(2)', 'integral(u[0], joined)'];

export async function bypassTable(dofs: number): Promise<string[][]> {
  const { measurements, goals } = await simulate(BYPASS, { q1: 0.5, q2: 3 }, FLUXES, 1e-6);
  const model = { navierStokes: { viscosity: 0, ...BYPASS.model?.navierStokes, degree: 2 } };
  return refinements(
    { ...BYPASS, model, parameters: guesses({ q1: 0, q2: 0 }), measurements },
    'shear',
    goals.shear.value,
    dofs,
    {},
  );
}
