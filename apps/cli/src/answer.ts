import type { Result } from '@x/study';
import { withErrorBar } from './numbers.js';

function verdict({ status, reason, seconds, cycles }: Result): string {
  const cost = `${cycles.at(-1)?.dofs} unknowns, ${seconds.toFixed(1)} s`;
  if (status === 'converged') return `Converged: every goal meets its tolerance (${cost}).`;
  if (status === 'unchecked') return `Unchecked: solved once, without an error estimate (${cost}).`;
  return `Limit: ${reason}. This is the best result so far (${cost}).`;
}

/** The result for people. */
export function describeResult(result: Result): string {
  const rows = Object.entries(result.goals).map(([name, { value, error }]) => [name, ...withErrorBar(value, error)]);
  const width = (column: number): number => Math.max(...rows.map((row) => row[column].length));
  const lines = rows.map(([name, value, error]) =>
    `  ${name.padEnd(width(0))} = ${value.padEnd(width(1))}${error && ` ± ${error}`}`.trimEnd(),
  );
  return [...(result.title ? [result.title] : []), ...lines, verdict(result)].join('\n');
}
