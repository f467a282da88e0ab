import { describe, expect, test } from 'vitest';
import { fit, type Fit, type Method } from '../src/index.js';
import { modelOf, PROBLEMS, random, range } from './problems.js';

const { exp, sin } = Math;
const times = range(12).map((i) => i / 4);
const decay = ([a, b]: readonly number[]) => times.map((t) => a * exp(-b * t));
const data = decay([2, 0.7]);
const METHODS: Method[] = ['gauss-newton', 'structured', 'newton', 'bfgs'];

function expectAt({ status, reason, parameters }: Fit, truth: number[], tolerance = 1e-8) {
  expect(status, reason).toBe('converged');
  truth.forEach((x, j) => expect(Math.abs(parameters[j] - x)).toBeLessThan(tolerance * (Math.abs(x) || 1)));
}

describe.each(METHODS)('%s', (method) => {
  test.each([1e-200, 1e-9, 1, 1e200])('takes parameters of 1e-9 and 1e9, and values of %d', (unit) => {
    const model = ([a, b]: readonly number[]) => decay([a * 1e9 * unit, b / 1e9]);
    for (const guess of [
      [1e-9, 2e9],
      [0, 0],
    ])
      expectAt(fit(model, { guess, data: data.map((y) => y * unit), method }), [2e-9, 0.7e9]);
  });

  test('resolves a small residual beside a large one, and a narrow peak far from zero', () => {
    expectAt(
      fit(([a, b]) => [a, b ** 3 * 1e18], { guess: [1, 3e-9], data: [1e9, 1e-9], method }),
      [1e9, 1e-9],
    );
    const peak = ([centre]: readonly number[]) => times.map((t) => exp(-((t + 1e6 - centre) ** 2)));
    expectAt(fit(peak, { guess: [1e6 + 1], data: peak([1e6 + 1.5]), method }), [1e6 + 1.5], 1e-9);
  });

  test.each([true, false])('finds the KKT point within the bounds (derivatives: %s)', (derivatives) => {
    const cases = [
      {
        bounds: [
          [-2, 0.5],
          [-1, 2],
        ],
        at: [0.5, 0.25],
        atBound: [true, false],
      },
      {
        bounds: [
          [-2, 0.5],
          [-1, 0.1],
        ],
        guess: [0, 0],
        atBound: [false, true],
      },
      {
        bounds: [
          [2, 3],
          [0, 3],
        ],
        guess: [3, 0],
        at: [2, 3],
        atBound: [true, true],
      },
      {
        bounds: [
          [-1.2, -1.2],
          [0, 3],
        ],
        at: [-1.2, 1.44],
        atBound: [true, false],
      },
      {
        bounds: [
          [2, 2 + 1e-7],
          [0, 9],
        ],
        guess: [2 + 1e-7, 0],
        at: [2, 4],
        atBound: [true, false],
      },
    ];
    for (const { bounds, guess = [-1.2, 1], at, atBound } of cases) {
      let outside = 0;
      const rows = (q: number[]) => {
        if (q.some((x, j) => x < bounds[j][0] || x > bounds[j][1])) outside++;
        return PROBLEMS.Rosenbrock.rows(q);
      };
      const result = fit(modelOf(rows, derivatives), { guess, bounds: bounds as any, method });
      const [x, y] = result.parameters;
      expectAt(result, at ?? []);
      if (!at) expect(200 * x * (y - x * x) + 1 - x).toBeCloseTo(0, 7);
      expect([result.atBound, outside]).toEqual([atBound, 0]);
    }
  });

  test('steps back from failures, and does not converge against them', () => {
    const throwing = ([x]: readonly number[]) => {
      if (x < 1) throw new Error('no solution');
      return [x];
    };
    expectAt(
      fit(([x]) => [Math.log(x)], { guess: [100], data: [-5], method }),
      [exp(-5)],
    );
    for (const model of [throwing, ([x]: readonly number[]) => [x < 1 ? Infinity : x]]) {
      const { status, reason, parameters } = fit(model, { guess: [3], data: [0.5], method });
      expect([status, reason]).toEqual(['limit', expect.stringMatching(/no solution|Infinity/)]);
      expect(parameters[0]).toBeCloseTo(1, 6);
    }
  });

  test('leaves saddles, maxima and singular guesses', () => {
    const maximum = fit(([x]) => [x, x * x - 1], { guess: [0], bounds: [[-5, 0]], method });
    expectAt(maximum, [-Math.SQRT1_2]);
    expectAt(
      fit(([x]) => [x ** 3], { guess: [0], data: [-8], method }),
      [-2],
    );
    const pair = ([a, b]: readonly number[]) => times.map((t) => exp(-a * t) + exp(-b * t));
    const result = fit(pair, { guess: [1, 1], data: pair([0.5, 3]), method });
    expectAt({ ...result, parameters: result.parameters.toSorted() }, [0.5, 3]);
    const wave = ([a, b]: readonly number[]) => times.map((t) => a * sin(b * t));
    expect(fit(wave, { guess: [0, 0], data: wave([1, 0.5]), method }).cost).toBeLessThan(1e-18);
  });

  test('names what the data do not determine', () => {
    const names = ['a', 'b', 'idle', 'c', 'd', 'e'];
    const model = ([a, b, , c, d, e]: readonly number[]) => decay([a * b, c + d]).map((y) => y + e);
    const noisy = data.map((y, i) => y + 0.01 * sin(7 * i));
    for (const measured of [data, noisy]) {
      const { status, groups, reason } = fit(model, { guess: [1, 3, 1, 0.2, 1, 0], data: measured, names, method });
      expect([status, groups]).toEqual(['unidentifiable', [['a', 'b'], ['idle'], ['c', 'd']]]);
      expect(reason).toContain('cannot tell a and b apart');
    }
  });
});

