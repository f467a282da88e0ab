import { describe, expect, test } from 'vitest';
import { AdaptiveGrid, collocate, type Distribution, type Rule } from '../src/index.js';
import { expectMoments, ISHIGAMI, normal, product, sum, uniform } from './fixtures.js';

const { abs, E, exp, max, PI, sin, sinh } = Math;
type Known = [name: string, model: (y: number[]) => number, inputs: Distribution[], mean: number, variance?: number];

test.each(['weighted-leja', 'leja', 'clenshaw-curtis', 'gauss'] as Rule[])(
  '%s finds all figures of the Ishigami function',
  async (rule) => {
    const estimate = await collocate(ISHIGAMI.model, ISHIGAMI.inputs, { tolerance: 1e-7, rule });
    expect(estimate).toMatchObject({ status: 'converged', warnings: [] });
    expectMoments(estimate, ISHIGAMI.mean, ISHIGAMI.variance);
    const indices = estimate.surrogate.sobol();
    const { sobolError } = estimate.outputs[0];
    expect(sobolError).toBeLessThan(1e-6);
    for (const kind of ['first', 'total'] as const) {
      indices[kind].forEach((index, k) => expect(abs(index - ISHIGAMI[kind][k])).toBeLessThanOrEqual(sobolError));
    }
  },
);

describe.each(['weighted-leja', 'clenshaw-curtis'] as Rule[])(
  'with %s, surpluses that vanish at first do not end the run',
  (rule) => {
    test.each<Known>([
      ['a product of two', product, uniform(2), 0, 1 / 9],
      ['a squared product of five', (y) => product(y) ** 2, uniform(5), 3 ** -5, 5 ** -5 - 9 ** -5],
      ['sin²(πy)', ([y]) => sin(PI * y) ** 2, uniform(1), 1 / 2, 1 / 8],
      ['sin²(2πy) twice', (y) => product(y.map((v) => sin(2 * PI * v) ** 2)), uniform(2), 1 / 4, 5 / 64],
      [
        'a factor that is zero at the centre',
        ([a, ...rest]) => 5 + a * a * exp(sum(rest)),
        uniform(4),
        5 + sinh(1) ** 3 / 3,
      ],
      [
        'a faint product beside a strong term',
        (y) => exp(y[0] + y[1] + y[2]) + 1e-4 * (y[3] * y[4]) ** 2,
        uniform(5),
        sinh(1) ** 3 + 1e-4 / 9,
      ],
      ['a product of two among forty', (y) => y[0] + (y[17] * y[33]) ** 2, uniform(40), 1 / 9],
    ])('%s', async (_, model, inputs, mean, variance) => {
      const estimate = await collocate(model, inputs, {
        tolerance: 1e-6,
        rule,
        onCycle: (cycle) => expectMoments(cycle, mean),
      });
      expect(estimate.status).toBe('converged');
      expectMoments(estimate, mean, variance);
    });
  },
);

test.each<Known>([
  ['normal', (y) => exp(sum(y) / 2), normal(3), exp(3 / 8), exp(3 / 2) - exp(3 / 4)],
  ['lognormal', product, Array(2).fill({ lognormal: { mu: 0, sigma: 1 } }), E, E ** 4 - E ** 2],
  [
    'beta and uniform',
    ([a, b]) => a ** 3 * exp(b),
    [{ beta: { alpha: 2, beta: 5 } }, { uniform: [0, 1] }],
    (E - 1) / 21,
  ],
])('%s inputs', async (_, model, inputs, mean, variance) => {
  const estimate = await collocate(model, inputs, { tolerance: { relative: 1e-8 } });
  expect(estimate.status).toBe('converged');
  expect(estimate.outputs[0].error).toBeLessThan(1e-8 * mean);
  expectMoments(estimate, mean, variance);
});

test('inputs that matter little get few points', async () => {
  const weights = Array.from({ length: 100 }, (_, k) => (k + 1) ** -3);
  const estimate = await collocate((y) => exp(sum(y.map((v, k) => weights[k] * v))), uniform(100), { tolerance: 1e-6 });
  expectMoments(estimate, product(weights.map((w) => sinh(w) / w)));
  expect(estimate.samples).toBeLessThan(5000);
  expect((await collocate(sum, uniform(100), { tolerance: 1e-9 })).samples).toBeLessThan(500);
});

