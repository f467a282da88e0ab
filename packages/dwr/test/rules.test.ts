import fc from 'fast-check';
import { expect, it } from 'vitest';
import { errorBar } from '../src/estimate/error-bar.js';
import { dorflerThreshold, THRESHOLDS } from '../src/steer/marking.js';

it('marks the fewest cells that hold the bulk', () => {
  const indicators = fc.uniqueArray(fc.integer({ min: 1, max: 1e6 }), { minLength: 1 });
  const property = fc.property(indicators, fc.integer({ min: 1, max: 63 }), (values, share) => {
    const threshold = dorflerThreshold(Float64Array.from(values), share / 64, 0);
    const sum = (list: number[]) => list.reduce((a, b) => a + b, 0);
    expect(sum(values.filter((value) => value >= threshold))).toBeGreaterThanOrEqual((share / 64) * sum(values));
    expect(sum(values.filter((value) => value > threshold))).toBeLessThan((share / 64) * sum(values));
  });
  fc.assert(property, { seed: 4 });
});

it('marks a fixed share of the cells with their ties, or those above the mean', () => {
  const indicators = Float64Array.of(1, 9, 2, 7 - 1e-14, 3, 7, 0, 0, 1, 1);
  const marked = (threshold: number) => indicators.filter((value) => value >= threshold).length;
  expect([0.1, 0.2, 1].map((share) => marked(THRESHOLDS['fixed-rate'](indicators, share)))).toEqual([1, 3, 8]);
  expect(marked(THRESHOLDS.equilibration(indicators))).toBe(3);
});

it('widens the bar when the value moves more than the indicators allow', () => {
  // The true error is 1, then 0.1, while the indicators claim a hundredth of that.
  const bar = errorBar([1, 0.1].map((error) => ({ value: 5 + error, size: error / 100, noise: 0 })));
  expect(bar.confirmed).toBe(true);
  expect(bar.error).toBeGreaterThan(0.1);
});

it('does not confirm a bar while the indicators stand still', () => {
  expect(errorBar([1, 2, 3].map((value) => ({ value, size: 0.01, noise: 0 }))).confirmed).toBe(false);
});
