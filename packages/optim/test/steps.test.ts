import { inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { dot, dotEach, norm } from '../src/dense.js';
import { broydenUpdate } from '../src/search/methods.js';
import { minimiseInBall } from '../src/search/subproblem.js';
import { random, range } from './problems.js';

test('the subproblem meets the conditions for a global minimum, in and near the hard case too', () => {
  const { uniform, normal } = random(1);
  for (const trial of range(3000)) {
    const values = range(1 + (trial % 5)).map(() => (uniform() < 0.1 ? 0 : normal() * 10 ** normal()));
    const lowest = Math.min(...values);
    const gradient = values.map((value) => normal() * (value === lowest ? [1, 0, 1e-14][trial % 3] : 1));
    const radius = 10 ** (2 * normal());
    const step = minimiseInBall(values, gradient, radius);
    const rest = step.map((entry, i) => values[i] * entry + gradient[i]);
    const multiplier = norm(step) < radius * (1 - 1e-12) ? 0 : -dot(rest, step) / radius ** 2;
    const slack = 1e-11 * (norm(values) + norm(gradient) / radius);
    expect(norm(step)).toBeLessThan(radius * (1 + 1e-12));
    expect(multiplier).toBeGreaterThanOrEqual(Math.max(0, -lowest) - slack);
    expect(norm(rest.map((entry, i) => entry + multiplier * step[i]))).toBeLessThanOrEqual(slack * radius);
  }
});

test('the Broyden class meets the secant equation, and ends in DFP, the dual of BFGS', () => {
  const matrix = [
    [2, 1, 0],
    [1, 3, 1],
    [0, 1, 4],
  ];
  const [s, y] = [
    [1, 2, -1],
    [3, 4, -2],
  ];
  for (const phi of [0, 0.3, 1])
    dotEach(broydenUpdate(matrix, s, y, phi), s).forEach((entry, j) => expect(entry).toBeCloseTo(y[j], 12));
  const dual = broydenUpdate(inverse(new Matrix(matrix)).to2DArray(), y, s, 0);
  const product = new Matrix(broydenUpdate(matrix, s, y, 1) as number[][]).mmul(new Matrix(dual as number[][]));
  expect(product.sub(Matrix.eye(3)).norm()).toBeLessThan(1e-12);
});
