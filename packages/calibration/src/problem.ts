import { defineFamily, defineProblem, diffusionGuard, InputError, type Problem, type ProblemDefinition } from '@x/fem';
import type { Mesh } from '@x/mesh';

export interface UnknownParameter {
  readonly guess: number;
  readonly bounds?: readonly [low: number, high: number];
  /** Adds ((value − mean) / sd)² to the sum of squares. */
  readonly prior?: { readonly mean: number; readonly sd: number };
}

export interface Measurement {
  /** Any expression that a goal may be. */
  readonly of: string;
  readonly value: number;
  /** The standard deviation of its noise. Give it for all measurements or for none. */
  readonly sigma?: number;
}

/** A stationary problem with unknown parameters, and the measurements that are to fix them. */
export interface Calibration {
  readonly parameters: Readonly<Record<string, UnknownParameter>>;
  readonly measurements: readonly Measurement[];
  readonly goalNames: readonly string[];
  /** @internal By parameter, the goal that is its value. */
  readonly parameterGoals: readonly string[];
  /** @internal The goals that stand for the measurements. */
  readonly observed: readonly string[];
  /** @internal Its `goalNames` are those that get a bar. */
  at(values: readonly number[]): Problem;
  /** With the parameters near their guess, for `meshGuides` and `fitMesh`. */
  readonly draft: Problem;
}

/** Near the guess, but without its zeros, which would drop whole terms. */
export function nonZeroGuess(parameters: Calibration['parameters'], size = 1e-3): number[] {
  return Object.values(parameters).map(({ guess, bounds: [low, high] = [-Infinity, Infinity] }) =>
    guess !== 0 ? guess : high > 0 ? size * Math.min(1, high) : size * Math.max(-1, low),
  );
}

function checkParameters(parameters: Calibration['parameters']): void {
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

function checkMeasurements({ parameters, measurements }: Pick<Calibration, 'parameters' | 'measurements'>): void {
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

/**
 * What turns the definition of a fit into that of a plain problem, for which a mesh can be made: the parameters near their
 * guess, and the measurements as goals, under the names that messages use.
 */
export function draftOf({ parameters, measurements }: Pick<Calibration, 'parameters' | 'measurements'>): {
  define: Record<string, number>;
  goals: Record<string, string>;
} {
  const values = nonZeroGuess(parameters);
  return {
    define: Object.fromEntries(Object.keys(parameters).map((name, j) => [name, values[j]])),
    goals: Object.fromEntries(measurements.map(({ of }, k) => [`measurement ${k + 1}`, of])),
  };
}

/** Throws an `InputError` for bad input. Its path leads into the definition, or starts with `parameters` or `measurements`. */
export function defineCalibration(
  definition: ProblemDefinition,
  { parameters, measurements }: Pick<Calibration, 'parameters' | 'measurements'>,
): Calibration {
  checkParameters(parameters);
  checkMeasurements({ parameters, measurements });
  const names = Object.keys(parameters);
  const own = definition.goals ?? {};
  const goalNames = Object.keys(own);
  const parameterGoals = names.map(
    (name) => goalNames.find((goal) => own[goal].trim() === name) ?? `parameter ${name}`,
  );
  const draft = draftOf({ parameters, measurements });
  const observed = Object.keys(draft.goals);
  const taken = observed.find((name) => Object.hasOwn(own, name));
  if (taken)
    throw new InputError(
      `The name "${taken}" is taken by a measurement`,
      { path: ['goals', taken], onKey: true },
      'Rename the goal.',
    );
  const judged = { ...own, ...Object.fromEntries(parameterGoals.map((goal, j) => [goal, names[j]])) };
  const whole = { ...definition, goals: { ...judged, ...draft.goals } };
  const family = defineFamily(whole, names);
  const [moving] = family.movingJumps;
  if (moving)
    throw new InputError(
      `The parameter ${moving} moves a jump, so it has no derivative to fit it by`,
      { path: ['parameters', moving], onKey: true },
      'Smooth the jump, as with (1 + tanh((x - a) / width)) / 2, or use min and max.',
    );
  const withBars = (problem: Problem): Problem => ({ ...problem, goalNames: Object.keys(judged) });
  return {
    parameters,
    measurements,
    goalNames,
    parameterGoals,
    observed,
    at: (values) => withBars(family.at(values)),
    draft: withBars(defineProblem({ ...whole, define: { ...whole.define, ...draft.define } })),
  };
}

export type Guard = (problem: Problem) => void;

/** Refuses parameters at which a diffusion coefficient has another sign than at the guess. */
export function guardOf(calibration: Calibration, mesh: Mesh): Guard {
  const guard = diffusionGuard(calibration.at(nonZeroGuess(calibration.parameters)), mesh);
  return (problem) => guard(problem, mesh);
}
