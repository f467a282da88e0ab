import type { Answer, Report } from '@x/report';
import { intervalText, withErrorBar } from '@x/report/numbers';
import type { GoalResult, Result } from '../result.js';

export const countText = (count: number, thing: string): string =>
  `${count.toLocaleString('en')} ${thing}${count === 1 ? '' : 's'}`;

export const barText = (value: number, error: number | null): string =>
  withErrorBar(value, error).filter(Boolean).join(' ± ');

/** The goals, and the fitted parameters that are not among them. */
export function quantitiesOf({ goals, parameters = {} }: Pick<Result, 'goals' | 'parameters'>): [string, GoalResult][] {
  const fitted = Object.entries(parameters).filter(([name, { value }]) => goals[name]?.value !== value);
  return [
    ...Object.entries(goals),
    ...fitted.map(([name, own]): [string, GoalResult] => [
      Object.hasOwn(goals, name) ? `parameter ${name}` : name,
      own,
    ]),
  ];
}

/** The goals, fitted parameters and probabilities, under the names that a report gives them. */
export const answersOf = (result: Result): Answer[] => [
  ...quantitiesOf(result).map(([name, { value, error, confidence }]) => ({
    name: result.samples === undefined ? name : `E[${name}]`,
    value,
    error,
    ...(confidence && { note: `95% confidence: ${intervalText(confidence)}` }),
  })),
  ...Object.entries(result.probabilities ?? {}).map(([name, probability]) => ({ name: `P(${name})`, ...probability })),
];

export function verdictOf({ status, reason, seconds, cycles, samples }: Result): Report['verdict'] {
  const { dofs, steps } = cycles[cycles.length - 1];
  const cost = [
    samples === undefined ? countText(dofs, 'unknown') : countText(samples, 'sample'),
    ...(steps ? [countText(steps, 'time step')] : []),
    `${seconds.toFixed(1)} s`,
  ].join(', ');
  const text = {
    converged: 'Converged: every goal meets its tolerance',
    unchecked: 'Unchecked: solved once, without an error estimate',
    limit: `Not converged: ${reason}. This is the best result so far`,
  }[status];
  return { text: `${text} (${cost}).`, isGood: status === 'converged' };
}
