import fc from 'fast-check';
import { expect, it } from 'vitest';
import { withErrorBar } from '../src/numbers.js';

it('shows the digits that hold', () => {
  expect(withErrorBar(5.57953521, 3.84e-6)).toEqual(['5.5795352', '3.9e-6']);
  expect(withErrorBar(123456789, 2100)).toEqual(['1.234568e+8', '2.2e+3']);
});

it('prints an interval that holds the computed one and is hardly wider', () => {
  const mantissa = fc.integer({ min: 1, max: 1e9 }).map((digits) => 1 + digits / 1.2e8);
  const property = fc.property(
    mantissa,
    mantissa,
    fc.integer({ min: -30, max: 30 }),
    fc.integer({ min: -3, max: 9 }),
    (a, b, scale, gap) => {
      const [value, error] = [-a * 10 ** scale, b * 10 ** (scale - gap)];
      const [shown, bar] = withErrorBar(value, error).map(Number);
      expect(Math.abs(shown - value) + error).toBeLessThanOrEqual(bar * (1 + 1e-6));
      expect(bar).toBeLessThan(1.2 * error);
    },
  );
  fc.assert(property, { seed: 5, numRuns: 2000 });
});
