import type { NetworkCycle, NetworkProblem } from '@x/networks';

/** A day is then read every quarter of an hour. */
const INTERVALS = 96;

export const historyTimes = ({ start, end }: NetworkProblem): number[] =>
  start === end ? [start] : Array.from({ length: INTERVALS + 1 }, (_, k) => start + ((end - start) * k) / INTERVALS);

/** A spreadsheet runs a cell that starts like a formula, and some split at semicolons or tabs. */
function cellOf(value: string | number): string {
  if (typeof value === 'number') return String(value);
  const text = value.replace(/(^|[;\t\r\n])(?=[\s"]*[=+\-@])/g, "$1'");
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
const csvOf = (rows: readonly (readonly (string | number)[])[]): string =>
  rows.map((row) => `${row.map(cellOf).join()}\n`).join('');
const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** CSV files by name; docs/gas-networks.md explains the columns. */
export function tablesOf(problem: NetworkProblem, cycle: NetworkCycle): Record<string, string> {
  const times = historyTimes(problem);
  const pressures = problem.network.nodes.flatMap(({ id }) => {
    const { values, errors } = cycle.pressures(id, times);
    return times.map((time, k) => [id, time, rounded(values[k], 10), rounded(errors[k], 2)]);
  });
  const estimates = cycle
    .estimates()
    .flatMap(({ pipe, start, end, cells, steps, model, goals }) =>
      Object.entries(goals).map(([goal, parts]) => [
        ...[goal, pipe, start, end, cells, steps, model],
        ...[parts.space, parts.time, parts.model].map((part) => rounded(part, 4)),
      ]),
    );
  return {
    'pressures.csv': csvOf([['node', 'time', 'pressure', 'error'], ...pressures]),
    'estimates.csv': csvOf([
      ['goal', 'pipe', 'start', 'end', 'cells', 'steps', 'model', 'spaceError', 'timeError', 'modelError'],
      ...estimates,
    ]),
  };
}
