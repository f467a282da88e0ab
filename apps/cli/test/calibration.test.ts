import { expect, it } from 'vitest';
import { goalpost } from './support.js';

/** u = a + b x, so the fit is a straight line. */
const LINE = `mesh: { shape: { interval: [0, 1] } }
fields: { u: { test: v } }
parameters: { a: { guess: 0 }, b: { guess: 0 } }
equation: integral(dot(grad(u), grad(v))) = 0
dirichlet: { boundary: { u: a + b * x } }
measurements: [{ of: 'at(u, [x])', file: data.csv, sigma: 0.1 }]
`;
const run = (data: string) => goalpost(['run', 'p.yaml', '--json'], { 'p.yaml': LINE, 'data.csv': data });

it('fits a file of readings, with the interval of a linear regression', async () => {
  const { code, stdout } = await run('X;Value\n0,25;1,4\n0,5;2,1\n0,75;2,4\n');
  const { kind, parameters } = JSON.parse(stdout);
  const halfWidth = (1.959964 * 0.1) / Math.sqrt(0.125);
  expect([code, kind]).toEqual([0, 'calibration']);
  expect(parameters.b.value).toBeCloseTo(2, 9);
  expect(parameters.b.confidence).toEqual([expect.closeTo(2 - halfWidth, 6), expect.closeTo(2 + halfWidth, 6)]);
});

it('names parameters that cannot be told apart, and the line of a bad row', async () => {
  expect(await run('x,value\n0.5,2\n0.5,2.1\n')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/a and b apart/),
  });
  expect(await run('x,value\n0.5,2\n0.7,n/a\n')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/data\.csv:3/),
  });
});
