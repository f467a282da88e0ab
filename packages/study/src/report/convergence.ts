import type { Bars, Chart, Section, Table } from '@x/report';
import type { CycleResult, GoalResult, Result } from '../result.js';
import { barText, quantitiesOf } from '../wording.js';
import { MOST_GOALS } from './snapshot.js';

const SOURCES: Readonly<Record<string, string>> = { stochastic: 'random parameters' };

function effortOf({ dofs, samples, cells }: CycleResult): { label: string; size: number } {
  if (samples === undefined) return { label: 'unknowns', size: dofs };
  return cells === undefined
    ? { label: 'samples', size: samples }
    : { label: 'samples × unknowns', size: samples * dofs };
}

function errorChart(name: string, { value, error }: GoalResult, cycles: readonly CycleResult[]): Chart {
  const x = cycles.map((cycle) => effortOf(cycle).size);
  const history = cycles.map((cycle) => cycle.goals[name] ?? cycle.parameters?.[name]);
  // Nearer than its own bar, the answer tells nothing about the error of a cycle.
  const distances = history
    .map((own) => Math.abs(own?.discrete - value))
    .map((gap) => (gap > (error ?? 0) ? gap : NaN));
  return {
    kind: 'chart',
    title: name,
    x: { label: effortOf(cycles[0]).label, log: true },
    y: { label: 'error', log: true },
    series: [
      { name: 'error bar', x, y: history.map((own) => own?.error ?? NaN), mark: 'both' },
      { name: '|estimate|', x, y: history.map((own) => Math.abs(own?.estimate ?? NaN)), mark: 'both' },
      { name: '|uncorrected − answer|', x, y: distances, mark: 'both' },
    ],
  };
}

function valueChart(name: string, cycles: readonly CycleResult[]): Chart {
  const shifted = (sign: number): number[] =>
    cycles.map(({ goals }) => goals[name].value + sign * (goals[name].error ?? 0));
  const x = cycles.map((cycle) => effortOf(cycle).size);
  return {
    kind: 'chart',
    title: `${name} with its bar`,
    x: { label: effortOf(cycles[0]).label, log: true },
    y: { label: name },
    series: [{ name, x, y: shifted(0), low: shifted(-1), high: shifted(1), mark: 'both' }],
  };
}

function cycleTable({ cycles, goals, samples }: Result): Table {
  const names = Object.keys(goals);
  const rows = cycles.map((cycle, k) => [
    ...[k + 1, cycle.samples ?? cycle.dofs, cycle.seconds.toFixed(2)].map(String),
    ...names.map((name) => barText(cycle.goals[name].value, cycle.goals[name].error)),
  ]);
  const heads = ['cycle', samples === undefined ? 'unknowns' : 'samples', 'seconds', ...names];
  return { kind: 'table', title: 'All cycles', folded: true, rows: [heads, ...rows] };
}

function splitBars([name, { parts, error }]: [string, GoalResult]): Bars[] {
  const rows = Object.entries(parts).map(([source, part]) => ({ label: SOURCES[source] ?? source, values: [part] }));
  return rows.length > 0 && error !== null ? [{ kind: 'bars', title: name, names: ['estimate'], rows }] : [];
}

export function convergenceSections(result: Result): Section[] {
  const { cycles } = result;
  const all = quantitiesOf(result).filter(([, { error }]) => error !== null);
  if (all.length === 0) return [];
  const shown = all.slice(0, MOST_GOALS);
  const charts = shown.map(([name, goal]) => errorChart(name, goal, cycles));
  const splits = shown.flatMap(splitBars);
  const convergence = {
    title: 'Convergence',
    text: `Each cycle computes a value, estimates its error and corrects it by that. The bar belongs to the corrected value.${
      all.length > shown.length ? ` Only the first ${shown.length} goals have figures.` : ''
    }`,
    figures: [...charts, ...(all.length === 1 ? [valueChart(all[0][0], cycles)] : []), cycleTable(result)],
  };
  const split = {
    title: 'Where the error comes from',
    text: 'The signed estimate of the last cycle, by source. The answers are already corrected by these amounts.',
    figures: splits,
  };
  return splits.length > 0 ? [convergence, split] : [convergence];
}
