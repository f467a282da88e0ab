import type { Problem } from '@x/study';
import type { Case } from '../case.js';

type Parameters = NonNullable<Problem['parameters']>;
const { E, exp, PI, sinh, sqrt } = Math;

const all = (count: number, given: Parameters[string]): Parameters =>
  Object.fromEntries(Array.from({ length: count }, (_, k) => [`y${k + 1}`, given]));
const uniform = (count: number): Parameters => all(count, { uniform: [-1, 1] });
const normal = (count: number): Parameters => all(count, { normal: { mean: 0, sd: 1 } });
const terms = (count: number, term: (k: number) => string, joint: string): string =>
  Array.from({ length: count }, (_, k) => term(k + 1)).join(joint);

function formula(
  name: string,
  parameters: Parameters,
  f: string,
  [mean, variance]: number[],
  rest: Partial<Case> = {},
): Case {
  return {
    name: `random ${name}`,
    problem: { parameters, goals: { f } },
    exact: { f: mean },
    variance,
    uncertainty: 1e-15,
    tightest: 1e-9,
    ...rest,
  };
}

const ISHIGAMI_PARTS = [(1 + PI ** 4 / 50) ** 2 / 2, 49 / 8, (8 * PI ** 8) / 22_500];
const [ALONE, SECOND, JOINT] = ISHIGAMI_PARTS;
const ISHIGAMI_VARIANCE = ALONE + SECOND + JOINT;
const ROUGH = { tightest: 1e-4, reachable: 1e-3 };
const PIECEWISE = { method: { surrogate: 'piecewise' } } as const;
const decaying = (power: number): number =>
  Array.from({ length: 100 }, (_, k) => power / (k + 1) ** 2).reduce((mean, w) => (mean * sinh(w)) / w, 1);

/** Goals that are formulas of random parameters, with no equation. */
export const RANDOM_FORMULAS: readonly Case[] = [
  {
    name: 'random ishigami',
    problem: 'ishigami.yaml',
    exact: { f: 3.5 },
    variance: ISHIGAMI_VARIANCE,
    sobol: [
      [ALONE, ALONE + JOINT],
      [SECOND, SECOND],
      [0, JOINT],
    ].map((parts) => parts.map((part) => part / ISHIGAMI_VARIANCE)),
    tightest: 1e-11,
  },
  formula('product', uniform(6), `(${terms(6, (k) => `y${k}`, ' * ')})^2`, [3 ** -6, 5 ** -6 - 9 ** -6]),
  formula(
    'squared-sines',
    uniform(3),
    terms(3, (k) => `sin(pi * y${k})^2`, ' * '),
    [1 / 8, 27 / 512 - 1 / 64],
  ),
  formula('faint-product', uniform(5), 'exp(y1 + y2 + y3) + 1e-5 * (y4 * y5)^2', [sinh(1) ** 3 + 1e-5 / 9]),
  formula(
    'hundred-parameters',
    uniform(100),
    `exp(${terms(100, (k) => `y${k} / ${k * k}`, ' + ')})`,
    [decaying(1), decaying(2) - decaying(1) ** 2],
    { tightest: 1e-6 },
  ),
  formula('lognormal', all(3, { lognormal: { mu: 0, sigma: 1 } }), 'y1 * y2 / y3', [E ** 1.5, E ** 6 - E ** 3], {
    tightest: 1e-7,
  }),
  formula('beta-logarithm', all(2, { beta: { alpha: 3, beta: 1 } }), 'log(y1) * y2', [-1 / 4, 2 / 15 - 1 / 16], {
    tightest: 1e-6,
  }),
  formula('runge', uniform(2), '1 / (1 + 25 * y1^2) / (1 + 25 * y2^2)', [(Math.atan(5) / 5) ** 2], { tightest: 1e-7 }),
  formula(
    'narrow-peak',
    uniform(1),
    'exp(-1e4 * (y1 - 0.3)^2)',
    [sqrt(PI) / 200, sqrt(PI / 2) / 200 - PI / 40_000],
    ROUGH,
  ),
  formula('ramp', normal(2), 'max(0, y1 + y2)', [1 / sqrt(PI), 1 - 1 / PI], ROUGH),
  formula('rare-event', normal(1), 'if(y1 > 4, 1, 0)', [3.1671241833e-5], ROUGH),
  formula('corner-jump', uniform(4), 'exp(y1) + if(y1 + y2 + y3 + y4 > 3.4, 1, 0)', [sinh(1) + 0.6 ** 4 / 384], ROUGH),
  formula(
    'sobol-g',
    uniform(4),
    terms(4, (k) => `(2 * abs(y${k}) + ${k - 1}) / ${k}`, ' * '),
    [1, (4 / 3) * (13 / 12) * (28 / 27) * (49 / 48) - 1],
    ROUGH,
  ),
  formula('jump piecewise', normal(2), 'if(y1 > 1, exp(y2), 0)', [0.15865525393146 * exp(0.5)], {
    ...PIECEWISE,
    tightest: 1e-5,
    uncertainty: 1e-13,
  }),
  formula('disc piecewise', uniform(2), 'if(y1^2 + y2^2 < 1, 1, 0)', [PI / 4, (PI / 4) * (1 - PI / 4)], {
    ...PIECEWISE,
    tightest: 1e-2,
    reachable: 1,
  }),
];
