import { gridMesh, type CellShape } from '@x/mesh';
import { describe, expect, it } from 'vitest';
import { defineProblem, Discretisation, solveDiscrete, type ProblemDefinition } from '../src/index.js';
import { addScaled, dot } from '../src/vectors.js';
import { discretise, goalsOf, irregular, POISSON, scattered, SQUARE } from './support.js';

const METHODS = ['supg', 'least-squares', 'local-projection'] as const;
const DIMENSIONS = { interval: 1, triangle: 2, quadrilateral: 2, tetrahedron: 3, hexahedron: 3 };

function grid(shape: CellShape, divisions: number) {
  const each = (value: number) => new Array<number>(DIMENSIONS[shape]).fill(value);
  return gridMesh(shape, each(0), each(1), each(divisions));
}

function orders(definition: ProblemDefinition, shape: CellShape, divisions: number) {
  const [coarse, fine] = [divisions, 2 * divisions].map((count) => goalsOf(definition, grid(shape, count)));
  return Object.fromEntries(Object.keys(fine).map((name) => [name, Math.log2(coarse[name] / fine[name])]));
}

function expectSameGoals(actual: Record<string, number>, expected: Record<string, number>) {
  for (const name of Object.keys(expected)) expect(actual[name], name).toBeCloseTo(expected[name], 9);
}

const LAYER = {
  fields: { u: { test: 'v', degree: 1 } },
  define: { k: 1e-6, b: [1, 0] },
  boundaries: { inlet: 'x == 0', outlet: 'x == 1' },
  equation: 'integral(k * dot(grad(u), grad(v)) + dot(b, grad(u)) * v) = integral(v)',
  dirichlet: { inlet: { u: 0 }, outlet: { u: 0 } },
  goals: { total: 'integral(u)', before: 'at(u, [0.5, 0.4])' },
} satisfies ProblemDefinition;

const FLOW = {
  fields: { u: { test: 'v', components: 2, degree: 1 }, p: { test: 'q', degree: 1, zeroMean: true } },
  define: {
    nu: 0.02,
    exact: ['sin(2 * x) * cos(2 * y)', '-cos(2 * x) * sin(2 * y)'],
    pressure: 'cos(pi * x) * exp(y)',
    f: '-nu * div(grad(exact)) + dot(grad(exact), exact) + grad(pressure)',
  },
  equation: 'integral(nu * inner(grad(u), grad(v)) + dot(dot(grad(u), u) - f, v) - p * div(v) + q * div(u)) = 0',
  dirichlet: { boundary: { u: 'exact' } },
  goals: { velocity: 'sqrt(integral(norm(u - exact)^2))', pressure: 'sqrt(integral((p - pressure)^2))' },
} satisfies ProblemDefinition;

const ofDegree = (degree: number) => ({ u: { ...FLOW.fields.u, degree }, p: { ...FLOW.fields.p, degree } });

