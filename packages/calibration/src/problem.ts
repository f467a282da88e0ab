import { defineProblem, InputError, type Problem, type ProblemDefinition } from '@x/fem';
import { defineFamily } from '@x/fem/internal';
import { checkMeasurements, checkParameters } from './check-input.js';

/** A number in the problem that the fit is to find. */
export interface UnknownParameter {
  readonly guess: number;
  readonly bounds?: readonly [low: number, high: number];
  /** Adds ((value − mean) / sd)² to the sum of squares. */
  readonly prior?: { readonly mean: number; readonly sd: number };
}

/** A measured value of a quantity of the solution. */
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
