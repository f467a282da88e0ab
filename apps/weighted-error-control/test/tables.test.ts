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

it.each([
  ['the boundary flux', flux],
  ['the stress intensity factor', stressIntensity],
])('weights beat the energy estimator for %s', async (_, table) => {
  const rows = await table(1500);
  const [weighted, energy] = ['weighted: ours', 'energy: ours'].map((head) => lastOf(rows, head));
  expect(weighted[0] * weighted[1]).toBeLessThan(0.7 * energy[0] * energy[1]);
});
