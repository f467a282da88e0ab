import { SolveError } from '@x/fem';
import type { Fit } from '@x/optim';
import type { Calibration } from '../problem.js';

export const describeValues = ({ parameters }: Calibration, values: readonly number[]): string =>
  Object.keys(parameters)
    .map((name, j) => `${name} = ${Number(values[j].toPrecision(6))}`)
    .join(', ');

export const describeGroup = (group: readonly string[]): string =>
  group.length === 1
    ? `do not determine ${group[0]}`
    : `cannot tell ${group.slice(0, -1).join(', ')} and ${group.at(-1)} apart`;

/** `where` says where the fit ended, which shows one that has run off. */
export function unidentifiable(groups: readonly (readonly string[])[], where?: string): SolveError {
  return new SolveError(
    'unidentifiable',
    `The measurements ${groups.map(describeGroup).join(', and ')}${where ? ` (the fit stopped at ${where})` : ''}`,
    `Measure something else too, move a parameter to "define", or give it a "prior".${where ? ' If the fit has run off, check the signs and units of the data, and give "bounds".' : ''}`,
  );
}

export function noMinimum(calibration: Calibration, { parameters, reason }: Fit): SolveError {
  return new SolveError(
    'infeasible',
    `The fit found no minimum, and stopped at ${describeValues(calibration, parameters)}. ${reason.replace(/\.( Set bounds.*| The model may be noisy.*)?$/, '')}`,
    'Check that the model can give the measured values. Give "bounds", or another guess.',
  );
}
