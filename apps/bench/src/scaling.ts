import type { Problem } from '@x/study';
import { join } from 'node:path';
import type { Case } from './case.js';
import { judge } from './judge.js';
import { takeTurns } from './measure.js';
import { example, goalpost } from './ours.js';
import { L_SHAPE_INTEGRAL } from './references.js';
import { count, fixed, table, type Report } from './tables.js';

const EXPONENTS = [
  { name: 'time', key: 'seconds', most: 1.15 },
  { name: 'memory', key: 'megabytes', most: 1 },
] as const;

/**
 * The L-shape's solution plus the wave sin(4πx) sin(4πy) / 4π, which keeps the error far above round-off. The goal is
 * the energy, to which the wave adds 3/2.
 */
const problemOf = (dofs: number): Problem => ({
  ...example('l-shape.yaml'),
  fields: { u: { test: 'v', degree: 2 } },
  define: { load: '1 + 8 * pi * sin(4 * pi * x) * sin(4 * pi * y)' },
  equation: 'integral(dot(grad(u), grad(v))) = integral(load * v)',
  goals: { energy: 'integral(load * u)' },
  tolerance: 1e-13,
  limits: { dofs, seconds: 3600 },
});

/** The slope of the least-squares line through the logarithms. */
export function fittedExponent(sizes: readonly number[], costs: readonly number[]): number {
  const [x, y] = [sizes.map(Math.log), costs.map(Math.log)];
  const mean = x.reduce((sum, value) => sum + value, 0) / x.length;
  const moment = (values: number[]): number => values.reduce((sum, value, k) => sum + (x[k] - mean) * value, 0);
  return new Set(sizes).size < 2 ? NaN : moment(y) / moment(x);
}

function caseOf(folder: string, dofs: number): Case {
  return {
    title: `At most ${count(dofs)} unknowns`,
    reference: L_SHAPE_INTEGRAL + 1.5,
    // The error of degree 2 in an energy falls as 1/N².
    tolerance: 1e4 / dofs ** 2,
    clock: 'solve',
    target: { seconds: Infinity },
    contenders: goalpost(join(folder, 'scaling.json'), problemOf(dofs), 'limit').slice(0, 1),
  };
}

/** Each size runs once, on one thread: the largest takes minutes. */
export function scaling(folder: string, quick: boolean): Report {
  const limits = quick ? [2000, 8000] : [100_000, 300_000, 1_000_000];
  const faults: string[] = [];
  const standings = limits.flatMap((dofs) => {
    const sized = caseOf(folder, dofs);
    const verdict = judge(sized, takeTurns(sized.contenders, 1));
    const early = verdict.standings.filter(({ unknowns }) => unknowns < dofs / 2);
    const stops = early.map(({ contender, unknowns }) => `${contender.name} stopped at ${count(unknowns)}.`);
    faults.push(...[...verdict.faults, ...stops].map((fault) => `${sized.title}: ${fault}`));
    return verdict.standings;
  });
  const sizes = standings.map(({ unknowns }) => unknowns);
  const summary = EXPONENTS.map(({ name, key, most }) => {
    const costs = standings.map((standing) => standing[key]);
    const exponent = fittedExponent(sizes, costs);
    const figure = Number.isNaN(exponent) ? '–' : `N^${fixed(exponent, 2)}, ${exponent <= most ? 'met' : 'missed'}`;
    return [`scaling, ${name}`, `at most N^${most}`, '', faults.length > 0 ? 'failed' : figure, ''];
  });
  const rows = standings.map(({ contender, unknowns, error, isRight, seconds, cpuSeconds, megabytes }) => [
    contender.name,
    count(unknowns),
    `${error.toExponential(1)}${isRight ? '' : ' WRONG'}`,
    fixed(seconds, 2),
    fixed(cpuSeconds, 2),
    fixed(megabytes, 0),
  ]);
  const text = [
    '## The whole adaptive run in 2D, ended by limits.dofs\n',
    table([['Solver', 'Unknowns', 'True error', 'Solve s', 'CPU s', 'Peak MB'], ...rows]),
    ...faults.map((fault) => `FAULT: ${fault}`),
  ].join('\n');
  return { text, summary, faults };
}
