import type { GoalResult, Result } from '@x/study';
import { intervalText, withErrorBar } from '@x/report/numbers';
import { printable } from './terminal.js';

/** Parameters with less than this share of the variance are left out, as are all but the first few. */
const LEAST_SHARE = 0.0005;
const MOST_PARAMETERS = 6;

function verdict({ status, reason, seconds, cycles, samples }: Result): string {
  const cost = `${samples === undefined ? `${cycles.at(-1)?.dofs} unknowns` : `${samples} samples`}, ${seconds.toFixed(1)} s`;
  if (status === 'converged') return `Converged: every goal meets its tolerance (${cost}).`;
  if (status === 'unchecked') return `Unchecked: solved once, without an error estimate (${cost}).`;
  return `Limit: ${reason}. This is the best result so far (${cost}).`;
}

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
    return error ? withErrorBar(quantiles[level], error).join(' ± ') : quantiles[level].toPrecision(4);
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
    `variance ${varianceError === null ? `${variance.toPrecision(2)}, but rare values may make it far larger` : withErrorBar(variance, varianceError ?? 0).join(' ± ')}`,
    `quantiles 5%: ${quantile('0.05')}, 50%: ${quantile('0.5')}, 95%: ${quantile('0.95')}`,
    ...(shares.length > 0
      ? [`Sobol first (total): ${shares.join(', ')}${ranked.length > MOST_PARAMETERS ? ', …' : ''}${doubt}`]
      : []),
  ].map((line) => `      ${line}`);
}

const confidenceText = ({ confidence }: Pick<GoalResult, 'confidence'>): string =>
  confidence ? `95% confidence: ${intervalText(confidence)}` : '';

function fitLines({ fit, parameters = {} }: Result): string[] {
  if (!fit) return [];
  const { measurements, chiSquare, degreesOfFreedom } = fit;
  const misfit =
    measurements[0].sigma === undefined
      ? `root mean square misfit ${Math.sqrt(chiSquare / measurements.length).toPrecision(3)}`
      : `chi-square ${chiSquare.toPrecision(3)} with ${Number(degreesOfFreedom.toFixed(1))} degrees of freedom`;
  const hasIntervals = Object.values(parameters).some(({ confidence }) => confidence);
  return [
    `Fit to ${measurements.length} measurement${measurements.length === 1 ? '' : 's'}: ${misfit}.`,
    `The ± is the error from the mesh. ${hasIntervals ? 'The intervals are that from the noise.' : 'An interval for the noise needs sigmas, or more measurements.'}`,
  ];
}

function gridLines({ kind, grid, cycles }: Result): string[] {
  const { steps, slabs, cells } = cycles[cycles.length - 1];
  if (kind === 'transient')
    return [`Grid: ${steps} time steps on ${slabs} ${slabs === 1 ? 'mesh' : 'meshes'} of up to ${cells} cells.`];
  if (!grid) return [];
  const models = Object.entries(grid.models).map(([name, share]) => `${name} ${Math.round(100 * share)}%`);
  return [`Grid: ${grid.cells} cells${grid.steps > 0 ? `, ${grid.steps} time steps` : ''}; ${models.join(', ')}.`];
}

/** The result for people. */
export function describeResult(result: Result): string {
  const fitted = Object.entries(result.parameters ?? {}).filter(
    ([name, { value }]) => result.goals[name]?.value !== value,
  );
  const goals: [string, GoalResult][] = [
    ...Object.entries(result.goals),
    ...fitted.map(([name, parameter]): [string, GoalResult] => [
      name in result.goals ? `parameter ${name}` : name,
      parameter,
    ]),
  ];
  const rows = [
    ...goals.map(([name, { value, error }]) => [
      result.samples === undefined ? name : `E[${name}]`,
      ...withErrorBar(value, error),
    ]),
    ...Object.entries(result.probabilities ?? {}).map(([name, { value, error }]) => [
      `P(${name})`,
      ...withErrorBar(value, error),
    ]),
  ];
  const width = (column: number): number => Math.max(...rows.map((row) => row[column].length));
  const lines = rows.flatMap(([name, value, error], k) => [
    `  ${name.padEnd(width(0))} = ${value.padEnd(width(1))}${error && ` ± ${error.padEnd(width(2))}`}   ${confidenceText(goals[k]?.[1] ?? {})}`.trimEnd(),
    ...(k < goals.length ? spreadLines(goals[k][1]) : []),
  ]);
  return [...(result.title ? [result.title] : []), ...lines, ...fitLines(result), ...gridLines(result), verdict(result)]
    .map(printable)
    .join('\n');
}
