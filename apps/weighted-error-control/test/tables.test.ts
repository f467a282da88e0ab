import { expect, it } from 'vitest';
import { flux, stressIntensity } from '../src/tables.js';

/** The size and the error on the last level of a run. */
function lastOf(rows: string[][], head: string) {
  const column = rows[0].indexOf(head);
  return rows
    .findLast((row) => row[column] !== '')!
    .slice(column, column + 2)
    .map(Number);
}

it('weights beat the energy estimator for the boundary flux', async () => {
  const rows = await flux(1500);
  const [weighted, energy] = ['weighted: ours', 'energy: ours'].map((head) => lastOf(rows, head));
  expect(Math.abs(weighted[0] * weighted[1])).toBeLessThan(0.7 * Math.abs(energy[0] * energy[1]));
});

it('gets the stress intensity factor to three digits', async () => {
  expect(Math.abs(lastOf(await stressIntensity(700), 'weighted: ours')[1])).toBeLessThan(5e-4);
});