describe.each(METHODS)('%s', (stabilisation) => {
  it.each([
    ['interval', 3, 8],
    ['triangle', 1, 8],
    ['triangle', 2, 4],
    ['quadrilateral', 1, 8],
    ['quadrilateral', 2, 4],
    ['tetrahedron', 1, 3],
    ['hexahedron', 1, 3],
  ] as const)('converges under dominant convection on a %s of degree %d', (shape, degree, divisions) => {
    const dimension = DIMENSIONS[shape];
    const { error } = orders(
      {
        dimension,
        stabilisation,
        fields: { u: { test: 'v', degree } },
        define: {
          b: ['1 + x', 0.6, 0.3].slice(0, dimension),
          exact: `sin(${['2 * x', 'y^2', 'z'].slice(0, dimension).join(' + ')})`,
          f: '-1e-7 * div(grad(exact)) + dot(b, grad(exact)) + exact',
        },
        equation: 'integral(1e-7 * dot(grad(u), grad(v)) + (dot(b, grad(u)) + u - f) * v) = 0',
        dirichlet: { boundary: { u: 'exact' } },
        goals: { error: 'sqrt(integral((u - exact)^2))' },
      },
      shape,
      divisions,
    );
    expect(error).toBeGreaterThan(degree + 0.5);
  });

  it.each([
    ['triangle', 1, 8],
    ['quadrilateral', 1, 8],
    ['triangle', 2, 4],
  ] as const)('converges for equal-order flow on a %s of degree %d', (shape, degree, divisions) => {
    const { velocity, pressure } = orders({ ...FLOW, fields: ofDegree(degree), stabilisation }, shape, divisions);
    expect(velocity).toBeGreaterThan(degree + 0.5);
    expect(pressure).toBeGreaterThan(degree);
  });

  it('keeps the doubled order of a goal where convection is resolved', () => {
    const definition = {
      ...LAYER,
      dimension: 1,
      stabilisation,
      fields: { u: { test: 'v', degree: 3 } },
      define: { k: 0.2, b: [1] },
      goals: { miss: 'abs(integral(u) - (0.3 + 1 / (exp(5) - 1)))' },
    };
    expect(orders(definition, 'interval', 6).miss).toBeGreaterThan(5.5);
  });

  it('keeps a layer from spreading upstream', () => {
    const middle = (definition: ProblemDefinition) => goalsOf(definition, grid('quadrilateral', 20)).before;
    expect(middle({ ...LAYER, stabilisation })).toBeCloseTo(0.5, 2);
    expect(Math.abs(middle({ ...LAYER, goals: { before: 'at(u, [0.55, 0.4])' } }))).toBeGreaterThan(10);
  });

  it.each([
    ['turned and scaled', { equation: `integral(300 * v) = 300 * ${LAYER.equation.split(' = ')[0]}` }],
    ['conservative', { equation: 'integral(dot(k * grad(u) - b * u, grad(v))) = integral(v)' }],
    [
      'in pieces',
      {
        equation: [
          'integral(k * dot(grad(u), grad(v))) = integral(v, left) + integral(v, right)',
          'integral(dot(b, grad(u)) * v, left) + integral(dot(b, grad(u)) * v, right) + integral(u * v, inlet) = 0',
        ],
      },
    ],
  ])('gives the same answer for an equation that is %s', (_, changes) => {
    const half = (x: number) =>
      ({
        rectangle: [
          [x, 0],
          [x + 0.5, 1],
        ],
      }) as const;
    const geometry = { ...SQUARE, regions: { left: half(0), right: half(0.5) } };
    const definition = { ...LAYER, stabilisation };
    expectSameGoals(goalsOf({ ...definition, ...changes }, geometry), goalsOf(definition, geometry));
  });

  it('finds the upwind side without any diffusion, for either sign', () => {
    const [plain, turned] = ['', '-'].map((sign) =>
      goalsOf({
        ...LAYER,
        stabilisation,
        equation: `${sign}integral((dot(b, grad(u)) - 2 * x) * v) = 0`,
        dirichlet: { inlet: { u: 0 } },
      }),
    );
    expect(plain.total).toBeCloseTo(1 / 3, 1);
    expectSameGoals(turned, plain);
  });

  it('gives the same flow for either sign of each equation', () => {
    const definition = {
      ...FLOW,
      stabilisation,
      define: { ...FLOW.define, w: ['-7 * v[0]', '2 * v[1]'] },
    };
    const symmetric = (test: string, continuity: string) =>
      `integral(inner(2 * nu * sym(grad(u)) - p * I, grad(${test})) + dot(dot(grad(u), u) - f, ${test}) ${continuity} * div(u)) = 0`;
    const [plain, turned] = [symmetric('v', '+ q'), symmetric('w', '- 5 * q')].map((equation) =>
      goalsOf({ ...definition, equation }, grid('triangle', 6)),
    );
    expect(plain.velocity).toBeLessThan(0.05);
    expectSameGoals(turned, plain);
  });

  it('is exact for a solution in the space, with its reaction', () => {
    const goals = goalsOf(
      {
        stabilisation,
        fields: ofDegree(2),
        define: { nu: 0.01, exact: ['y * (1 - y)', 0], f: [0, 0] },
        boundaries: { bottom: 'y == 0' },
        equation: FLOW.equation,
        dirichlet: { boundary: { u: 'exact' } },
        goals: { drop: 'at(p, [0, 0.3]) - at(p, [1, 0.6])', friction: 'reaction(u, bottom)[0]' },
      },
      irregular(grid('quadrilateral', 3), 1),
    );
    expectSameGoals(goals, { drop: 0.02, friction: -0.01 });
  });

  it.each([0, 1, 2])('has derivatives that agree with differences at enrichment %d', (enrichment) => {
    const { problem, mesh } = discretise(
      {
        ...FLOW,
        stabilisation,
        boundaries: { bottom: 'y == 0' },
        define: { ...FLOW.define, f: [1, 'x'], nu: '0.02 * (1 + integral(norm(u)^2) + u[0]^2)' },
        goals: { force: 'reaction(u, bottom)[0]^2' },
      },
      irregular(grid('quadrilateral', 3), 1),
    );
    const discretisation = new Discretisation(problem, mesh, { enrichment, quadratureEnrichment: 1 });
    const smaller = new Discretisation(problem, mesh, { enrichment: Math.min(enrichment, 1) });
    const [state, adjoint] = [1, 2].map((seed) =>
      discretisation.interpolate(smaller, scattered(smaller.constrained.length, seed)),
    );
    const direction = scattered(state.length, 3);
    const slope = (of: (at: Float64Array) => number) =>
      (of(addScaled(state.slice(), 1e-6, direction)) - of(addScaled(state.slice(), -1e-6, direction))) / 2e-6;
    const expected = slope((at) => dot(discretisation.residual(at), adjoint));
    expect(dot(discretisation.jacobian(state).apply(direction), adjoint) / expected).toBeCloseTo(1, 6);
    expect(dot(discretisation.adjointAction(state, adjoint), direction) / expected).toBeCloseTo(1, 6);
    const { gradient } = discretisation.linearisedGoal('force', state);
    expect(dot(gradient, direction) / slope((at) => discretisation.goal('force', at))).toBeCloseTo(1, 6);
  });

  it('balances the reactions with the source', () => {
    const goals = { outflow: 'reaction(u, inlet) + reaction(u, outlet)' };
    expect(goalsOf({ ...LAYER, stabilisation, goals }).outflow).toBeCloseTo(-1, 10);
  });

  it('has a finite Jacobian at rest without diffusion', () => {
    const discretisation = discretise({ ...LAYER, stabilisation, define: { k: 0, b: ['u', 0] } });
    const [zero, direction] = [new Float64Array(discretisation.dofs), scattered(discretisation.dofs, 1)];
    expect(discretisation.jacobian(zero).apply(direction).every(Number.isFinite)).toBe(true);
  });

  it('changes neither default degrees nor an equation that needs no help', () => {
    const fields = { u: { test: 'v', components: 2 }, p: { test: 'q' } };
    expect(defineProblem({ ...FLOW, fields, stabilisation }).fields.map(({ degree }) => degree)).toEqual([3, 2]);
    const goals = { total: 'integral(u)' };
    expect(defineProblem({ ...POISSON, stabilisation }).symmetric).toBe(true);
    expect(goalsOf({ ...POISSON, goals, stabilisation })).toEqual(goalsOf({ ...POISSON, goals }));
  });
});

it.each([0.5, 1.2, 2, 3, 20, 1000])('SUPG does not overshoot in a layer at a cell Péclet number of %d', (peclet) => {
  const discretisation = discretise(
    {
      ...LAYER,
      dimension: 1,
      stabilisation: 'supg',
      define: { k: 0.05 / peclet, b: [1] },
      equation: LAYER.equation.replace('integral(v)', '0'),
      dirichlet: { inlet: { u: 0 }, outlet: { u: 1 } },
      goals: {},
    },
    grid('interval', 10),
  );
  const { state } = solveDiscrete(discretisation);
  expect(Math.min(...state)).toBeGreaterThan(-1e-12);
  expect(Math.max(...state)).toBe(1);
});

it('refuses an equal-order pair without stabilisation, and names the key', () => {
  expect(() => discretise(FLOW)).toThrow(
    expect.objectContaining({ suggestion: expect.stringMatching(/stabilisation: supg/) }),
  );
});
