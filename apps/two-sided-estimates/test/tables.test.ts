import { expect, it } from 'vitest';
import { table1 } from '../src/cone-tip.js';
import { combinedGoal } from '../src/four-goals.js';

it("reproduces the paper's first two levels, whose meshes are the same", async () => {
  const [, ...rows] = await table1(30);
  const figures = rows.map((row) => row.slice(1, 8).map(Number));
  for (const k of [0, 2]) expect(figures[k + 1]).toEqual(figures[k].map((printed) => expect.closeTo(printed, 2)));
});

it('estimates the combined error well by both residuals, and badly by the primal one alone', async () => {
  const rows = await combinedGoal(1000, 'h');
  const last = (head: string) => Number(rows.at(-1)![rows[0].indexOf(head)]);
  expect(Math.abs(last('I_eff') - 1)).toBeLessThan(0.2);
  expect(Math.abs(last('primal only') - 1)).toBeGreaterThan(0.4);
});
