import { expect, it } from 'vitest';
import { ALTERNATOR, run } from '../src/problems.js';

/** From continuous elements, within 0.01. */
const SUBJECT = { problem: async () => ALTERNATOR, exact: 3659.141 };

// On the third mesh Newton's method finds no u_h, and Kačanov's adjoint misjudges the first.
it.each([
  ['newton', 5000],
  ['kacanov', 1000],
] as const)('keeps the bar in saturating iron with %s', async (linearisation, dofs) => {
  const { cycles } = await run(SUBJECT, { refine: 'hp', linearisation }, 0.3, dofs);
  expect(cycles.at(-1).dofs).toBeGreaterThan(0.9 * dofs);
  for (const { goals } of cycles) expect(Math.abs(goals.energy.value - SUBJECT.exact)).toBeLessThan(goals.energy.error);
});
