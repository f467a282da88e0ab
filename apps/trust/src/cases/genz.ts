import type { Case } from '../case.js';
import { simpson } from './simpson.js';

// Genz's smooth families on the unit cube, with coefficients that sum to the usual difficulties.

const product = (factors: readonly number[]): number => factors.reduce((all, factor) => all * factor, 1);
const sum = (terms: readonly number[]): number => terms.reduce((all, term) => all + term, 0);

interface Family {
  readonly difficulty: number;
  /** From the coefficients c and the shifts w. */
  formula(c: number[], w: number[]): string;
  mean(c: number[], w: number[]): number;
}

const linear = (c: number[]): string => c.map((factor, k) => `${factor} * y${k}`).join(' + ');
const squares = (c: number[], w: number[]): string[] => c.map((factor, k) => `(${factor} * (y${k} - ${w[k]}))^2`);

const FAMILIES: Record<string, Family> = {
  oscillatory: {
    difficulty: 9,
    formula: (c, w) => `cos(2 * pi * ${w[0]} + ${linear(c)})`,
    mean: (c, w) => Math.cos(2 * Math.PI * w[0] + sum(c) / 2) * product(c.map((a) => (2 * Math.sin(a / 2)) / a)),
  },
  // Scaled to a height of 1.
  'product-peak': {
    difficulty: 7.25,
    formula: (c, w) =>
      `1 / (${squares(c, w)
        .map((square) => `(1 + ${square})`)
        .join(' * ')})`,
    mean: (c, w) => product(c.map((a, k) => (Math.atan(a * (1 - w[k])) + Math.atan(a * w[k])) / a)),
  },
  // The closed form cancels badly; the gamma integral for the power makes the mean a single integral.
  'corner-peak': {
    difficulty: 1.85,
    formula: (c) => `(1 + ${linear(c)})^-${c.length + 1}`,
    mean: (c) => simpson((t) => Math.exp(-t) * product(c.map((a, k) => -Math.expm1(-a * t) / (a * (k + 1)))), 0, 50),
  },
  gaussian: {
    difficulty: 7.03,
    formula: (c, w) => `exp(-(${squares(c, w).join(' + ')}))`,
    mean: (c, w) => product(c.map((a, k) => simpson((y) => Math.exp(-((a * (y - w[k])) ** 2)), 0, 1))),
  },
};

function genzCase(name: string, dimension: number): Case {
  const { difficulty, formula, mean } = FAMILIES[name];
  const scattered = (step: number): number[] =>
    Array.from({ length: dimension }, (_, k) => ((k + 1 + 11 * dimension) * step + difficulty) % 1);
  const [shares, w] = [scattered(Math.SQRT2), scattered(Math.sqrt(3))];
  const c = shares.map((share) => (difficulty * share) / sum(shares));
  return {
    name: `random genz-${name}-${dimension}`,
    problem: {
      parameters: Object.fromEntries(c.map((_, k) => [`y${k}`, { uniform: [0, 1] }])),
      goals: { f: formula(c, w) },
    },
    exact: { f: mean(c, w) },
    uncertainty: 1e-12,
    tightest: dimension < 5 ? 1e-9 : dimension < 7 ? 1e-6 : dimension < 9 ? 1e-5 : 1e-4,
  };
}

/** Each again with the few probes that a simulator gets. */
export const GENZ: readonly Case[] = Object.keys(FAMILIES)
  .flatMap((name) => Array.from({ length: 9 }, (_, k) => genzCase(name, k + 2)))
  .flatMap((subject) => [subject, { ...subject, name: `${subject.name} few probes`, method: { probes: 32 } }]);
