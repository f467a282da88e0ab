import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { solve } from '../src/index.js';

const rod = (changes) => ({
  mesh: { shape: { interval: [0, 1] } },
  fields: { u: { test: 'v', degree: 1 } },
  parameters: { a: { uniform: [1, 2] } },
  equation: 'integral(k * dot(grad(u), grad(v))) = integral(exp(x) * v)',
  dirichlet: { boundary: { u: 0 } },
  goals: { total: 'integral(u)' },
  tolerance: 1e-6,
  ...changes,
  define: { k: 'a', ...changes.define },
});
const TOTAL = (3 - Math.E) / 2;

it.each([{}, { mesh: 'per-sample' }, { levels: 2 }, { surrogate: 'piecewise' }])(
  'holds both parts in one bar with %j',
  async (method) => {
    const { status, goals } = await solve(rod({ method, tolerance: 1e-4 }));
    const { value, error, discrete, parts } = goals.total;
    expect(status).toBe('converged');
    expect(Math.abs(value - Math.log(2) * TOTAL)).toBeLessThan(error);
    expect(parts.space).toBeGreaterThan(0);
    expect(discrete + parts.space + parts.stochastic).toBeCloseTo(value, 14);
  },
);

it.each([
  ['a coefficient', {}, true],
  ['a jump in a parameter', { define: { k: 'if(a < 1.5, 1, 2)' }, tolerance: 0.1 }, true],
  ['a moving jump', { define: { k: 'if(x < a / 3, 1, 2)' } }, false],
  ['a moving point', { goals: { total: 'at(u, [a / 3])' } }, false],
  ['a random length', { mesh: { shape: { interval: [0, 'a'] } } }, false],
  ['a moving narrow peak', { define: { k: '1 + exp(-1e6 * (x - a / 3)^2)' } }, false],
])('knows whether one mesh suits %s', async (_, changes, isShared) => {
  const { cycles } = await solve(rod({ tolerance: 1e-3, ...changes }));
  expect(cycles.at(-1).cells !== undefined).toBe(isShared);
});

const ODD = 'integral((x - 0.5) * u)';
const evenRod = (changes) =>
  rod({ equation: 'integral(k * dot(grad(u), grad(v))) = integral(cos(x - 0.5) * v)', tolerance: '1%', ...changes });

it('asks for an absolute tolerance on a goal that is zero in time, and still meets that of another', async () => {
  const { status, reason, goals } = await solve(
    evenRod({
      time: { end: 0.1 },
      equation: 'integral(dt(u) * v + k * dot(grad(u), grad(v))) = 0',
      initial: { u: 'sin(pi * x)' },
      goals: { heat: 'atEnd(integral(u))', odd: `atEnd(${ODD})` },
    }),
  );
  expect([status, reason]).toEqual(['limit', expect.stringContaining('odd may be zero')]);
  expect(Math.abs(goals.odd.value)).toBeLessThan(goals.odd.error);
  const decay = Math.PI ** 2 / 10;
  const heat = ((2 / Math.PI) * (Math.exp(-decay) - Math.exp(-2 * decay))) / decay;
  expect(Math.abs(goals.heat.value - heat)).toBeLessThan(goals.heat.error);
  expect(goals.heat.error).toBeLessThan(0.01 * heat);
});

it.each([
  ['tiny', `${ODD} + 1e-7 * a`, 1.5e-7],
  ['zero at the centre alone', `${ODD} + (a - 1.5)^2`, 1 / 12],
])('does not take a goal that is %s for zero', async (_, odd, mean) => {
  const { status, goals } = await solve(evenRod({ goals: { odd }, method: { mesh: 'per-sample' } }));
  expect(status).toBe('converged');
  expect(Math.abs(goals.odd.value - mean)).toBeLessThan(goals.odd.error);
  expect(goals.odd.error).toBeLessThan(0.01 * mean);
});

it('says why a mesh cannot be shared', async () => {
  await expect(solve(rod({ goals: { total: 'at(u, [a / 3])' }, method: { mesh: 'shared' } }))).rejects.toThrow(
    /moves with the parameters/,
  );
});