test.each([
  ['too few measurements', ([a, b]: any) => [a * a + b], { data: [3] }, [['p1', 'p2']]],
  ['a circle of minima', ([a, b]: any) => [a * a + b * b - 1, a * (a * a + b * b - 1)], {}, [['p1', 'p2']]],
  ['the rate of nothing', decay, { data: times.map(() => 0), bounds: [undefined, [0, 2]] }, [['p2']]],
  ['a minimum at infinity', ([a, b]: any) => [a, 1 + exp(-b)], { data: [1, 0.9] }, [['p2']]],
  [
    'a valley that ends at a bound',
    ([a, b]: any) => [a + b, a + b],
    { data: [5, 6], bounds: [[0, 1], undefined] },
    [['p1', 'p2']],
  ],
])('%s is not converged', (_, model, options, groups) => {
  expect(fit(model, { guess: [1, 0.5], ...(options as any) })).toMatchObject({ status: 'unidentifiable', groups });
});

test('a column of round-off is no effect, but a tiny parameter has one', () => {
  const idle = modelOf(([a]) => times.map((t) => [a * t, t, 1e-17 * sin(9 * t)]));
  expect(fit(idle, { guess: [1, 1], data })).toMatchObject({ groups: [['p2']], parameters: [expect.any(Number), 1] });
  const line = modelOf(([a, b]) => times.map((t) => [a + b * t, 1, t]));
  expectAt(fit(line, { guess: [1, 1e-17], data: times.map((t) => 2 + 3 * t) }), [2, 3]);
});

test('a guess with a vast misfit does not blunt the verdict', () => {
  expectAt(
    fit(([x]) => [exp(x) - 2], { guess: [100] }),
    [Math.LN2],
  );
});

test('regularisation and weights give the minimum that the normal equations do', () => {
  const regularisation = { weight: [1, 3], centre: [1, 0] };
  expectAt(
    fit(([a, b]) => [a + b], { guess: [0, 0], data: [4], sigmas: 0.5, regularisation }),
    [55 / 19, 12 / 19],
  );
  const mean = fit(([a]) => [a, a], { guess: [0], data: [1, 6], sigmas: [1, 2] });
  expectAt(mean, [2]);
  expect(mean.cost).toBeCloseTo(2.5, 12);
});

