import { defineProblem, fitMesh, type ProblemDefinition } from '@x/fem';
import { gridMesh, quadrangulate, refine, triangulate } from '@x/mesh';
import { describe, expect, it } from 'vitest';
import { vertexSizes } from '../src/cell-sizes.js';
import { estimator } from '../src/estimate/estimator.js';
import type { Cycle, Method } from '../src/index.js';
import { checkMethod } from '../src/internal.js';
import { solveLevel } from '../src/level.js';
import { localise } from '../src/steer/localise.js';
import { cyclesOf, L_SHAPE, L_SHAPE_INTEGRAL, poisson, slope, SQUARE } from './support.js';

const grid = (count: number) => gridMesh('quadrilateral', [0, 0], [1, 1], [count, count]);
const total = (values: Float64Array) => values.reduce((sum, value) => sum + value, 0);

function expectBarsToHold(cycles: Cycle[], exact: Record<string, number>) {
  for (const { goals } of cycles) {
    for (const name in exact) expect(Math.abs(goals[name].value - exact[name])).toBeLessThan(goals[name].error);
  }
}

const NONLINEAR = poisson(1, {
  boundaries: { left: 'x == 0', others: 'x > 0' },
  define: { exact: 'exp(x) * cos(y)', f: '3 * grad(exact)[0] - div((1 + exact^2) * grad(exact))' },
  equation: 'integral((1 + u^2) * dot(grad(u), grad(v)) + 3 * grad(u)[0] * v) = integral(f * v)',
  dirichlet: { boundary: { u: 'exact' } },
  goals: { goal: 'integral(u^2) + reaction(u, left) + at(u, [0.3, 0.6])' },
});

describe.each(['partition', 'cells', 'filtering'] as const)('localisation by %s', (way) => {
  const sharesOf = (definition: ProblemDefinition, start: ReturnType<typeof grid>) => {
    const problem = defineProblem(definition);
    const mesh = fitMesh(problem, start);
    const level = solveLevel(problem, mesh, { reconstructs: false });
    const estimate = estimator(level, 0)('goal');
    const shares = localise(way, level, estimate, { mesh, sizes: vertexSizes(mesh), degree: 2 });
    return { values: 'perCell' in shares ? shares.perCell : shares.perVertex, split: estimate.split };
  };

  it.each([
    ['triangles', triangulate(SQUARE)],
    ['hanging vertices', refine(grid(3), [2, 0, 0, 0, 4, 0, 0, 0, 0]).mesh],
  ])('adds up to the estimate on %s', (_, mesh) => {
    const { values, split } = sharesOf(NONLINEAR, mesh);
    expect(total(values) / (split.primal + split.adjoint)).toBeCloseTo(1, 7);
  });

  it('does not oscillate: where the error has one sign, so have the shares', () => {
    const sines = 'sin(pi * x) * sin(pi * y)';
    const definition = poisson(1, {
      equation: `integral(dot(grad(u), grad(v))) = integral(${sines} * v)`,
      goals: { goal: `integral(${sines} * u)` },
    });
    const { values } = sharesOf(definition, grid(16));
    expect(total(values.map(Math.abs)) / total(values)).toBeLessThan(1.05);
  });
});

it.each<[string, Method]>([
  ['partition of unity and a fixed rate', { localisation: 'partition', marking: 'fixed-rate' }],
  ['cell residuals and equilibration', { localisation: 'cells', marking: 'equilibration' }],
  ['filtering and a fixed bulk', { localisation: 'filtering', refineShare: 0.6 }],
  ['patch interpolation', { weights: 'patch' }],
  ['difference quotients', { weights: 'differences' }],
  ['the energy estimator', { estimator: 'energy' }],
  ['coarsening', { coarsenShare: 0.2 }],
])('%s: Q1 regains the optimal rate on the L-shape, inside the bar', (_, method) => {
  const cycles = cyclesOf(poisson(1), quadrangulate({ ...L_SHAPE, size: 1 }), {
    ...method,
    tolerance: 1e-9,
    limits: { dofs: 4000 },
  });
  expect(
    slope(
      cycles.filter(({ dofs }) => dofs > 400),
      L_SHAPE_INTEGRAL,
    ),
  ).toBeLessThan(-0.88);
  expectBarsToHold(cycles, { goal: L_SHAPE_INTEGRAL });
});

it.each([
  ['patches', grid(4), 0.03],
  ['fits', triangulate(SQUARE), 0.2],
])('weights from %s give an effectivity near 1, also for a reaction', (_, mesh, margin) => {
  const definition = poisson(1, {
    boundaries: { top: 'y == 1' },
    equation: 'integral(dot(grad(u), grad(v))) = integral(2 * pi^2 * sin(pi * x) * sin(pi * y) * v)',
    goals: { goal: 'integral(u)', flux: 'reaction(u, boundary) + integral(u)' },
  });
  const { goals } = cyclesOf(definition, mesh, {
    weights: 'patch',
    refine: 'uniform',
    tolerance: 1e-9,
    limits: { dofs: 2000 },
  }).at(-1)!;
  for (const [name, exact] of [
    ['goal', 4 / Math.PI ** 2],
    ['flux', 4 / Math.PI ** 2 - 8],
  ] as const) {
    expect(Math.abs(goals[name].estimate / (exact - goals[name].discrete) - 1)).toBeLessThan(margin);
  }
});

