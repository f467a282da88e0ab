import { expect, it } from 'vitest';
import { adaptBySplit } from '../src/index.js';
import { onSquare, SQUARE_INTEGRAL, take } from './problems.js';

const UNIT = { uniform: [0, 1] };

it('estimates the error of the surrogate point by point, and refines the larger part', () => {
  const cycles = take(adaptBySplit(onSquare({ define: { k: '1 + a' } }, { a: UNIT }, 1, 0.2)), 5);
  const { surrogate, mesh, degrees } = cycles[4];
  expect([mesh.cellCount > cycles[0].mesh.cellCount, degrees[0] > 1]).toEqual([true, true]);
  for (const a of [0.1, 0.5, 0.8]) {
    const [goal, error] = surrogate.evaluate([a]);
    expect(error / (SQUARE_INTEGRAL / (1 + a) - goal)).toBeCloseTo(1, 1);
  }
  cycles
    .slice(1)
    .forEach((cycle, k) =>
      expect(cycle.mesh !== cycles[k].mesh).toBe(cycles[k].norms.physical > cycles[k].norms.stochastic),
    );
});

it('finds no stochastic error in a solution that is linear in the parameter, also through Dirichlet data', () => {
  const problem = onSquare({ define: { f: 'a' }, dirichlet: { boundary: { u: 'a * sin(x)' } } }, { a: UNIT }, 1);
  const { norms } = adaptBySplit(problem).next().value;
  expect(norms.stochastic).toBeLessThan(1e-12 * norms.physical);
});

it('raises the degree of the parameter that matters', () => {
  const problem = onSquare({ define: { k: 'exp(a / 1000 + 2 * b)' } }, { a: UNIT, b: UNIT }, 3);
  expect(take(adaptBySplit(problem, { refine: 'parameters', parameters: 'anisotropic' }), 4)[3].degrees).toEqual([
    0, 3,
  ]);
});

it('halves only the boxes at a jump', () => {
  const problem = onSquare({ define: { f: 'if(a < 1 / 3, 1, 0)' } }, { a: UNIT }, 3);
  const last = take(adaptBySplit(problem, { refine: 'parameters', parameters: 'worst-boxes' }), 9)[8];
  expect(last.boxes).toBe(9);
  expect(Math.abs(last.value / SQUARE_INTEGRAL - 1 / 3)).toBeLessThan(2 ** -8);
});
