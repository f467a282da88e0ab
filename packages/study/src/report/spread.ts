import type { Bars, Chart, Section, Table } from '@x/report';
import type { Density } from '@x/sparse-grid';
import type { GoalResult } from '../result.js';
import { barText } from '../wording.js';
import { MOST_GOALS, type Snapshot } from './snapshot.js';

const MOST_PARAMETERS = 8;

function densityChart(name: string, { value, quantiles = {} }: GoalResult, { values, densities }: Density): Chart {
  const peak = Math.max(...densities);
  const rule = (label: string, at: number): Chart['series'][number] => ({
    name: label,
    x: [at, at],
    y: [0, peak],
    mark: 'dashes',
  });
  return {
    kind: 'chart',
    title: `Density of ${name}`,
    x: { label: name },
    y: { label: 'density' },
    series: [
      { name: 'density', x: values, y: densities, low: densities.map(() => 0), high: densities },
      rule('expectation', value),
      ...['0.05', '0.95'].map((level) => rule('5% and 95% quantiles', quantiles[level])),
    ],
  };
}

function sobolBars(name: string, { sobol = {}, sobolError = 0 }: GoalResult): Bars {
  const ranked = Object.entries(sobol).sort(([, a], [, b]) => b.total - a.total);
  const doubt = Math.max(Math.ceil(1000 * sobolError), 1) / 1000;
  const rows = ranked
    .slice(0, MOST_PARAMETERS)
    .map(([label, { first, total }]) => ({ label, values: [first, total].map((share) => Number(share.toFixed(3))) }));
  return {
    kind: 'bars',
    title: `Sobol indices of ${name}`,
    caption: `Shares of the variance, ${doubt < 1 ? `each ± ${doubt}` : 'whose error is not known'}.${ranked.length > rows.length ? ` The largest of ${ranked.length}.` : ''}`,
    names: ['alone (first order)', 'with interactions (total)'],
    most: 1,
    rows,
  };
}

function statisticsTable(goals: readonly [string, GoalResult][]): Table {
  const cell = (value = NaN, error?: number | null): string =>
    typeof error === 'number' ? barText(value, error) : `${value.toPrecision(2)}, error unknown`;
  const levels = Object.keys(goals[0][1].quantiles ?? {});
  return {
    kind: 'table',
    title: '',
    rows: [
      ['', ...goals.map(([name]) => name)],
      ['variance', ...goals.map(([, goal]) => cell(goal.variance, goal.varianceError))],
      ...levels.map((level) => [
        `${Math.round(100 * Number(level))}% quantile`,
        ...goals.map(([, goal]) => cell(goal.quantiles?.[level], goal.quantileErrors?.[level])),
      ]),
    ],
  };
}

export function spreadSections({ result, densities = {} }: Snapshot): Section[] {
  const goals = Object.entries(result.goals).filter(([, { variance }]) => variance !== undefined);
  if (goals.length === 0) return [];
  const figures = goals.slice(0, MOST_GOALS).flatMap(([name, goal]) => {
    const density = Object.hasOwn(densities, name) ? densities[name] : goal.density;
    return goal.variance ? [...(density ? [densityChart(name, goal, density)] : []), sobolBars(name, goal)] : [];
  });
  const text = 'A density is a smoothed estimate from the surrogate. It has no error bar; the numbers in the table do.';
  return [{ title: 'Spread', text, figures: [...figures, statisticsTable(goals)] }];
}
