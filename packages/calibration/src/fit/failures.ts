import { SolveError } from '@x/fem';
import { identifiabilityOf, type Fit } from '@x/optim';
import type { Calibration } from '../problem.js';

/** A fit that ended badly, and where. `isExact` if it matches the data there, so that no other start can do better. */
export class FitFailure extends SolveError {
  constructor(
    { kind, message, suggestion }: Pick<SolveError, 'kind' | 'message' | 'suggestion'>,
    readonly parameters: readonly number[],
    readonly isExact = false,
  ) {
    super(kind, message, suggestion);
  }
}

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

/** Weighted measurements that differ by this factor leave the small ones next to no say. */
const DROWNING = 1e6;

/** Whether the parameters would be determined if each measurement were weighted by its own size. */
function areDrowned({ measurements }: Calibration, { jacobian }: Fit): boolean {
  const kept = [...measurements.keys()].filter((i) => measurements[i].value !== 0);
  const sizes = kept.map((i) => Math.abs(measurements[i].value) / (measurements[i].sigma ?? 1)).sort((a, b) => a - b);
  if (!(sizes[sizes.length - 1] > DROWNING * sizes[0])) return false;
  const relative = kept.map((i) => jacobian[i].map((slope) => slope / measurements[i].value));
  return identifiabilityOf(relative, { rankTolerance: 1e-3 }).groups.length === 0;
}

export function undetermined(calibration: Calibration, found: Fit): FitFailure {
  const { groups, parameters, residuals } = found;
  const { kind, message, suggestion } = unidentifiable(groups, describeValues(calibration, parameters));
  const isExact = calibration.measurements.every(({ value }, i) => Math.abs(residuals[i]) <= 1e-6 * Math.abs(value));
  const cause = areDrowned(calibration, found)
    ? {
        message: `${message}. Some of them are over a million times as large as others, each divided by its sigma, so the small ones count for nothing`,
        suggestion:
          calibration.measurements[0].sigma === undefined
            ? 'Give each measurement a "sigma" in its own units, such as 1% of its value.'
            : 'Check the sigmas, and raise the smallest.',
      }
    : { message, suggestion };
  return new FitFailure({ kind, ...cause }, parameters, isExact);
}

export function noMinimum(calibration: Calibration, { parameters, reason }: Fit): SolveError {
  return new FitFailure(
    {
      kind: 'infeasible',
      message: `The fit found no minimum, and stopped at ${describeValues(calibration, parameters)}. ${reason.replace(/\.( Set bounds.*| The model may be noisy.*)?$/, '')}`,
      suggestion: 'Check that the model can give the measured values. Give "bounds", or another guess.',
    },
    parameters,
  );
}