test('stops at the stated noise, and does not converge on unstated noise or a wrong Jacobian', () => {
  const { normal } = random(2);
  const noisy = (q: readonly number[]) => decay(q).map((y) => y * (1 + 3e-7 * normal()));
  const result = fit(noisy, { guess: [1, 1], data, valueAccuracy: 1e-6 });
  expectAt(result, [2, 0.7], 1e-5);
  expect(result.iterations).toBeLessThan(10);
  for (let run = 0; run < 100; run++) expect(fit(noisy, { guess: [1, 1], data }).status).toBe('limit');
  const wrong = modelOf(([a]) => [
    [a, -1],
    [a, -1],
  ]);
  expect(fit(wrong, { guess: [1], data: [2, 3] }).reason).toContain('Jacobian may be wrong');
});

test('asks for the Jacobian at the guess and at accepted points only', () => {
  const [asked, accepted] = [[], [[-1.2, 1]]] as (readonly number[])[][];
  const model = (q: readonly number[]) => {
    const { values, jacobian } = modelOf(PROBLEMS.Rosenbrock.rows)(q) as any;
    return { values, jacobian: () => (asked.push(q), jacobian()) };
  };
  const result = fit(model, {
    guess: [-1.2, 1],
    onIteration: (step) => step.accepted && accepted.push(step.parameters),
  });
  expect(asked).toEqual(accepted);
  expect(result.evaluations).toBeGreaterThan(asked.length);
});

test.each([
  [{ guess: [] }, 'at least one parameter'],
  [{ guess: [1, NaN] }, 'guess[1] must be a finite number'],
  [{ guess: [1, -1e9] }, "At the guess, the model's values[0]"],
  [{ data: [1] }, '12 values, but there are 1 data'],
  [{ sigmas: 0 }, 'sigmas must be a positive number'],
  [{ bounds: [[2, 3], undefined] }, 'guess 1 for p1 lies outside'],
  [{ bounds: [[3, 0], undefined] }, '[lowest, highest]'],
  [{ names: ['a', 'a'] }, '"a" twice'],
  [{ method: 'simplex' }, 'no method "simplex"'],
  [{ method: { broyden: 2 } }, 'from 0 to 1'],
  [{ bounds: [0, 3] }, '[lowest, highest]'],
  [{ regularisation: 10 }, 'has no weight'],
  [{ regularisation: { weight: [1] } }, 'length 2'],
  [{ model: async () => [1] }, 'not a promise'],
  [{ model: () => ({ values: data, jacobian: () => [data, data] }) }, 'jacobian must be a list of length 12'],
])('refuses %j', ({ model = decay, ...options }: any, message) => {
  expect(() => fit(model, { guess: [1, 1], data, ...options })).toThrow(message);
});

test('does not take a fold of the model for a minimum', () => {
  const fold = ([p]) => ({
    values: [1.4 - Math.sqrt(6.8 - p)],
    jacobian: () => [[0.5 / Math.sqrt(6.8 - p)]],
    curvature: ([weight]) => [[0.25 * weight * (6.8 - p) ** -1.5]],
  });
  expect(fit(fold, { guess: [1], data: [3], valueAccuracy: 1e-11 })).toMatchObject({
    status: 'limit',
    reason: expect.stringContaining('fails'),
  });
});

test('follows a steep, curved valley in few steps with corrections', () => {
  const valley = ([x, y]) => [1e6 * (y - x * x), 1 - x];
  const options = { guess: [-1.2, 1], mostIterations: 50 };
  expect(fit(valley, { ...options, corrections: 8 })).toMatchObject({
    status: 'converged',
    parameters: [expect.closeTo(1, 8), expect.closeTo(1, 8)],
  });
  expect(fit(valley, options).status).toBe('limit');
});
