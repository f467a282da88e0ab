import type { ProblemDefinition } from '@x/fem';
import type { Geometry } from '@x/mesh';
import { describe, expect, it } from 'vitest';
import type { AdaptOptions } from '../src/index.js';
import { cyclesOf, L_SHAPE, L_SHAPE_INTEGRAL, poisson, slope, SQUARE } from './support.js';

describe('on the L-shape', () => {
  // Degree 3 is still catching up on the corner, and so falls faster, when the reference runs out of digits.
  it.each([
    [1, 2e-7, 1.1],
    [2, 1e-10, 1.1],
    [3, 1e-12, 1.25],
  ])('adaptivity restores the optimal rate of degree %i', (degree, tolerance, most) => {
    const cycles = cyclesOf(poisson(degree), L_SHAPE, { tolerance });
    const overOptimal = slope(cycles.slice(-3), L_SHAPE_INTEGRAL) / -degree;
    expect(cycles.at(-1)!.status).toBe('converged');
    expect(overOptimal).toBeGreaterThan(0.9);
    expect(overOptimal).toBeLessThan(most);
    for (const { goals } of cycles) {
      expect(Math.abs(goals.goal.value - L_SHAPE_INTEGRAL)).toBeLessThan(goals.goal.error + 5e-12);
    }
  });

  it('uniform refinement stays at the rate 2/3, and ends at the limit with a bar that holds', () => {
    const cycles = cyclesOf(poisson(2), L_SHAPE, { tolerance: 1e-9, refine: 'uniform', limits: { dofs: 12_000 } });
    const { status, reason, dofs, goals } = cycles.at(-1)!;
    expect(slope(cycles.slice(-3), L_SHAPE_INTEGRAL)).toBeCloseTo(-2 / 3, 1);
    expect([status, dofs <= 12_000]).toEqual(['limit', true]);
    expect(reason).toMatch(/12000 unknowns/);
    expect(Math.abs(goals.goal.value - L_SHAPE_INTEGRAL)).toBeLessThan(goals.goal.error);
  });
});

describe.each([
  [1, 1e-6],
  [2, 1e-8],
  [3, 1e-10],
])('with degree %i the effectivity on fine meshes is within 0.9 to 1.1', (degree, tolerance) => {
  const manufactured = (operator: string, exact: string, goal: string) => {
    const [flux, source] = operator.split(';');
    const of = (text: string) => text.replace(/\bu\b/g, 'exact');
    return poisson(degree, {
      define: { exact, f: `-div(${of(flux)}) + ${of(source)}` },
      equation: `integral(dot(${flux}, grad(v)) + (${source}) * v) = integral(f * v)`,
      dirichlet: { boundary: { u: 'exact' } },
      goals: { goal },
    });
  };
  const sines = 'sin(pi * x) * sin(pi * y)';

  it.each([
    ['convection', manufactured('grad(u); 3 * grad(u)[0]', sines, 'integral(exact * u)'), 1 / 4],
    ['a nonlinear equation and goal', manufactured('(1 + u^2) * grad(u); u^3', sines, 'integral(u^2)'), 1 / 4],
    [
      'curved Dirichlet data',
      manufactured('grad(u); 0', 'exp(2 * x) * cos(2 * y)', 'integral(norm(grad(u))^2) / 50'),
      Math.expm1(4) / 50,
    ],
  ])('for %s', (_, definition, exact) => {
    const { value, discrete, estimate, parts } = cyclesOf(definition, SQUARE, { tolerance }).at(-1)!.goals.goal;
    // The residuals alone, without the remainder that closes the gap to the enriched solution.
    expect(Math.abs(parts.space / (exact - discrete) - 1)).toBeLessThan(0.1);
    expect(parts.space + parts.iteration + parts.linearisation).toBeCloseTo(estimate, 15);
    expect(discrete + estimate).toBeCloseTo(value, 15);
  });
});

it('refines where the goal needs it', () => {
  const { mesh } = cyclesOf(poisson(2, { goals: { goal: 'at(grad(u), [0.2, 0.3])[0]' } }), SQUARE, {
    tolerance: 1e-6,
  }).at(-1)!;
  const verticesNear = (x: number, y: number) =>
    mesh.vertices.filter((value, k, all) => k % 2 === 0 && Math.hypot(value - x, all[k + 1] - y) < 0.1).length;
  expect(verticesNear(0.2, 0.3)).toBeGreaterThan(5 * verticesNear(0.8, 0.7));
});

it('gives each goal its own tolerance', () => {
  const goals = { rough: 'at(u, [0.5, 0.5])', fine: '1000 * integral(u)' };
  const last = cyclesOf(poisson(3, { goals }), L_SHAPE, {
    tolerance: 1e-3,
    tolerances: { fine: { relative: 1e-8 } },
  }).at(-1)!;
  expect(last.status).toBe('converged');
  expect(last.goals.fine.error).toBeLessThan(1e-8 * 1000 * L_SHAPE_INTEGRAL);
  expect(last.goals.fine.error).toBeGreaterThan(1e-8);
  expect(last.fields().goals.fine.indicators).toHaveLength(last.mesh.cellCount);
});

describe('what cannot be met ends as a limit', () => {
  it.each<[string, ProblemDefinition, Geometry, AdaptOptions, RegExp]>([
    [
      'a tolerance below rounding',
      poisson(2, { dirichlet: { boundary: { u: '-x^2 / 2' } } }),
      SQUARE,
      { tolerance: 1e-18 },
      /rounding/,
    ],
    [
      'a share of zero',
      poisson(2, { dirichlet: { boundary: { u: '-x^2 / 2' } }, goals: { goal: 'integral(u + x^2 / 2)' } }),
      SQUARE,
      {},
      /absolute tolerance/,
    ],
    ['no time', poisson(2), L_SHAPE, { tolerance: 1e-9, limits: { seconds: 1e-9 } }, /seconds/],
    [
      'the value under a point load',
      poisson(2, {
        equation: 'integral(dot(grad(u), grad(v))) = at(v, [1, 1]) ',
        dirichlet: { left: { u: 0 } },
        boundaries: { left: 'x == 0' },
        goals: { goal: 'at(u, [1, 1])' },
      }),
      SQUARE,
      { tolerance: { relative: 0.5 } },
      /infinite/,
    ],
    [
      'the gradient in a re-entrant corner',
      poisson(2, { goals: { goal: 'at(grad(u), [0, 0])[0]' } }),
      L_SHAPE,
      { tolerance: { relative: 0.5 } },
      /infinite/,
    ],
  ])('%s', (_, definition, geometry, options, reason) => {
    const last = cyclesOf(definition, geometry, options).at(-1)!;
    expect(last.status).toBe('limit');
    expect(last.reason).toMatch(reason);
  });
});
