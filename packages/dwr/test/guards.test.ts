import type { ProblemDefinition } from '@x/fem';
import { gridMesh } from '@x/mesh';
import { expect, it } from 'vitest';
import { cyclesOf, poisson } from './support.js';

const intervals = (count: number) => gridMesh('interval', [0], [1], [count]);
const rod = (degree: number, changes: Partial<ProblemDefinition>) =>
  poisson(degree, { dimension: 1, boundaries: { left: 'x == 0', right: 'x == 1' }, ...changes });

it.each([1, 2, 3, 4])('degree %i sees the error of a solution that is even on its one cell', (degree) => {
  const definition = rod(degree, { equation: 'integral(dot(grad(u), grad(v)) + 400 * u * v) = integral(400 * v)' });
  for (const { goals } of cyclesOf(definition, intervals(1), { tolerance: 1e-6 })) {
    expect(Math.abs(goals.goal.value - 1 + Math.tanh(10) / 10)).toBeLessThan(goals.goal.error);
  }
});

it.each([4, 2000])('does not believe a small wall flux from %i cells that miss its layer', (count) => {
  const definition = rod(3, {
    equation: 'integral(1e-24 * dot(grad(u), grad(v)) + u * v) = 0',
    dirichlet: { left: { u: 1 } },
    goals: { goal: '-1e-12 * integral(grad(u)[0], left)' },
  });
  const { status, goals } = cyclesOf(definition, intervals(count), { tolerance: 1e-2 }).at(-1)!;
  expect(status).toBe('converged');
  expect(Math.abs(goals.goal.value - 1)).toBeLessThan(goals.goal.error);
});

it('puts a vertex on a jump that no formula gives away', () => {
  const definition = rod(2, {
    equation: 'integral(if(exp(x) < exp(0.2505), 1e-3, 1) * dot(grad(u), grad(v))) = 0',
    dirichlet: { left: { u: 0 }, right: { u: 1 } },
    goals: { goal: 'reaction(u, right)' },
  });
  const [first] = cyclesOf(definition, intervals(4), { tolerance: 1e-9 });
  expect(first.goals.goal.value).toBeCloseTo(1 / (250.5 + 0.7495), 12);
});

it('keeps the last result when the cells at a pole get too small', () => {
  const definition = rod(3, {
    equation: 'integral(dot(grad(u), grad(v))) = integral(v / sqrt(x))',
    dirichlet: { right: { u: 0 } },
    goals: { goal: 'at(u, [0])' },
  });
  const { status, goals } = cyclesOf(definition, intervals(8), { tolerance: 1e-10 }).at(-1)!;
  expect(status).toBe('limit');
  expect(Math.abs(goals.goal.value - 4 / 3)).toBeLessThan(goals.goal.error);
  expect(goals.goal.error).toBeLessThan(1e-3);
});
