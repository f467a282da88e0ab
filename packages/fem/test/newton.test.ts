import { refine } from '@x/mesh';
import { describe, expect, it } from 'vitest';
import { Discretisation, solveDiscrete, SolveError, type ProblemDefinition } from '../src/index.js';
import { DISC, discretise, goalsOf, POISSON } from './support.js';

const centre = { centre: 'at(u, [0, 0])' };
const withFlux = (k: string, f: string) => `integral(${k} * dot(grad(u), grad(v))) = integral(${f} * v)`;

describe('from the default first guess', () => {
  it.each([
    ['a Jacobian of 1e-20 at zero', withFlux('(1e-20 + norm(grad(u))^2)', '2'), 0, 0.75, 2],
    ['a coefficient that is undefined at zero', withFlux('1 / u', '4'), 1, Math.E, 4],
    ['a steep nonlinearity', withFlux('exp(u)', '400'), 0, Math.log(101), 1],
  ])('copes with %s', (_, equation, rim, exact, digits) => {
    const goals = goalsOf(
      { ...POISSON, equation, dirichlet: { boundary: { u: rim } }, goals: centre },
      { ...DISC, size: 0.15 },
    );
    expect(goals.centre).toBeCloseTo(exact, digits);
  });

  it('reaches the driven cavity at Reynolds number 1000', () => {
    const { speed } = goalsOf(
      {
        boundaries: { lid: 'y == 1' },
        fields: { u: { test: 'v', components: 2, degree: 2 }, p: { test: 'q', zeroMean: true } },
        equation: 'integral(inner(grad(u), grad(v)) / 1000 + dot(grad(u) * u, v) - p * div(v) + q * div(u)) = 0',
        dirichlet: { boundary: { u: 0 }, lid: { u: ['if(0 < x < 1, 1, 0)', 0] } },
        goals: { speed: 'at(u, [0.5, 0.1719])[0]' },
      },
      {
        shape: {
          rectangle: [
            [0, 0],
            [1, 1],
          ],
        },
        divisions: [20, 20],
      },
    );
    // Botella and Peyret (1998) give -0.3886.
    expect(speed).toBeCloseTo(-0.3886, 1);
  });
});

it('needs fewer factorisations from the solution on the last mesh', () => {
  const coarse = discretise({ ...POISSON, equation: withFlux('exp(u)', '40') }, DISC);
  const refinement = refine(coarse.mesh, new Uint8Array(coarse.mesh.cellCount).fill(2));
  const fine = new Discretisation(coarse.problem, refinement.mesh);
  const state = fine.interpolate(coarse, solveDiscrete(coarse).state, refinement);
  expect(solveDiscrete(fine, { state }).factorisations).toBeLessThan(solveDiscrete(fine).factorisations);
});

describe('a problem that cannot be solved names its cause', () => {
  const stokes = (velocity: number, pressure: number, zeroMean = false): ProblemDefinition => ({
    fields: { u: { test: 'v', components: 2, degree: velocity }, p: { test: 'q', degree: pressure, zeroMean } },
    equation: 'integral(inner(grad(u), grad(v)) - p * div(v) - q * div(u)) = integral(y * v[0])',
    dirichlet: { boundary: { u: 0 } },
  });

  it.each<[string, ProblemDefinition, RegExp]>([
    ['no Dirichlet data', { ...POISSON, dirichlet: {} }, /no Dirichlet data.*zeroMean/s],
    ['a free pressure', stokes(3, 2), /pressure "p".*up to a constant.*zeroMean/s],
    ['an unstable pair', stokes(2, 2, true), /unstable element pair/],
    [
      'a net inflow',
      { ...stokes(2, 1, true), dirichlet: { boundary: { u: ['0.01 * x', 0] } } },
      /out of balance by 0.0314/,
    ],
    [
      'a net source',
      { ...POISSON, fields: { u: { test: 'v', zeroMean: true } }, dirichlet: {} },
      /out of balance by 3.14/,
    ],
    ['a vanishing coefficient', { ...POISSON, equation: withFlux('max(x, 0)', '1') }, /vanishes/],
    ['no solution', { ...POISSON, equation: withFlux('1', '4 * exp(u)') }, /diverged.*no stationary solution/],
    [
      'NaN in a source',
      { ...POISSON, define: { f: '1 + sqrt(x)' }, equation: withFlux('1', 'f') },
      /NaN.*sqrt of -.*define\.f/,
    ],
    ['NaN in Dirichlet data', { ...POISSON, dirichlet: { boundary: { u: 'log(y)' } } }, /Dirichlet value.*log of/],
    ['a goal that divides by zero', { ...POISSON, goals: { bad: '1 / integral(0 * u)' } }, /"bad".*division by zero/],
  ])('%s', (_, definition, cause) => {
    expect.assertions(2);
    try {
      goalsOf(definition, DISC);
    } catch (error: any) {
      expect(error).toBeInstanceOf(SolveError);
      expect(`${error.message} ${error.suggestion}`).toMatch(cause);
    }
  });
});

it('factorises again when a released Jacobian is asked to solve', () => {
  const { jacobian, state } = solveDiscrete(discretise(POISSON, DISC));
  const before = jacobian.solve(state);
  jacobian.release();
  expect(jacobian.solve(state)).toEqual(before);
});
