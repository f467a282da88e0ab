import { describe, expect, it } from 'vitest';
import { calibrate, fitOnMesh } from '../src/index.js';
import { BUMP, LAPLACE, square } from './problems.js';

const { PI, exp, sin } = Math;
const last = (...given) => [...calibrate(...given)].at(-1);

/** u = load sin(πx) sin(πy) / (2π² + c). The data contradict each other, so the fit leaves a large residual. */
const contradictory = (changes = {}) =>
  square({
    fields: { u: { test: 'v', degree: 1 } },
    equation: `integral(${LAPLACE} + c * u * v) = integral(40 * ${BUMP} * v)`,
    guess: { c: 5 },
    measurements: [
      ['pi^2 / 4 * integral(u)', 1.5],
      ['integral(dot(grad(u), grad(u))) / pi^2', 0],
    ],
    goals: { c: 'c', total: 'integral(u)' },
    shape: 'quadrilateral',
    ...changes,
  });
/** It minimises (a − 1.5)² + (a² / 2)² at a + a³ / 2 = 1.5, so at a = 1. */
const EXACT = { c: 40 - 2 * PI ** 2, total: 4 / PI ** 2 };

describe('the estimate', () => {
  const effectivities = (method) => {
    const { goals } = last(...contradictory(), {
      refine: 'uniform',
      tolerance: 1e-12,
      limits: { dofs: 1100 },
      ...method,
    });
    return Object.entries(goals).map(([name, { discrete, parts }]) => (EXACT[name] - discrete) / parts.space);
  };
  it.each([{}, { weights: 'patch', localisation: 'filtering' }])('is right in its full form, with %j', (method) => {
    for (const effectivity of effectivities(method)) expect(Math.abs(effectivity - 1)).toBeLessThan(0.03);
  });
  it('is not in the form of Gauss-Newton, if the residual is large', () => {
    for (const effectivity of effectivities({ hessian: 'gauss-newton' }))
      expect(Math.abs(effectivity - 1)).toBeGreaterThan(0.15);
  });
});

it.each([{}, { hessian: 'gauss-newton' }, { optimiser: 'bfgs' }, { localisation: 'filtering' }])(
  'holds its bars on every cycle, with %j',
  (method) => {
    const cycles = [...calibrate(...contradictory({ fields: { u: { test: 'v' } } }), { tolerance: 1e-5, ...method })];
    expect(cycles.at(-1).status).toBe('converged');
    for (const { goals } of cycles)
      for (const [name, { value, error }] of Object.entries(goals))
        expect(Math.abs(value - EXACT[name])).toBeLessThan(error);
    expect(cycles.at(-1).iterations).toBeLessThan(cycles[0].iterations);
  },
);

it('converges with the second order in the parameters', () => {
  const errors = [16, 32, 64].map((cells) => fitOnMesh(...contradictory({ cells })).parameters.c.value - EXACT.c);
  for (const k of [0, 1]) expect(Math.log2(errors[k] / errors[k + 1])).toBeCloseTo(2, 1);
});

it('gives a bar to a parameter in the Dirichlet data that is no goal', () => {
  const exact = (x, y) => 3 * exp(2 * x) * sin(2 * y);
  const { parameters, goals } = last(
    ...square({
      equation: `integral(${LAPLACE}) = 0`,
      dirichlet: { boundary: { u: 'b * exp(a * x) * sin(a * y)' } },
      guess: { a: 1, b: 1 },
      measurements: [
        [0.3, 0.4],
        [0.8, 0.5],
        [0.5, 0.9],
      ].map(([x, y]) => [`at(u, [${x}, ${y}])`, exact(x, y)]),
      goals: { twice: '2 * b' },
    }),
    { tolerance: 1e-5 },
  );
  expect(Math.abs(parameters.a.value - 2)).toBeLessThan(parameters.a.error);
  expect(Math.abs(goals.twice.value - 6)).toBeLessThan(goals.twice.error);
  expect(parameters.a.error).toBeLessThan(1e-4);
});

