import type { GoalResult, Result } from '@x/study';
import { withErrorBar } from '@x/report/numbers';
import { answersOf, barText, countText, gridText, misfitText, quantitiesOf, verdictOf } from '@x/study/internal';
import { printable } from './terminal.js';

/** Parameters with less than this share of the variance are left out, as are all but the first few. */
const LEAST_SHARE = 0.0005;
const MOST_PARAMETERS = 6;

function spreadLines({
  variance,
  varianceError,
  quantiles,
  quantileErrors,
  sobol = {},
  sobolError = 0,
  error: bar,
  sampleError,
}: GoalResult): string[] {
  if (variance === undefined || !quantiles) return [];
  const quantile = (level: string): string => {
    const error = quantileErrors?.[level];
    return error ? barText(quantiles[level], error) : quantiles[level].toPrecision(4);
  };
  const ranked = Object.entries(sobol)
    .filter(([, { total }]) => total >= LEAST_SHARE)
    .sort(([, a], [, b]) => b.total - a.total);
  const shares = ranked
    .slice(0, MOST_PARAMETERS)
    .map(([name, { first, total }]) => `${name} ${first.toFixed(3)} (${total.toFixed(3)})`);
  const doubt = sobolError >= LEAST_SHARE ? `; each ± ${(Math.ceil(1000 * sobolError) / 1000).toFixed(3)}` : '';
  const split =
    bar && sampleError
      ? [
          `error from the samples ${sampleError.toPrecision(2)}, from the parameters ${(bar - sampleError).toPrecision(2)}`,
        ]
      : [];
  return [
    ...split,
    `variance ${varianceError === null ? `${variance.toPrecision(2)}, but rare values may make it far larger` : barText(variance, varianceError ?? 0)}`,
    `quantiles 5%: ${quantile('0.05')}, 50%: ${quantile('0.5')}, 95%: ${quantile('0.95')}`,
    ...(shares.length > 0
      ? [`Sobol first (total): ${shares.join(', ')}${ranked.length > MOST_PARAMETERS ? ', …' : ''}${doubt}`]
      : []),
  ].map((line) => `      ${line}`);
}

function fitLines({ fit, parameters = {} }: Result): string[] {
  if (!fit) return [];
  const hasIntervals = Object.values(parameters).some(({ confidence }) => confidence);
  return [
    `Fit to ${countText(fit.measurements.length, 'measurement')}. ${misfitText(fit)}`,
    `The ± is the error from the mesh. ${hasIntervals ? 'The intervals are that from the noise.' : 'An interval for the noise needs sigmas, or more measurements.'}`,
  ];
}

/** The result for people. */
export function describeResult(result: Result): string {
  const goals = quantitiesOf(result);
  const rows = answersOf(result).map(({ name, value, error, note = '' }) => [
    name,
    ...withErrorBar(value, error),
    note,
  ]);
  const width = (column: number): number => Math.max(...rows.map((row) => row[column].length));
  const lines = rows.flatMap(([name, value, error, note], k) => [
    `  ${name.padEnd(width(0))} = ${value.padEnd(width(1))}${error && ` ± ${error.padEnd(width(2))}`}   ${note}`.trimEnd(),
    ...(k < goals.length ? spreadLines(goals[k][1]) : []),
  ]);
  return [result.title, ...lines, ...fitLines(result), gridText(result), verdictOf(result)]
    .flatMap((line) => (line ? printable(line) : []))
    .join('\n');
}
