import { describe, expect, it } from 'vitest';
import { check, solve } from '../src/index.js';

/** u = x (1 − x) / (2 k) + b x, with k = 0.25 and b = 1. */
const rod = (changes = {}) => ({
  mesh: { shape: { interval: [0, 1] } },
  fields: { u: { test: 'v' } },
  parameters: { k: { guess: 1 }, b: { guess: 0 } },
  equation: 'integral(k * dot(grad(u), grad(v))) = integral(v)',
  dirichlet: { boundary: { u: 'b * x' } },
  measurements: [{ of: 'at(u, [x])', file: 'rod.csv' }],
  tolerance: 1e-8,
  ...changes,
});
const CLEAN = 'x,value\n0.25,0.625\n0.5,1\n0.75,1.125\n';
const withFile = (text, encoding = 'utf8') => ({ files: { 'rod.csv': Buffer.from(text, encoding) } });
const expectTruth = ({ status, parameters }) => {
  expect(status).toBe('converged');
  expect(parameters.k.value).toBeCloseTo(0.25, 10);
  expect(parameters.b.value).toBeCloseTo(1, 10);
};

it('fits to the rows of a file, with the parameters as goals by default', async () => {
  const result = await solve(rod(), withFile(CLEAN));
  expectTruth(result);
  expect(result).toMatchObject({ kind: 'calibration', fit: { degreesOfFreedom: 1 } });
  expect(Object.keys(result.goals)).toEqual(['k', 'b']);
  expect(result.fit.measurements[1]).toEqual({ of: 'at(u, [0.5])', value: 1, fitted: expect.closeTo(1, 10) });
  expect(JSON.parse(JSON.stringify(result)).parameters.k.confidence).toHaveLength(2);
  expect(await check(rod(), withFile(CLEAN))).toMatchObject({ kind: 'calibration', measurements: { count: 3 } });
});

const GERMAN = 'Prüfstand Süd\r\n\r\nX;Value;Fühler\r\n0,25;0,625;a\r\n;;\r\n0,5;1;b\r\n0,75;1,125;c\r\n';
it.each([
  ['a byte-order mark', `\uFEFF${CLEAN}`, 'utf8'],
  ['UTF-16 with tabs', `\uFEFF${CLEAN.replaceAll(',', '\t')}`, 'utf16le'],
  ['a Windows code page', GERMAN, 'latin1'],
])('reads a file with %s', async (_, text, encoding) => expectTruth(await solve(rod(), withFile(text, encoding))));

it('fills in other columns too, and leaves the x of an integral alone', async () => {
  const measurements = [{ of: 'weight * integral(x * u) + at(x * u, [x])', file: 'rod.csv' }];
  expectTruth(await solve(rod({ measurements }), withFile('x,weight,value\n0.5,0,0.5\n1,-2,0\n0,1,0.5\n')));
});

it('fits a ready-made model, and once on the given mesh', async () => {
  const model = { diffusion: { diffusivity: 'k', source: 1, conditions: { boundary: { value: 'b * x' } } } };
  const problem = rod({ fields: undefined, equation: undefined, dirichlet: undefined, model });
  expectTruth(await solve(problem, withFile(CLEAN)));
  const once = await solve({ ...problem, method: { estimator: 'none' } }, withFile(CLEAN));
  expect(once).toMatchObject({
    status: 'unchecked',
    parameters: { k: { value: expect.closeTo(0.25, 8), error: null } },
  });
});

it('warns of a bound, and of a misfit that the sigmas do not explain', async () => {
  const parameters = { k: { guess: 1, bounds: [0.5, null] }, b: { guess: 0 } };
  const result = await solve(
    rod({ parameters, measurements: [{ of: 'at(u, [x])', file: 'rod.csv', sigma: 1e-3 }] }),
    withFile(CLEAN),
  );
  expect(result.parameters.k).toMatchObject({ value: 0.5, atBound: true });
  expect(result.warnings).toEqual([expect.stringContaining('bound of k'), expect.stringContaining('sigmas')]);
});

