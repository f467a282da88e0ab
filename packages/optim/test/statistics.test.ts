import { expect, test } from 'vitest';
import { fit, identifiabilityOf, uncertaintyOf } from '../src/index.js';
import { chiSquareTail, twoSidedQuantile } from '../src/statistics/distributions.js';
import { modelOf, random, range } from './problems.js';

test.each([
  [0.95, Infinity, 1.959963985],
  [0.999, Infinity, 3.290526731],
  [0.5, Infinity, 0.67448975],
  [0.95, 1, Math.tan(0.475 * Math.PI)],
  [0.95, 2, 4.30265273],
  [0.95, 10, 2.228138852],
  [0.99, 5, 4.032142984],
  [0.95, 1000, 1.962339081],
])('the quantile at %d with %d degrees of freedom', (level, degrees, quantile) => {
  expect(twoSidedQuantile(level, degrees)).toBeCloseTo(quantile, 8);
});

test.each([
  [3.841459, 1, 0.05],
  [18.307038, 10, 0.05],
  [3.940299, 10, 0.95],
  [135.806723, 100, 0.01],
  [200, 2, Math.exp(-100)],
  [0, 3, 1],
])('chi-square exceeds %d with %d degrees of freedom', (value, degrees, chance) => {
  expect(chiSquareTail(value, degrees) / chance).toBeCloseTo(1, 5);
});

test.each([true, false])('intervals at 0.95 cover the truth in 1,000 data sets (sigmas given: %s)', (given) => {
  const { normal } = random(7);
  const times = range(6).map((i) => i / 2);
  const sigmas = times.map((t) => (given ? 0.01 * t : 0.02));
  const model = modelOf(([a, b]) => times.map((t) => [a, 1, -a * t].map((x) => x * Math.exp(-b * t))));
  const counts = [0, 0, 0, 0];
  for (let set = 0; set < 1000; set++) {
    const data = times.map((t, i) => 2 * Math.exp(-0.7 * t) + sigmas[i] * normal());
    const result = fit(model, { guess: [1, 1], data, sigmas: given ? sigmas : undefined });
    const { halfWidth, pValue } = uncertaintyOf({ ...result, sigmas: given ? sigmas : undefined });
    const [a, b] = result.parameters;
    expect(result.status).toBe('converged');
    counts[0] += +(Math.abs(a - 2) <= halfWidth([1, 0])!);
    counts[1] += +(Math.abs(b - 0.7) <= halfWidth([0, 1])!);
    counts[2] += +(Math.abs(a / b - 2 / 0.7) <= halfWidth([1 / b, -a / b ** 2])!);
    counts[3] += +(pValue! > 0.05);
  }
  for (const count of counts.slice(0, given ? 4 : 3)) expect(Math.abs(count - 950)).toBeLessThanOrEqual(20);
});

test('the covariance of a straight line is that of the textbook', () => {
  const line = {
    jacobian: [
      [1, 0],
      [1, 1],
      [1, 2],
    ],
    residuals: [1, -2, 1],
  };
  const near = (rows: number[][]) => rows.map((row) => row.map((x) => expect.closeTo(x, 12)));
  expect(uncertaintyOf(line)).toMatchObject({
    covariance: near([
      [5, -3],
      [-3, 3],
    ]),
    degreesOfFreedom: 1,
    pValue: null,
  });
  expect(uncertaintyOf({ ...line, sigmas: 3, fixed: [false, true] })).toMatchObject({
    covariance: near([
      [3, 0],
      [0, 0],
    ]),
    degreesOfFreedom: 2,
    pValue: expect.closeTo(Math.exp(-1 / 3), 12),
  });
  expect(uncertaintyOf({ jacobian: [[1, 1]], residuals: [0], sigmas: 1, regularisation: { weight: 1 } })).toMatchObject(
    {
      covariance: near([
        [2 / 3, -1 / 3],
        [-1 / 3, 2 / 3],
      ]),
      degreesOfFreedom: expect.closeTo(1 / 3, 12),
    },
  );
});

test('there is no interval without a spare measurement or sigmas, or for a singular Jacobian', () => {
  const square = { jacobian: [[2]], residuals: [0] };
  expect([uncertaintyOf(square).covariance, uncertaintyOf(square).halfWidth([1])]).toEqual([null, null]);
  expect(uncertaintyOf({ ...square, sigmas: 2 }).halfWidth([1])).toBeCloseTo(1.96, 3);
  expect(
    uncertaintyOf({
      jacobian: [
        [1, 2],
        [2, 4],
      ],
      residuals: [0, 0],
      sigmas: 1,
    }).covariance,
  ).toBeNull();
  expect(() => uncertaintyOf(square).halfWidth([1], 95)).toThrow('level must be a number between 0 and 1');
});

test('identifiability depends on the tolerance, and not on units', () => {
  const jacobian = [
    [1e-9, 1e9, 0],
    [1e-9, 1.00001e9, 0],
    [0, 0, 1e-17],
  ];
  expect(identifiabilityOf(jacobian)).toEqual({ rank: 3, groups: [] });
  expect(identifiabilityOf(jacobian, { rankTolerance: 1e-4, names: ['a', 'b', 'c'] }).groups).toEqual([['a', 'b']]);
  expect(identifiabilityOf(jacobian, { scales: [1e9, 1e-9, 1] }).groups).toEqual([['p3']]);
  expect(identifiabilityOf([[1, 2]]).reason).toContain('fewer measurements (1) than parameters (2)');
});