const load = (changes) =>
  square({
    equation: `integral(${LAPLACE}) = integral(2 * pi^2 * a * ${BUMP} * v)`,
    guess: { a: 1 },
    goals: { total: 'integral(u)' },
    ...changes,
  });

it('has the confidence intervals of a mean of repeated readings', () => {
  const readings = (sigma) => [1.9, 2, 2.1, 2.2].map((value) => ['at(u, [0.5, 0.5])', value, sigma]);
  const halfWidth = ({ confidence: [low, high] }) => (high - low) / 2;
  const [known, unknown] = [0.1, undefined].map((sigma) =>
    last(...load({ measurements: readings(sigma) }), { tolerance: 1e-5 }),
  );
  expect(halfWidth(known.parameters.a)).toBeCloseTo((1.959964 * 0.1) / 2, 5);
  expect(halfWidth(known.goals.total)).toBeCloseTo((1.959964 * 0.2) / PI ** 2, 5);
  expect(halfWidth(unknown.parameters.a)).toBeCloseTo((3.182446 * Math.sqrt(0.05 / 3)) / 2, 5);
  expect(last(...load({ measurements: readings().slice(0, 1) })).parameters.a.confidence).toBeNull();
});

it.each([{}, { weights: 'patch' }])('does not take a bound for final that only the mesh reaches, with %j', (method) => {
  const problem = load({
    fields: { u: { test: 'v', degree: 1 } },
    measurements: [['integral(u)', 4 / PI ** 2]],
    guess: { a: 0.5 },
    parameters: { a: { bounds: [0, 1.0001] } },
    goals: { a: 'a' },
  });
  for (const { goals } of calibrate(...problem, { tolerance: 1e-2, limits: { dofs: 1000 }, ...method }))
    expect(Math.abs(goals.a.value - 1)).toBeLessThan(goals.a.error);
});

describe('what cannot be fitted', () => {
  const middle = [
    ['at(u, [0.5, 0.5])', 0.1],
    ['at(u, [0.5, 0.3])', 0.08],
    ['at(u, [0.5, 0.2])', 0.07],
  ];
  const withEquation = (equation, guess = { a: 1, b: 1 }, measurements = middle) =>
    square({ equation, guess, measurements, cells: 3 });
  it.each([
    ['a product', `integral(a * b * ${LAPLACE}) = integral(v)`, /cannot tell a and b apart/],
    ['an unused parameter', `integral(a * ${LAPLACE}) = integral(v)`, /do not determine b/],
    ['one that symmetry hides', `integral(${LAPLACE}) = integral((a + b * (x - 0.5)) * v)`, /do not determine b/],
    [
      'two that symmetry joins',
      `integral(${LAPLACE}) = integral((a * x + b * (1 - x)) * v)`,
      /cannot tell a and b apart/,
    ],
    ['one that moves a jump', `integral(if(x < b / 2, a, 1) * ${LAPLACE}) = integral(v)`, /b moves a jump/],
  ])('names %s', (_, equation, message) => expect(() => last(...withEquation(equation))).toThrow(message));

  it('names the parameters of too few measurements', () => {
    expect(() => withEquation(`integral(a * ${LAPLACE}) = integral(b * v)`, undefined, middle.slice(0, 1))).toThrow(
      /fewer than the parameters to fit: a, b/,
    );
  });
  it('does not stop at a fold as if it were a minimum', () => {
    const problem = withEquation(`integral(${LAPLACE}) = integral(a * exp(u) * v)`, { a: 1 }, [
      ['a + at(u, [0.5, 0.5]) / 1000', 9],
    ]);
    expect(() => last(...problem)).toThrow(/found no minimum, and stopped at a = 6\.8/);
  });
  it('names a guess at which the equation cannot be solved', () => {
    expect(() => last(...withEquation(`integral(${LAPLACE}) = integral(log(a * x) * v)`, { a: -1 }))).toThrow(
      /cannot start from a = -1/,
    );
  });
});
