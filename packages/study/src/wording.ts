// A result in words, alike for the command, the report and the playground.
import type { Answer } from '@x/report';
import { intervalText, withErrorBar } from '@x/report/numbers';
import type { FitSummary, GoalResult, Result } from './result.js';

/** Not by `toLocaleString`, whose first call takes a twentieth of a small run. */
export const countText = (count: number, thing: string): string =>
  `${String(count).replace(/\B(?=(\d{3})+$)/g, ',')} ${thing}${count === 1 ? '' : 's'}`;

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

/** The goals, fitted parameters and probabilities. */
export const answersOf = (result: Result): Answer[] => [
  ...quantitiesOf(result).map(([name, { value, error, confidence }]) => ({
    name: result.samples === undefined ? name : `E[${name}]`,
    value,
    error,
    ...(confidence && { note: `95% confidence: ${intervalText(confidence)}` }),
  })),
  ...Object.entries(result.probabilities ?? {}).map(([name, probability]) => ({ name: `P(${name})`, ...probability })),
];

export function verdictOf({ status, reason, seconds, cycles, samples }: Result): string {
  const { dofs } = cycles[cycles.length - 1];
  const effort = samples === undefined ? countText(dofs, 'unknown') : countText(samples, 'sample');
  const text = {
    converged: 'Converged: every goal meets its tolerance',
    unchecked: 'Unchecked: solved once, without an error estimate',
    limit: `Limit: ${reason}. This is the best result so far`,
  }[status];
  return `${text} (${effort}, ${seconds.toFixed(1)} s).`;
}

export function misfitText({ measurements, chiSquare, degreesOfFreedom }: FitSummary): string {
  return measurements[0].sigma === undefined
    ? `The root mean square misfit is ${Math.sqrt(chiSquare / measurements.length).toPrecision(3)}.`
    : `Chi-square is ${chiSquare.toPrecision(3)} with ${countText(Number(degreesOfFreedom.toFixed(1)), 'degree')} of freedom.`;
}

/** The cells, steps and models of the last cycle, for a problem in time or a network. */
export function gridText({ kind, grid, cycles }: Result): string | undefined {
  const { steps = 0, slabs = 0, cells = 0 } = cycles[cycles.length - 1];
  if (kind === 'transient')
    return `Grid: ${countText(steps, 'time step')} on ${slabs} ${slabs === 1 ? 'mesh' : 'meshes'} of up to ${countText(cells, 'cell')}.`;
  if (!grid) return undefined;
  const models = Object.entries(grid.models).map(([name, share]) => `${name} ${Math.round(100 * share)}%`);
  return `Grid: ${countText(grid.cells, 'cell')}${grid.steps > 0 ? `, ${countText(grid.steps, 'time step')}` : ''}; ${models.join(', ')}.`;
}