describe('a rough output', () => {
  test.each<Known>([
    ['a kink', ([, y]) => abs(y - 0.3), uniform(2), 0.545],
    ['a jump', ([a, b]) => +(a + b > 0.5), uniform(2), 9 / 32, (9 * 23) / 1024],
    ['a jump near the end', ([y]) => y + +(y > 0.95), uniform(1), 0.025],
    ['a kink in a corner', (y) => max(0, sum(y) - 2.5), uniform(3), 0.5 ** 4 / 192],
    [
      'a jump in a corner that no scattered probe hits',
      (y) => exp(sum(y)) + +(sum(y) > 3.4),
      uniform(4),
      sinh(1) ** 4 + 0.6 ** 4 / 384,
    ],
    ['a load above a resistance', ([a, b]) => +(a - b > 3 * Math.SQRT2), normal(3), 0.00134989803163],
    ['a rare event', ([y]) => +(y > 2.5), normal(1), 0.006209665325776],
  ])('is reported, with a bar that holds: %s', async (_, model, inputs, mean, variance) => {
    const onCycle = (cycle: any) => expectMoments(cycle, mean);
    const estimate = await collocate(model, inputs, { tolerance: 1e-9, limits: { samples: 3000 }, onCycle });
    expect(estimate.status).toBe('limit');
    expect(estimate.reason).toMatch(/3000 samples.*a kink, a jump/);
    expect(estimate.samples).toBeLessThanOrEqual(3000);
    expectMoments(estimate, mean, variance);
  });

  test('still meets a loose tolerance, and the warning names the input', async () => {
    const names = { inputs: ['a', 'b'], outputs: ['load'] };
    const estimate = await collocate(([a, b]) => a + +(b > 0.3), uniform(2), { tolerance: 3e-3, names });
    expect(estimate).toMatchObject({
      status: 'converged',
      warnings: [expect.stringMatching(/^load is not smooth in b:/)],
    });
    expectMoments(estimate, 0.35, 1 / 3 + 0.35 * 0.65);
  });
});

test('each output has its own tolerance, and one without does not steer', async () => {
  const model = ([y]: number[]) => [exp(y), 1e-9 * exp(3 * y), abs(y)];
  const estimate = await collocate(model, uniform(1), { tolerance: [1e-3, { relative: 1e-9 }, Infinity] });
  expect(estimate.status).toBe('converged');
  expect(estimate.samples).toBeLessThan(80);
  [sinh(1), (1e-9 * sinh(3)) / 3, 0.5].forEach((mean, o) => expectMoments(estimate, mean, undefined, o));
  expect(estimate.outputs[1].error).toBeLessThan(4e-18);
});

test('a large offset costs the variance no digits beyond those of the samples', async () => {
  const estimate = await collocate(([y]) => 1e8 + y, uniform(1), { tolerance: 1e-5 });
  expectMoments(estimate, 1e8, 1 / 3);
  expect(estimate.outputs[0].variance).toBeCloseTo(1 / 3, 7);
});

test('tolerances that cannot be met end at once, with the cause', async () => {
  const zero = await collocate(([y]) => sin(y), uniform(1), { tolerance: { relative: 1e-3 } });
  expect(zero).toMatchObject({ status: 'limit', reason: expect.stringMatching(/zero within its bar/) });
  const tight = await collocate((y) => exp(sum(y)), uniform(2), { tolerance: 1e-20 });
  expect(tight).toMatchObject({ status: 'limit', reason: expect.stringMatching(/round-off/) });
  expectMoments(tight, sinh(1) ** 2);
  expect(zero.samples + tight.samples).toBeLessThan(600);
});

test('a mean that does not exist never converges', async () => {
  const estimate = await collocate(([y]) => 1 / y, uniform(1, 0, 1), {
    tolerance: { relative: 0.01 },
    limits: { samples: 10_000 },
  });
  expect(estimate.status).toBe('limit');
});

describe('ask and tell', () => {
  const model = (y: number[]) => exp(y[0] * y[1]);
  const finish = (grid: AdaptiveGrid, seen = new Set<string>()) => {
    while (grid.ask().length > 0) {
      for (const point of grid.ask()) expect(seen.size + 1).toBe(seen.add(String(point)).size);
      grid.tell(grid.ask().map(model));
    }
    return grid.estimate!;
  };

  test('gives what the one call gives, and survives bad answers', async () => {
    const grid = new AdaptiveGrid(uniform(2), { tolerance: 1e-8 });
    expect(() => grid.tell([1])).toThrow(/points, but 1 answers/);
    expect(() => grid.tell(grid.ask().map(() => Infinity))).toThrow(/gives Infinity/);
    expect(grid.estimate).toBeUndefined();
    expect(finish(grid).outputs).toEqual((await collocate(model, uniform(2), { tolerance: 1e-8 })).outputs);
    expect(() => grid.tell([])).toThrow(/No points/);
  });

  test('goes on to a tighter tolerance without repeating a point', () => {
    const [grid, seen] = [new AdaptiveGrid(uniform(2), { tolerance: 1e-2 }), new Set<string>()];
    finish(grid, seen);
    grid.retarget({ surrogateTolerance: 1e-10 });
    expect(finish(grid, seen).surrogate.evaluate([0.4, -0.7])[0]).toBeCloseTo(exp(-0.28), 9);
  });
});

test('an abort returns the best so far', async () => {
  const stop = new AbortController();
  const estimate = await collocate(ISHIGAMI.model, ISHIGAMI.inputs, {
    tolerance: 1e-9,
    signal: stop.signal,
    onCycle: ({ samples }) => samples > 100 && stop.abort(),
  });
  expect(estimate).toMatchObject({ status: 'limit', reason: 'the run was interrupted' });
  expectMoments(estimate, 3.5);
});

test('names missing options, and a model in the place of the inputs', async () => {
  const [model, inputs]: any[] = [([y]: number[]) => y, [{ uniform: [0, 1] }]];
  await expect(collocate(model, inputs, undefined as any)).rejects.toThrow(/Give options with a tolerance/);
  await expect(collocate(inputs, model, { tolerance: 1 })).rejects.toThrow(/Give a list/);
});