it.each(['shared', 'per-sample'])(
  'names the values at which a coefficient turns negative, with a %s mesh',
  async (mesh) => {
    const problem = rod({ define: { k: '1.9 - a * x' }, method: { mesh } });
    await expect(solve(problem)).rejects.toThrow(/sample a = (2|1\.9\d*) failed.*turns negative.*near \(0\.9/);
  },
);

it('names a sample that diverges', async () => {
  const problem = rod({ equation: 'integral(dot(grad(u), grad(v))) = integral(2 * a * exp(u) * v)' });
  await expect(solve(problem)).rejects.toThrow(/sample a = (2|1\.[789]\d*) failed.*diverged/);
});

it('ends as a limit with the reason if the response jumps, and converges by splitting', async () => {
  const problem = rod({ define: { k: 'if(a < 1.3, 1, 2)' }, limits: { samples: 1000 } });
  expect(await solve(problem)).toMatchObject({ status: 'limit', reason: expect.stringContaining('not smooth') });
  const { status, goals } = await solve({ ...problem, method: { surrogate: 'piecewise' } });
  expect(status).toBe('converged');
  expect(Math.abs(goals.total.value - 0.65 * TOTAL)).toBeLessThan(goals.total.error);
});

it('refines the mesh for a probability', async () => {
  const probabilities = { high: { of: `total > ${TOTAL / 1.25}`, tolerance: 1e-4 } };
  const result = await solve(rod({ probabilities, tolerance: 1e-2 }));
  expect(result.status).toBe('converged');
  expect(Math.abs(result.probabilities.high.value - 0.25)).toBeLessThanOrEqual(result.probabilities.high.error);
});

it('takes the samples of a shared mesh from a checkpoint', async () => {
  const checkpoint = mkdtempSync(join(tmpdir(), 'goalpost-'));
  try {
    const notices = [];
    const first = await solve(rod({}), { checkpoint });
    const second = await solve(rod({}), { checkpoint, onNotice: (text) => notices.push(text) });
    expect(second.goals).toEqual(first.goals);
    expect(parseInt(notices[0])).toBeGreaterThanOrEqual(first.samples);
  } finally {
    rmSync(checkpoint, { recursive: true });
  }
});

const plate = (changes) =>
  rod({
    mesh: {
      shape: {
        rectangle: [
          [0, 0],
          [1, 1],
        ],
      },
    },
    equation: 'integral(k * dot(grad(u), grad(v))) = integral(2 * (x - x^2 + y - y^2) * v)',
    tolerance: 1e-3,
    ...changes,
  });

it.each([{ steering: 'products' }, { steering: 'products', rule: 'leja' }, { steering: 'split' }])(
  'gives the methods of the papers a bar that holds, with %j',
  async (method) => {
    const { status, goals, probabilities } = await solve(plate({ method, probabilities: { low: 'total < 1 / 54' } }));
    expect(status).toBe('converged');
    const { value, error, variance, varianceError } = goals.total;
    expect(Math.abs(value - Math.LN2 / 36)).toBeLessThan(error);
    expect(Math.abs(variance - (0.5 - Math.LN2 ** 2) / 36 ** 2)).toBeLessThan(varianceError);
    expect(Math.abs(probabilities.low.value - 0.5)).toBeLessThan(probabilities.low.error);
  },
);

it('halves boxes at a jump by the split, and ends as a limit without', async () => {
  const problem = rod({ define: { k: 'if(a < 1.3, 1, 2)' }, tolerance: 1e-3, limits: { samples: 200 } });
  const { status, goals } = await solve({ ...problem, method: { steering: 'split', surrogate: 'piecewise' } });
  expect(status).toBe('converged');
  expect(Math.abs(goals.total.value - 0.65 * TOTAL)).toBeLessThan(goals.total.error);
  expect(await solve({ ...problem, method: { steering: 'split' }, limits: { samples: 20 } })).toMatchObject({
    status: 'limit',
    reason: expect.stringContaining('smooth'),
  });
});

it('says what a method of the papers needs', async () => {
  await expect(solve(rod({ method: { steering: 'products' } }))).rejects.toThrow(/linear equation on triangles/);
  await expect(
    solve(rod({ method: { steering: 'split' }, goals: { a1: 'integral(u)', a2: 'integral(u^2)' } })),
  ).rejects.toThrow(/single goal/);
});

const meanOf = (response) =>
  Array.from({ length: 1e5 }, (_, k) => response((k + 0.5) / 1e5)).reduce((sum, value) => sum + value) / 1e5;
const REACTION = 'integral(k * dot(grad(u), grad(v)) + u * v) = integral(v)';
const deficit = (k) => 2 * Math.sqrt(k) * Math.tanh(0.5 / Math.sqrt(k));

it.each([
  [
    'that no judge has',
    { define: { k: '10^(-6 * a^40)' }, goals: { total: 'reaction(u, boundary) / sqrt(k)' } },
    (a) => -2 * Math.tanh(0.5 * 10 ** (3 * a ** 40)),
  ],
  [
    'whose gain hides under that of all samples',
    {
      fields: { u: { test: 'v', degree: 1 }, w: { test: 'q', degree: 1 } },
      define: { k: '10^(-4 * a^200)' },
      equation: [REACTION, 'integral(dot(grad(w), grad(q))) = integral(q)'],
      dirichlet: { boundary: { u: 0, w: 0 } },
      goals: { total: 'integral(1 - u + 30 * w)' },
      tolerance: 1e-5,
    },
    (a) => 2.5 + deficit(10 ** (-4 * a ** 200)),
  ],
])('covers a rare layer %s', async (_, changes, response) => {
  const { status, goals } = await solve(
    rod({ fields: { u: { test: 'v' } }, parameters: { a: { uniform: [0, 1] } }, equation: REACTION, ...changes }),
  );
  expect(status).toBe('converged');
  expect(Math.abs(goals.total.value - meanOf(response))).toBeLessThan(goals.total.error);
});

const lognormalLayer = (changes) =>
  rod({
    fields: { u: { test: 'v' } },
    parameters: { a: { lognormal: { mu: 0, sigma: 2 } } },
    equation: REACTION,
    goals: { total: 'integral(dot(grad(u), grad(u)))' },
    ...changes,
  });
const LOGNORMAL_MEAN = meanOf((share) => {
  const z = 20 * share - 10;
  const m = Math.exp(-z);
  const energy = m * Math.tanh(m / 2) - (m / Math.cosh(m / 2)) ** 2 / 2;
  return (20 * energy * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
});

it.each([1e-3, 1e-4])('covers a layer far out in a lognormal tail, to %s', async (tolerance) => {
  const { status, goals } = await solve(lognormalLayer({ tolerance }));
  expect(status).toBe('converged');
  expect(Math.abs(goals.total.value - LOGNORMAL_MEAN)).toBeLessThan(goals.total.error);
});

it('ends the split with its best cycle if the degree runs out', async () => {
  const { status, reason, goals, cycles } = await solve(lognormalLayer({ method: { steering: 'split' } }));
  expect([status, reason]).toEqual(['limit', expect.stringContaining('degree')]);
  expect(goals.total.error).toBeLessThanOrEqual(cycles[0].goals.total.error);
  expect(Math.abs(goals.total.value - LOGNORMAL_MEAN)).toBeLessThan(goals.total.error);
});

it.each([1.985, 1.999])('ends the split if only the judges see a jump at %s', async (place) => {
  const problem = rod({ define: { k: `if(a > ${place}, 0.01, 1)` }, method: { steering: 'split' } });
  expect(await solve(problem)).toMatchObject({ status: 'limit', reason: expect.stringContaining('miss') });
});

const IN_TIME = {
  time: { end: 0.1 },
  initial: { u: 'sin(pi * x)' },
  equation: 'integral(dt(u) * v + k * dot(grad(u), grad(v))) = 0',
  goals: { total: 'atEnd(integral(u))' },
};

it.each([
  ['(1.9 - a) * exp(u)', {}, /sample a = (2|1\.9\d*) failed.*turns negative/],
  [
    '(1.9 - a) * (1 + integral(u)^2)',
    { method: { mesh: 'per-sample' } },
    /sample a = (2|1\.9\d*) failed.*turns negative/,
  ],
  ['1 - 5.2 * a * t', IN_TIME, /sample a = (2|1\.9\d*) failed.*turns negative.*at t = 0\.(1|09)/],
  ['1 - 3 * (a - 1) * x', {}, /sample a = 1\.5 failed.*turns negative/],
  ['1.9 - a * u', { dirichlet: { boundary: { u: 'x' } } }, /sample a = (2|1\.9\d*) failed.*Dirichlet data/],
  ['a - 1.5', {}, /sample a = 1\.5 failed/],
])('names the values at which %s is no diffusion coefficient', async (k, changes, message) => {
  await expect(solve(rod({ define: { k }, tolerance: 1e-2, ...changes }))).rejects.toThrow(message);
});

it('takes a coefficient that is negative only for values that the solution does not have', async () => {
  const problem = rod({ define: { k: 'a - 1.7 + u' }, dirichlet: { boundary: { u: 5 } }, tolerance: 1e-2 });
  const fields = { u: { test: 'v', initial: 5 } };
  expect((await solve({ ...problem, fields })).status).toBe('converged');
});
