import { InputError } from '@x/fem';
import type { Calibration } from './problem.js';

export function checkParameters(parameters: Calibration['parameters']): void {
  if (Object.keys(parameters).length === 0)
    throw new InputError(
      'There is no parameter to fit',
      { path: ['parameters'] },
      'Name one, as in "q: { guess: 1 }".',
    );
  for (const [name, { guess, bounds: [low, high] = [-Infinity, Infinity], prior }] of Object.entries(parameters)) {
    const refuse = (key: string, message: string, suggestion: string): never => {
      throw new InputError(message, { path: ['parameters', name, key] }, suggestion);
    };
    if (!(low < high))
      refuse(
        'bounds',
        `The bounds of ${name} leave it no room`,
        'Give [low, high] with low < high. A fixed value belongs under "define".',
      );
    if (!(Number.isFinite(guess) && low <= guess && guess <= high))
      refuse('guess', `The guess ${guess} for ${name} is no number within its bounds`, 'Change one of the two.');
    if (prior && !(prior.sd > 0 && Number.isFinite(prior.mean + prior.sd)))
      refuse('prior', `The prior of ${name} needs a mean and a positive deviation`, 'Give "{ mean: 0, sd: 1 }".');
  }
}

export function checkMeasurements({
  parameters,
  measurements,
}: Pick<Calibration, 'parameters' | 'measurements'>): void {
  const open = Object.keys(parameters).filter((name) => !parameters[name].prior);
  const { length } = measurements;
  if (length < Math.max(1, open.length))
    throw new InputError(
      `There ${length === 1 ? 'is 1 measurement' : `are ${length} measurements`}, fewer than the parameters to fit: ${(open.length > 0 ? open : Object.keys(parameters)).join(', ')}`,
      { path: ['measurements'], onKey: true },
      'Add measurements, move a parameter to "define", or give it a "prior".',
    );
  const hasSigmas = measurements.some(({ sigma }) => sigma !== undefined);
  measurements.forEach(({ value, sigma }, k) => {
    const location = { path: ['measurements', k] };
    if (!Number.isFinite(value))
      throw new InputError(
        `The value ${value} is no finite number`,
        location,
        'Correct it, or remove the measurement.',
      );
    if (hasSigmas && sigma === undefined)
      throw new InputError(
        'This measurement has no sigma, but others have one',
        location,
        'Give a sigma for all of them, or for none.',
      );
    if (sigma !== undefined && !(sigma > 0 && sigma < Infinity))
      throw new InputError(
        `A sigma must be positive, but this one is ${sigma}`,
        location,
        'Give the standard deviation of the noise.',
      );
  });
}
