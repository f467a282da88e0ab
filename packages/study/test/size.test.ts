import { describe, expect, it } from 'vitest';
import { check, ProblemError, solve, type Problem } from '../src/index.js';

// prettier-ignore
const [SQUARE, CUBE]: any[] = [{ rectangle: [[0, 0], [1, 1]] }, { box: [[0, 0, 0], [1, 1, 1]] }];
const WAVE: Problem = {
  mesh: { shape: SQUARE },
  fields: { u: { test: 'v' } },
  equation: 'integral(dot(grad(u), grad(v))) = integral(2 * pi^2 * sin(pi * x) * sin(pi * y) * v)',
  dirichlet: { boundary: { u: 0 } },
  goals: { total: 'integral(u)' },
};
const TOTAL = 4 / Math.PI ** 2;
const onGrid = (side: number, changes: Partial<Problem> = {}): Problem => ({
  ...WAVE,
  mesh: { shape: SQUARE, divisions: [side, side] },
  ...changes,
});

describe('the limit on memory', () => {
  it.each([
    { shape: SQUARE, divisions: [1500, 1500] },
    { shape: SQUARE, size: 0.0012 },
    { shape: CUBE, divisions: [90, 90, 90] },
    { shape: CUBE, size: 0.012 },
  ])('refuses a mesh before making it, case %#', async (mesh) => {
    const error = await check({ ...WAVE, mesh, limits: { memory: 4000 } }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ProblemError);
    expect(error.message).toMatch(/cells; the limit is \d+ for this equation and degree in 4 GB/);
    expect(error.place.path).toEqual(['mesh', mesh.size ? 'size' : 'divisions']);
  });

  it('refuses a mesh that would do without the estimate', async () => {
    const problem = onGrid(60, { limits: { memory: 40 } });
    await expect(solve(problem)).rejects.toThrow(/degree 3 on 7200 cells, with its error estimate, would need about/);
    expect((await solve({ ...problem, method: { estimator: 'none' } })).goals.total.value).toBeCloseTo(TOTAL, 8);
  });

  it('ends a run with the last answer that fits', async () => {
    const { status, reason, goals } = await solve({ ...WAVE, tolerance: 1e-12, limits: { memory: 8 } });
    expect([status, reason]).toEqual(['limit', expect.stringContaining('the limit of the memory')]);
    expect(Math.abs(goals.total.value - TOTAL)).toBeLessThan(goals.total.error!);
  });
});

describe('the degree that is left open', () => {
  const degreeOf = async (problem: Problem) => (await check(problem)).equation!.fields[0].degree;

  it('falls as the first mesh gets finer, unless the tolerance is tight', async () => {
    const problems = [onGrid(20), onGrid(100), onGrid(260), onGrid(130, { tolerance: 1e-10 })];
    expect(await Promise.all(problems.map(degreeOf))).toEqual([3, 2, 1, 3]);
  });

  it('is left alone if it is stated, or decides the answer', async () => {
    const stated = onGrid(130, { fields: { u: { test: 'v', degree: 3 } } });
    expect(await Promise.all([stated, onGrid(130, { method: { estimator: 'none' } })].map(degreeOf))).toEqual([3, 3]);
  });

  it('keeps the bar, also in a model', async () => {
    const { mesh, goals } = onGrid(80);
    const source = '2 * pi^2 * sin(pi * x) * sin(pi * y)';
    const model = { diffusion: { diffusivity: 1, source, conditions: { boundary: { value: 0 } } } };
    const result = await solve({ mesh, goals, model });
    expect([result.status, result.cycles[0].dofs]).toEqual(['converged', 161 ** 2]);
    expect(Math.abs(result.goals.total.value - TOTAL)).toBeLessThan(result.goals.total.error!);
  });
});

it('gives the same bits on two threads as on one', async () => {
  const problem = { ...WAVE, mesh: { shape: CUBE, divisions: [5, 5, 5] }, limits: { dofs: 6000 } };
  const [one, two] = [await solve(problem), await solve(problem, { threads: 2 })];
  expect(two.goals).toEqual(one.goals);
});
