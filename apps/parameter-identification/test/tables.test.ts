import { expect, it } from 'vitest';
import { secondExample } from '../src/examples.js';
import { orderTable } from '../src/order.js';

it('has the errors of Table 3.5.1 to 1%', async () => {
  const rows = (await orderTable(3)).filter(([data]) => data === 'exact');
  expect(rows).toHaveLength(3);
  for (const row of rows) for (const column of [2, 5]) expect(row[column] / row[column + 2]).toBeCloseTo(1, 1.7);
});

it('needs the full estimator only where the residual is large', async () => {
  const rows = (await secondExample(1100)).filter(([, nodes]) => nodes === '1089');
  const [small, large] = rows.map((row) => [row[4], row[6]].map((effectivity) => Math.abs(effectivity - 1)));
  expect(Math.max(...small, large[0])).toBeLessThan(0.1);
  expect(large[1]).toBeGreaterThan(0.3);
});