describe('bad input', () => {
  const one = { of: 'integral(u)', value: 1 };
  it.each([
    [{ measurements: undefined, goals: { k: 'k' } }, /nothing to be fitted to/, ['parameters', 'k']],
    [{ parameters: { k: { guess: 1 }, b: { uniform: [0, 1] } } }, /is random/, ['parameters', 'b']],
    [
      { parameters: { k: { guess: 1, bounds: [2, 3] }, b: { guess: 0 } } },
      /within its bounds/,
      ['parameters', 'k', 'guess'],
    ],
    [{ time: { end: 1 } }, /cannot be combined/, ['time']],
    [{ define: { k: 1 } }, /both a parameter and a definition/, ['define', 'k']],
    [
      { define: { length: '2 * b' }, mesh: { shape: { interval: [0, 'length'] } } },
      /mesh depends on b/,
      ['mesh', 'shape', 'interval', 1],
    ],
    [{ measurements: [one] }, /fewer than the parameters/, ['measurements']],
    [{ measurements: [one, { of: 'integral(w)', value: 1 }] }, /"w"/, ['measurements', 1, 'of']],
    [{ measurements: [one, { ...one, sigma: 1 }] }, /no sigma/, ['measurements', 0]],
    [{ measurements: [{ of: 'integral(u)' }] }, /measurements\.0/, ['measurements', 0]],
    [{ measurements: [{ of: 'at(u, [x])', file: 'lost.csv' }] }, /lost\.csv/, ['measurements', 0, 'file']],
    [{ method: { localisation: 'cells' } }, /does not serve a fit/, ['method', 'localisation']],
  ])('refuses %j', async (changes, message, path) => {
    await expect(solve(rod(changes), withFile(CLEAN))).rejects.toMatchObject({
      name: 'ProblemError',
      message: expect.stringMatching(message),
      place: { path },
    });
  });

  it.each([
    ['x,value\n0.25,0.625\n1.5,1\n0.75,1\n', /outside/],
    ['x,value\n0.25,0.625\n0.5,n/a\n', /n\/a/],
    ['x,value,sigma\n0.25,0.625,1\n0.5,1,0\n', /sigma must be positive/],
  ])('points at the row of %j', async (text, message) => {
    await expect(solve(rod(), withFile(text))).rejects.toMatchObject({
      message: expect.stringMatching(message),
      place: { file: 'rod.csv', line: 3 },
    });
  });
});

describe('fits that are hard to find', () => {
  const STATIONS = [0.13, 0.3, 0.52, 0.71, 0.9];
  const LAPLACE = 'dot(grad(u), grad(v))';
  const readings = (exact, sigma?) => STATIONS.map((x) => ({ of: `at(u, [${x}])`, value: exact(x), sigma }));
  const onRod = (guesses, equation, measurements, changes = {}) =>
    rod({
      mesh: { shape: { interval: [0, 1] }, boundaries: { left: 'x == 0' } },
      parameters: Object.fromEntries(Object.entries(guesses).map(([name, guess]) => [name, { guess }])),
      equation,
      dirichlet: { boundary: { u: 0 } },
      measurements,
      tolerance: 1e-5,
      ...changes,
    });
  /** k = 0.5 and c = 4. */
  const fin = (guesses, sigmas = [], unit = 1) => {
    const m = Math.sqrt(8);
    const flux = { of: `${unit} * reaction(u, left)`, value: unit * 0.5 * m * Math.tanh(m), sigma: sigmas[1] };
    const measurements = [...readings((x) => Math.cosh(m * (1 - x)) / Math.cosh(m), sigmas[0]), flux];
    return onRod(guesses, `integral(k * ${LAPLACE} + c * u * v) = 0`, measurements, { dirichlet: { left: { u: 1 } } });
  };
  const pointLoad = (size) => readings((x) => size * Math.min(x, 0.41) * (1 - Math.max(x, 0.41)));
  const parabola = readings((x) => x * (1 - x));
  const spike = (centre, width) =>
    `integral(${LAPLACE}) = integral(exp(-((x - ${centre}) / ${width})^2) / sqrt(pi) * v)`;

  it.each([
    ['a guess that is off by 1000', fin({ k: 1, c: 4000 }), { k: 0.5, c: 4 }],
    ['sigmas a million times apart', fin({ k: 1, c: 1 }, [0.1, 1e-7]), { k: 0.5, c: 4 }],
    ['a singular guess of 0', onRod({ k: 0 }, `integral(k * ${LAPLACE}) = integral(v)`, parabola), { k: 0.5 }],
    ['no slope at a guess of 0', onRod({ a: 0 }, `integral(${LAPLACE}) = integral(sqrt(a) * v)`, parabola), { a: 4 }],
    ['a narrow source that moves', onRod({ a: 0.33 }, spike('a', 1e-3), pointLoad(1e-3)), { a: 0.41 }],
    [
      'a source that narrows',
      onRod({}, spike(0.41, 'w'), pointLoad(1e-4), { parameters: { w: { guess: 0.1, bounds: [1e-6, 1] } } }),
      { w: 1e-4 },
    ],
  ])('copes with %s', async (_, problem, truth) => {
    const { status, cycles } = await solve(problem);
    expect(status).toBe('converged');
    for (const { goals } of cycles) {
      for (const [name, exact] of Object.entries(truth)) {
        expect(Math.abs(goals[name].value - exact)).toBeLessThanOrEqual(goals[name].error);
      }
    }
  });

  it('does not take the far end of a flat valley for the fit', async () => {
    const { cycles } = await solve(fin({ k: 1, c: 1e-10 }));
    expect(cycles[0].goals.c.value).toBeCloseTo(4, 4);
  });

  it('asks for sigmas if one measurement drowns the others', async () => {
    await expect(solve(fin({ k: 1, c: 1 }, [], 1e12))).rejects.toThrow(/the small ones count for nothing/);
  });
});
