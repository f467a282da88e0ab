import { describe, expect, it } from 'vitest';
import { fieldsToVtu, solve, type Problem } from '../src/index.js';

const SQUARE = {
  shape: {
    rectangle: [
      [0, 0],
      [1, 1],
    ],
  },
};
const DIFFUSION = 'integral(dot(grad(u), grad(v)))';

/** The solution is e, and its integral is 2 (e − 1) / π. */
function smooth(more: object = {}, degree = 2): Problem {
  return {
    mesh: SQUARE,
    fields: { u: { test: 'v', degree } },
    define: { e: 'exp(x) * sin(pi * y)' },
    equation: `${DIFFUSION} = integral(-div(grad(e)) * v)`,
    dirichlet: { boundary: { u: 'e' } },
    goals: { total: 'integral(u)' },
    method: { galerkin: 'discontinuous' },
    ...more,
  };
}
const TOTAL = (2 * (Math.E - 1)) / Math.PI;

const NONLINEAR = {
  define: { e: 'exp(x) * sin(pi * y)' },
  equation: 'integral((1 + u^2) * dot(grad(u), grad(v))) = integral(-div((1 + e^2) * grad(e)) * v)',
};

async function expectWithinBar(problem, tolerance, exact = TOTAL) {
  const result = await solve(problem, { tolerance });
  expect(result.status).toBe('converged');
  for (const { goals } of result.cycles)
    expect(Math.abs(goals.total.value - exact)).toBeLessThanOrEqual(goals.total.error);
  return result;
}

/** In the cell size, between the last two of some uniform meshes. */
async function orderOf(problem, exact) {
  const { cycles } = await solve(
    { ...problem, method: { ...problem.method, refine: 'uniform' }, limits: { dofs: 10000 } },
    { tolerance: 1e-13 },
  );
  const [coarse, fine] = cycles.slice(-2).map(({ dofs, goals }) => [dofs, Math.abs(goals.total.discrete - exact)]);
  return (2 * Math.log(coarse[1] / fine[1])) / Math.log(fine[0] / coarse[0]);
}

describe('adjoint consistency doubles the order of a goal', () => {
  it.each([
    ['a mean', {}, TOTAL],
    ['a mean on quadrilaterals', { method: { galerkin: 'discontinuous', cells: 'quadrilaterals' } }, TOTAL],
    ['a mean under a nonlinear law', NONLINEAR, TOTAL],
    [
      'a weighted flux',
      { goals: { total: 'integral(x^4 * dot(grad(u), n), boundary)' } },
      (2 * Math.E) / Math.PI - 2 * Math.PI * (9 * Math.E - 24),
    ],
    ['a goal in the gradient', { goals: { total: 'integral(x * grad(u)[0])' } }, 2 / Math.PI],
  ])('for %s', async (_, more, exact) => {
    expect(await orderOf(smooth(more), exact)).toBeGreaterThan(3.5);
  });
});

it.each(['h', 'hp', 'anisotropic-h', 'anisotropic-hp'])('holds the bar with refine: %s', async (refine) => {
  const { cycles } = await expectWithinBar(smooth({ method: { galerkin: 'discontinuous', refine } }), 1e-8);
  expect(cycles.at(-1).degrees[1] > 2).toBe(refine.endsWith('hp'));
});

it.each([
  { linearisation: 'kacanov' },
  { linearisation: 'zarantonello' },
  { solver: 'gmres' },
  { solver: 'bicg', linearisation: 'kacanov' },
  { weights: 'patch' },
])('holds the bar under a nonlinear law with %o', async (choice) => {
  const { goals, cycles } = await expectWithinBar(smooth({ ...NONLINEAR, method: { refine: 'hp', ...choice } }), 1e-4);
  const { primal, adjoint, iteration, remainder } = goals.total.split;
  expect(primal + adjoint + iteration + remainder).toBeCloseTo(goals.total.estimate, 12);
  expect(cycles.at(-1).linearIterations > 0).toBe('solver' in choice);
});

it("counts the error that Kačanov's method leaves near a fold", async () => {
  // Bratu's problem: θ = √(2λ) cosh(θ / 4), and the slope at each end is θ tanh(θ / 4).
  let theta = 0;
  for (let step = 0; step < 500; step++) theta = Math.sqrt(6.8) * Math.cosh(theta / 4);
  const problem = smooth(
    {
      mesh: {
        shape: {
          rectangle: [
            [0, 0],
            [1, 0.3],
          ],
        },
        boundaries: { ends: 'x == 0 or x == 1' },
      },
      equation: `${DIFFUSION} = integral(3.4 * exp(u) * v)`,
      dirichlet: { ends: { u: 0 } },
      goals: { peak: 'at(u, [0.5, 0.1])', total: '-reaction(u, ends)' },
      method: { refine: 'hp', linearisation: 'kacanov' },
    },
    3,
  );
  await expectWithinBar(problem, 1e-8, 0.6 * theta * Math.tanh(theta / 4));
});

it('upwinds pure transport', async () => {
  const problem = smooth({
    mesh: { ...SQUARE, boundaries: { inflow: 'x == 0 or y == 0' } },
    equation: 'integral((dot([2, 1], grad(u)) + u) * v) = integral((dot([2, 1], grad(e)) + e) * v)',
    dirichlet: { inflow: { u: 'e' } },
  });
  await expectWithinBar(problem, 1e-7);
});

it("takes the user's own terms on faces, and with them discontinuous elements", async () => {
  const onFaces = '40 / h * jump(u) * jump(v) - dot(avg(grad(u)), n) * jump(v) - dot(avg(grad(v)), n) * jump(u)';
  const equation = `${DIFFUSION} + integral(${onFaces}, faces) = integral(-div(grad(e)) * v)`;
  const { cycles } = await expectWithinBar(smooth({ equation, method: {} }), 1e-6);
  expect(cycles[0].degrees).toEqual([2, 2]);
});

it('solves once without an estimator, and writes the degrees for ParaView', async () => {
  let fields;
  const { goals, cycles } = await solve(smooth({ method: { galerkin: 'discontinuous', estimator: 'none' } }, 4), {
    onCycle: (progress) => (fields = progress.fields()),
  });
  expect(cycles).toHaveLength(1);
  expect(goals.total.value).toBeCloseTo(TOTAL, 6);
  expect(fieldsToVtu(fields)).toContain('Name="degree"');
});

it.each([
  [{ method: { galerkin: 'continuous', refine: 'hp' } }, /"refine: hp" needs discontinuous elements/],
  [{ method: { refine: 'hp', localisation: 'cells' } }, /needs continuous elements/],
  [{ method: { refine: 'anisotropic-h', cells: 'quadrilaterals' } }, /Only triangles can be stretched/],
  [{ goals: { total: 'integral(div(grad(u)))' } }, /no second derivatives/],
  [{ goals: { total: 'integral(jump(u))' } }, /only between two cells/],
])('refuses %o', async (more, message) => {
  await expect(solve(smooth(more), { tolerance: 1e-3 })).rejects.toThrow(message);
});
