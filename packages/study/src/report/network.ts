import type { Chart, Graph, Section, Series, Table } from '@x/report';
import type { NetworkState } from '../network/state.js';
import type { Histories } from '../result.js';
import { barText, countText } from '../wording.js';
import type { Snapshot } from './snapshot.js';
import { thinned } from './thinning.js';

const PASCALS_PER_BAR = 1e5;
const MOST_CHARTS = 11;
const MOST_FRAMES = 49;
/** In all frames together. */
const MOST_DOTS = 15_000;
const TYPES: Readonly<Record<string, string | undefined>> = {
  compressor: 'compressor',
  valve: 'valve',
  controlValve: 'control valve',
  resistor: 'resistor',
};

const least = (values: readonly number[]): number => values.reduce((a, b) => Math.min(a, b));
const greatest = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b));
const shifted = (values: readonly number[], factor: number, by: readonly number[]): number[] =>
  values.map((value, k) => value + factor * by[k]);

function clockOf(times: readonly number[]): { unit: string; x: number[] } {
  const span = times[times.length - 1] - times[0];
  const [unit, seconds] =
    span >= 7200 ? (['h', 3600] as const) : span >= 600 ? (['min', 60] as const) : (['s', 1] as const);
  return { unit, x: times.map((time) => time / seconds) };
}

const pressureChart = (title: string, unit: string, series: readonly Series[]): Chart => ({
  kind: 'chart',
  title,
  x: { label: `time in ${unit}` },
  y: { label: 'pressure in bar' },
  series,
});

function nodeChart({ network, times, pressures }: NetworkState, node: number, histories?: Histories): Chart {
  const { id, pressureMin = NaN, pressureMax = NaN } = network.nodes[node];
  const { unit, x } = clockOf(times);
  const random = histories && Object.hasOwn(histories.pressures, id) ? histories.pressures[id] : undefined;
  const y = random?.mean ?? pressures[node].values;
  const band = (name: string, factor: number, by: readonly number[]): Series & { low: number[]; high: number[] } => ({
    name,
    x,
    y,
    low: shifted(y, -factor, by),
    high: shifted(y, factor, by),
  });
  const bands = random
    ? [2, 1].map((factor) => band('expectation', factor, random.sd))
    : [band('pressure', 1, pressures[node].errors)];
  // A distant bound would flatten the curve.
  const [low, high] = [
    least([...y, ...bands[0].low.filter(Number.isFinite)]),
    greatest([...y, ...bands[0].high.filter(Number.isFinite)]),
  ];
  const bounds = [pressureMin / PASCALS_PER_BAR, pressureMax / PASCALS_PER_BAR]
    .filter((bound) => bound > 2 * low - high && bound < 2 * high - low)
    .map((bound): Series => ({ name: 'bound', x: [x[0], x[x.length - 1]], y: [bound, bound], mark: 'dashes' }));
  return {
    ...pressureChart(`Pressure at ${id}`, unit, [...bands, ...bounds]),
    caption: random
      ? 'The expectation, with bands of one and two standard deviations.'
      : 'The estimated error is a band, often thinner than the line.',
  };
}

function rangeChart({ times, pressures }: NetworkState): Chart {
  const { unit, x } = clockOf(times);
  const columns = times.map((_, k) => pressures.map(({ values }) => values[k]));
  return pressureChart('The range of all nodes', unit, [
    { name: 'lowest', x, y: columns.map(least) },
    { name: 'highest', x, y: columns.map(greatest) },
  ]);
}

function nodeTable({ network, times, pressures }: NetworkState): Table {
  const picks = times.length > 1 ? { lowest: least, highest: greatest } : { pressure: least };
  const rows = network.nodes.map(({ id }, node) => {
    const { values, errors } = pressures[node];
    const moments = Object.values(picks).map((pick) => values.indexOf(pick(values)));
    return [
      id,
      ...moments.map((k) =>
        errors[k] > 0 ? barText(values[k], errors[k]) : String(Number(values[k]?.toPrecision(8))),
      ),
    ];
  });
  const caption = 'The errors are estimates: only what a goal reads is held to a tolerance.';
  return {
    kind: 'table',
    title: 'All nodes, in bar',
    caption,
    folded: true,
    rows: [['node', ...Object.keys(picks)], ...rows],
  };
}

/** Those that the goals read, or else the one whose pressure falls lowest. */
function chartedNodes({ network, watched, pressures }: NetworkState): number[] {
  const lows = pressures.map(({ values }) => least(values));
  const nodes = watched.map((name) => network.nodes.findIndex(({ id }) => id === name));
  return (nodes.length > 0 ? nodes : [lows.indexOf(least(lows))]).filter((node) => node >= 0).slice(0, MOST_CHARTS);
}

export function networkSections({ network: state, result }: Snapshot): Section[] {
  if (!state) return [];
  const { network, times, pressures } = state;
  const nodes = network.nodes.map(({ id }) => id);
  const numbers = new Map(nodes.map((id, k) => [id, k]));
  const links = network.connections.map(({ from, to, type }) => ({
    from: numbers.get(from) as number,
    to: numbers.get(to) as number,
    type: TYPES[type],
  }));
  const all = pressures.flatMap(({ values }) => values);
  const range = [least(all), greatest(all)] as const;
  const graphAt = (k: number): Graph => ({
    kind: 'graph',
    title: 'Pressure in bar',
    nodes,
    links,
    range,
    values: pressures.map(({ values }) => values[k]),
  });
  const title = 'The network';
  const text = `${countText(nodes.length, 'node')} and ${countText(links.length, 'connection')}. The drawing is not to scale.${
    result.samples === undefined ? '' : ' Where no expectation is named, the random parameters are at their centres.'
  }`;
  if (times.length === 1) return [{ title, text, figures: [graphAt(0), nodeTable(state)] }];
  const { unit, x } = clockOf(times);
  const frames = thinned([...times.keys()], Math.min(MOST_FRAMES, MOST_DOTS / nodes.length)).map((k) => ({
    label: `t = ${Number(x[k].toPrecision(5))} ${unit}`,
    figures: [graphAt(k)],
  }));
  const charts = chartedNodes(state).map((node) => nodeChart(state, node, result.histories));
  return [{ title, text, frames, figures: [...charts, rangeChart(state), nodeTable(state)] }];
}
