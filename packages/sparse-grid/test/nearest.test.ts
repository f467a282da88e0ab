import { expect, it } from 'vitest';
import { neighbourhoods } from '../src/internal.js';

it('gives each point the probability around it, also five deviations out', () => {
  const found = neighbourhoods(
    [{ lognormal: { mu: 0, sigma: 1 } }],
    [0, 2, 8].map((z) => [Math.exp(z)]),
  );
  // The normal distribution has 0.158655 beyond 1, and 2.8665e-7 beyond 5.
  [0.841345, 0.158655, 2.8665e-7].forEach((share, k) => expect(found[k].share / share).toBeCloseTo(1, 1));
  expect(found[2].radius).toBeCloseTo(8);
});
