import { describe, expect, test } from 'vitest';
import { fit, type Method } from '../src/index.js';
import { modelOf, PROBLEMS } from './problems.js';

const METHODS: Method[] = ['gauss-newton', 'structured', 'newton', 'bfgs', { broyden: 0.5 }, 'dfp'];
const TOO_SLOW: Record<string, string[]> = {
  dfp: ['Powell badly scaled', 'Meyer', 'Wood'],
};

describe.each(Object.entries(PROBLEMS))('%s', (name, { rows, guess, squares, at }) => {
  test.each(METHODS.filter((method) => !TOO_SLOW[String(method)]?.includes(name)))('by %j', (method) => {
    for (const derivatives of [true, false]) {
      const { status, cost, parameters } = fit(modelOf(rows, derivatives), { guess, method });
      expect(status).toBe('converged');
      expect(Math.abs(2 * cost - squares)).toBeLessThan(1e-5 * squares + 1e-16);
      at?.forEach((x, j) => expect(Math.abs(parameters[j] - x)).toBeLessThan(1e-9 * x || 1e-7));
    }
  });
});

test('the default is fast on large residuals, where Gauss-Newton is slow', () => {
  const { rows, guess } = PROBLEMS['Brown-Dennis'];
  expect(fit(modelOf(rows), { guess }).iterations).toBeLessThan(50);
  expect(fit(modelOf(rows), { guess, method: 'gauss-newton' }).iterations).toBeGreaterThan(200);
  expect(fit(modelOf(rows), { guess, mostIterations: 3 })).toMatchObject({ status: 'limit', iterations: 3 });
});

test('Gauss-Newton converges linearly at the rate of the theory, and Newton quadratically', () => {
  // Fletcher's example has its minimum at 0, where the Gauss-Newton iteration contracts by c.
  const c = 0.5;
  const model = ([x]: readonly number[]) => ({
    values: [x + 1, c * x * x + x - 1],
    jacobian: () => [[1], [2 * c * x + 1]],
    curvature: (weights: readonly number[]) => [[2 * c * weights[1]]],
  });
  const errorsBy = (method: Method) => {
    const errors: number[] = [];
    fit(model, { guess: [0.1], method, onIteration: ({ parameters }) => errors.push(parameters[0]) });
    return errors;
  };
  const [linear, quadratic] = [errorsBy('gauss-newton'), errorsBy('newton')];
  expect(linear[12] / linear[11]).toBeCloseTo(c, 3);
  expect(quadratic[2] / quadratic[1] ** 2).toBeCloseTo((3 * c) / (2 - 2 * c), 2);
});

test('runs unscaled from a given radius to a given gradient', () => {
  const path: number[][] = [];
  const { status, iterations, parameters } = fit((q) => [1e3 * q[0], 1e3 * q[1]], {
    guess: [0, 0],
    data: [6e3, 8e3],
    scales: [1, 1],
    radius: 1,
    gradientTolerance: 4e6,
    onIteration: (step) => path.push(step.parameters),
  });
  expect(path.map((q) => +Math.hypot(...q).toFixed(6))).toEqual([1, 3, 7]);
  expect([status, iterations, parameters]).toEqual(['converged', 3, path[2]]);
});
