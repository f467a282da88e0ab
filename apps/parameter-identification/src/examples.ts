import { solve, type Method, type Problem } from '@x/study';
import { BILINEAR, guesses, simulate, SQUARE, upTo } from './runs.js';
import { effectivities, refinements, short } from './tables.js';
import { SENSORS, TRANSPORT } from './transport.js';

const FILTERED: Method = { ...BILINEAR, localisation: 'filtering' };
const LINEAR = { u: { test: 'v', degree: 1 } };

const CORNER: Problem = {
  ...TRANSPORT,
  mesh: {
    shape: SQUARE,
    regions: {
      corner: {
        rectangle: [
          [15 / 16, 0],
          [1, 1 / 16],
        ],
      },
    },
    divisions: [16, 16],
  },
  goals: { corner: 'integral(u, corner)' },
};

/** With the thesis's effectivities, from Tables 5.5.1 and 5.5.2. */
const FIRST_EXAMPLE = [
  { problem: TRANSPORT, goal: 'q1', exact: 8, thesis: [0.78, 0.92, 0.91, 1.05, 1.02, 1.02, 1.02] },
  { problem: CORNER, goal: 'corner', exact: 1.073937e-5, thesis: [0.36, 2.04, 0.97, 1, 0.99, 0.98, 0.98] },
];

export async function firstExample(dofs: number): Promise<string[][]> {
  const rows = [['goal', 'weights', 'nodes', 'error', 'estimate', 'effectivity', 'thesis, by cycle']];
  for (const { problem, goal, exact, thesis } of FIRST_EXAMPLE) {
    for (const weights of ['enriched', 'patch'] as const) {
      const result = await upTo(dofs, { ...problem, method: { ...FILTERED, weights } });
      rows.push(
        ...effectivities(result, goal, exact).map((row, k) => [goal, weights, ...row, thesis[k]?.toFixed(2) ?? '']),
      );
    }
  }
  return rows;
}

export const firstRefinements = (dofs: number): Promise<string[][]> => refinements(TRANSPORT, 'q1', 8, dofs);

const REACTION: Problem = {
  mesh: { shape: SQUARE },
  fields: { u: { test: 'v' } },
  equation: 'integral(dot(grad(u), grad(v)) + (exp(q1 * u) + dot([q2, q3], grad(u))) * v) = integral(2 * v)',
  dirichlet: { boundary: { u: 0 } },
  goals: {},
};
const TRUTH = { q1: 2, q2: 8, q3: 8 };
const PATTERN = [1, -1, 1, -1, 0];

/** Tables 5.5.3 and 5.5.4: the effectivities of both forms. */
const SECOND_EXAMPLE = [
  { noise: 0.005, thesis: ['4.72, 6.73', '0.88, 0.96', '0.98, 1.06', '1.01, 1.09', '1.02, 1.10'] },
  { noise: 0.7, thesis: ['0.90, 3.52', '0.76, 2.84', '0.94, 2.50', '0.99, 2.39', '0.97, 2.26'] },
];

export async function secondExample(dofs: number): Promise<string[][]> {
  const rows = [
    [
      'residual',
      'nodes',
      'error',
      'full estimate',
      'full effectivity',
      'Gauss-Newton estimate',
      'Gauss-Newton effectivity',
      'thesis',
    ],
  ];
  const clean = (await simulate(REACTION, TRUTH, SENSORS, 1e-9)).measurements;
  for (const { noise, thesis } of SECOND_EXAMPLE) {
    const problem: Problem = {
      ...REACTION,
      parameters: Object.fromEntries(
        Object.entries(TRUTH).map(([name, mean]) => [name, { guess: mean, prior: { mean, sd: 1000 } }]),
      ),
      measurements: clean.map(({ of, value = NaN }, k) => ({ of, value: value * (1 + noise * PATTERN[k]) })),
      goals: { q2: 'q2' },
    };
    const { goals, fit } = await solve(problem, { tolerance: 1e-6 });
    const run = async (hessian: Method['hessian']): Promise<string[][]> => {
      const method = { ...BILINEAR, refine: 'uniform', hessian } as const;
      return effectivities(
        await upTo(dofs, { ...problem, mesh: { shape: SQUARE, divisions: [4, 4] }, fields: LINEAR, method }),
        'q2',
        goals.q2.value,
      );
    };
    const [full, simple] = [await run('full'), await run('gauss-newton')];
    rows.push(
      ...full.map((row, k) => [
        short(Math.sqrt(fit?.chiSquare ?? NaN)),
        ...row,
        ...simple[k].slice(2),
        thesis[k] ?? '',
      ]),
    );
  }
  return rows;
}

export async function thirdExample(dofs: number): Promise<string[][]> {
  const layer: Problem = {
    mesh: { shape: SQUARE },
    fields: { u: { test: 'v' } },
    equation: 'integral(q * dot(grad(u), grad(v)) + 200 * u * v) = integral(2 * v)',
    dirichlet: { boundary: { u: 0 } },
    goals: {},
  };
  const points = [0.25, 0.5, 0.75].flatMap((x) => [0.25, 0.5, 0.75].map((y) => `at(u, [${x}, ${y}])`));
  const { measurements } = await simulate(layer, { q: 1 }, points, 1e-10);
  const problem = {
    ...layer,
    mesh: { shape: SQUARE, divisions: [8, 8] },
    fields: LINEAR,
    parameters: guesses({ q: 2 }),
    measurements,
    goals: { q: 'q' },
  };
  return refinements(problem, 'q', 1, dofs);
}