it.each([
  ['energy', 1],
  ['l2', 2],
] as const)('the %s estimator falls at the order of its norm', (estimator, order) => {
  const [before, after] = cyclesOf(NONLINEAR, grid(16), {
    estimator,
    refine: 'uniform',
    tolerance: 1e-9,
    limits: { dofs: 1200 },
  });
  expect(Math.log2(before.normEstimate! / after.normEstimate!)).toBeCloseTo(order, 1);
});

it('joins cells that the goal does not need, but none of the first mesh', () => {
  const { mesh } = refine(grid(2), [4, 4, 4, 4]);
  const definition = poisson(2, {
    define: { exact: 'exp(-400 * ((x - 0.25)^2 + (y - 0.25)^2))' },
    equation: 'integral(dot(grad(u), grad(v))) = integral(-div(grad(exact)) * v)',
    goals: { goal: 'at(u, [0.25, 0.25])' },
  });
  const cycles = cyclesOf(definition, mesh, {
    coarsenShare: 0.6,
    marking: 'fixed-rate',
    refineShare: 0.1,
    tolerance: 1e-4,
  });
  const inFarQuarter = cycles.map(
    ({ mesh: { cells, vertices } }) =>
      cells.filter((vertex, k) => k % 4 === 0 && Math.min(vertices[2 * vertex], vertices[2 * vertex + 1]) >= 0.5)
        .length,
  );
  expect([inFarQuarter[0], inFarQuarter[1], inFarQuarter.at(-1)]).toEqual([16, 64, 16]);
  expect(cycles.at(-1)!.status).toBe('converged');
  expectBarsToHold(cycles, { goal: 1 });
});

describe('combined goals', () => {
  const exact = { plus: 1 / 4 + 1e-3 * Math.SQRT1_2, minus: 1 / 4 - 1e-3 * Math.SQRT1_2, opposite: -1 / 4 };
  // The point value cancels in the sum of the first two, and the third cancels both unless its sign is turned.
  const definition = poisson(2, {
    define: {
      exact: 'sin(pi * x) * sin(pi * y)',
      smooth: 'integral(exact * u)',
      rough: '1e-3 / pi * at(grad(u), [0.25, 0.5])[0]',
    },
    equation: 'integral(dot(grad(u), grad(v))) = integral(2 * pi^2 * exact * v)',
    goals: { plus: 'smooth + rough', minus: 'smooth - rough', opposite: '-smooth' },
  });
  const cycles = cyclesOf(definition, SQUARE, { goals: 'combined', tolerance: 1e-8 });

  it('each end inside a bar of their own', () => {
    expect(cycles.at(-1)!.status).toBe('converged');
    expectBarsToHold(cycles, exact);
    expect(Object.values(cycles.at(-1)!.goals).every(({ split }) => split)).toBe(true);
  });

  it('add their errors without cancelling, from one adjoint', () => {
    const [{ goals, combined }] = cycles;
    expect(Object.values(goals).some(({ split }) => split)).toBe(false);
    const sum = Object.values(goals).reduce((all, { estimate }) => all + Math.abs(estimate) / 1e-8, 0);
    expect((combined!.split.primal + combined!.split.adjoint) / sum).toBeCloseTo(1, 4);
  });
});

it("stopping Newton's method by the goal saves steps, and moves no goal beyond its bar", () => {
  const definition = poisson(2, {
    equation: 'integral((1e-20 + norm(grad(u))^2) * dot(grad(u), grad(v))) = integral(v)',
    goals: { goal: 'integral(u)', point: 'at(u, [0.5, 0])' },
  });
  const disc = { shape: { circle: { center: [0, 0], radius: 1 } } } as const;
  const [early, late] = (['goal', 'residual'] as const).map((newton) =>
    cyclesOf(definition, disc, { newton, tolerance: 1e-6 }),
  );
  const steps = (cycles: Cycle[]) => cycles.reduce((sum, { newtonSteps }) => sum + newtonSteps!, 0);
  expect(steps(early)).toBeLessThan(0.8 * steps(late));
  // u = c (1 - r^(4/3)).
  const height = 0.75 / Math.cbrt(2);
  for (const cycles of [early, late])
    expectBarsToHold(cycles, { goal: 0.4 * Math.PI * height, point: height * (1 - 0.5 ** (4 / 3)) });
});

it.each<[Method, RegExp]>([
  [{ refine: 'uniform', marking: 'fixed-rate' }, /"marking" has no meaning/],
  [{ estimator: 'energy', localisation: 'cells' }, /"localisation" has no meaning/],
  [{ goals: 'combined', weights: 'patch' }, /signs/],
  [{ refineShare: 30 }, /share of 30/],
  [{ coarsenShare: 0.1 }, /Only quadrilaterals/],
])('refuses %j', (method, message) => {
  expect(() =>
    checkMethod(
      method,
      defineProblem({ fields: { u: { test: 'v' } }, equation: 'integral(u * v) = 0' }),
      triangulate(SQUARE),
    ),
  ).toThrow(message);
});
