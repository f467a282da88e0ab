import type { Method, Problem, Result } from '@x/study';
import { BILINEAR, simulate, upTo } from './runs.js';
import { short } from './tables.js';

const TRUTH = { logA: 6.9, E: 0.07 };
const STATIONS = Array.from({ length: 10 }, (_, k) => 1.25 * (k + 1));

/** In millimetres and seconds. The flow is given by its stream function: three jets that merge into one parabola. */
const CHAMBER: Problem = {
  mesh: {
    shape: {
      rectangle: [
        [0, -3.5],
        [35, 3.5],
      ],
    },
    lines: Object.fromEntries(
      STATIONS.map((x, k) => [
        `station${k}`,
        [
          [x, -3.5],
          [x, 3.5],
        ],
      ]),
    ),
    boundaries: { fuel: 'x == 0 and abs(y) <= 0.875', oxidiser: 'x == 0 and abs(y) >= 1.75' },
  },
  fields: { u: { test: 'v' } },
  define: {
    ...Object.fromEntries(
      [
        ['below', -2.625],
        ['middle', 0],
        ['above', 2.625],
      ].map(([name, y]) => [name, `max(-1, min(1, (y - (${y})) / 0.875))`]),
    ),
    jets: '175 * (below - below^3 / 3 + middle - middle^3 / 3 + above - above^3 / 3)',
    merged: '525 * (y / 3.5 - (y / 3.5)^3 / 3)',
    stream: 'merged + exp(-x / 4) * (jets - merged)',
    flow: ['grad(stream)[1]', '-grad(stream)[0]'],
    // The law is for u up to 0.2; the floor only keeps an overshoot from its pole.
    rate: 'exp(logA - E / max(0.24 - u, 0.02)) * u * (0.2 - u)',
  },
  equation: 'integral(2 * dot(grad(u), grad(v)) + dot(flow, grad(u)) * v + rate * v) = 0',
  dirichlet: { fuel: { u: 0.2 }, oxidiser: { u: 0 } },
  goals: {},
};

export async function arrheniusTable(full: boolean): Promise<string[][]> {
  const { measurements } = await simulate(
    CHAMBER,
    TRUTH,
    STATIONS.map((_, k) => `integral(u, station${k})`),
    1e-5,
  );
  const run = (dofs: number, divisions: number[], method: Method): Promise<Result> =>
    upTo(dofs, {
      ...CHAMBER,
      mesh: { ...CHAMBER.mesh, divisions },
      fields: { u: { test: 'v', degree: 1 } },
      parameters: { logA: { guess: 4, bounds: [0, 12] }, E: { guess: 0.15, bounds: [0, 0.5] } },
      measurements,
      goals: { E: 'E' },
      method: { ...BILINEAR, ...method },
    });
  const runs = {
    adaptive: await run(full ? 30_000 : 10_000, [56, 32], { localisation: 'filtering' }),
    // Only its discrete fit is wanted, so it takes the cheapest estimate. Patches halve the first mesh.
    uniform: await run(full ? 500_000 : 120_000, [56, 32], {
      refine: 'uniform',
      weights: 'patch',
      hessian: 'gauss-newton',
    }),
  };
  return [
    ['refinement', 'nodes', 'iterations', 'log A', 'E', 'relative error of E'],
    ...Object.entries(runs).flatMap(([name, { cycles }]) =>
      cycles.map(({ dofs, iterations, parameters = {} }) => {
        const [logA, E] = [parameters.logA.discrete, parameters.E.discrete];
        return [
          name,
          String(dofs),
          String(iterations),
          logA.toFixed(3),
          E.toFixed(5),
          short(Math.abs(E / TRUTH.E - 1)),
        ];
      }),
    ),
  ];
}
