import { uncertaintyOf, type Uncertainty } from '@x/optim';
import type { Calibration } from '../problem.js';
import { leastSquaresOf } from './least-squares.js';
import type { Reduced } from './reduced.js';

/** What the noise in the measurements does, to first order. */
export interface FitStatistics extends Omit<Uncertainty, 'halfWidth'> {
  /** The model's value for each measurement. */
  readonly fitted: readonly number[];
  /** Of the 95% intervals. Null if nothing tells the size of the noise. */
  readonly halfWidths: {
    readonly parameters: readonly (number | null)[];
    readonly goals: Readonly<Record<string, number | null>>;
  };
}

export function statisticsOf(reduced: Reduced): FitStatistics {
  const { observation, jacobian, parameters } = reduced;
  const { calibration, values } = observation;
  const { data, sigmas, regularisation } = leastSquaresOf(calibration);
  const { halfWidth, ...rest } = uncertaintyOf({
    jacobian,
    residuals: values.map((value, i) => value - data[i]),
    sigmas,
    regularisation,
  });
  return {
    ...rest,
    fitted: values,
    halfWidths: {
      parameters: parameters.map((_, j) => halfWidth(parameters.map((__, k) => Number(j === k)))),
      goals: Object.fromEntries(calibration.goalNames.map((name) => [name, halfWidth(reduced.goal(name).slopes)])),
    },
  };
}

/** The 95% interval from the noise in the measurements, to first order. Null if nothing tells its size. */
export type Confidence = readonly [low: number, high: number] | null;

/** The goals and the parameters of a fit, each with its confidence interval. */
export interface FittedValues<Value> {
  readonly goals: Readonly<Record<string, Value & { readonly confidence: Confidence }>>;
  readonly parameters: Readonly<Record<string, Value & { readonly confidence: Confidence; readonly atBound: boolean }>>;
}

function intervalOf(
  value: number,
  halfWidth: number | null,
  [low, high]: readonly number[] = [-Infinity, Infinity],
): Confidence {
  return halfWidth === null ? null : [Math.max(low, value - halfWidth), Math.min(high, value + halfWidth)];
}

export function withConfidence<Value extends { readonly value: number }>(
  calibration: Calibration,
  valueOf: (goal: string) => Value,
  { halfWidths }: FitStatistics,
  atBound: readonly boolean[],
): FittedValues<Value> {
  const { goalNames, parameters, parameterGoals } = calibration;
  const unknowns = Object.entries(parameters);
  const described = (name: string, halfWidth: number | null): Value & { confidence: Confidence } => {
    const goal = valueOf(name);
    return {
      ...goal,
      confidence: intervalOf(goal.value, halfWidth, unknowns[parameterGoals.indexOf(name)]?.[1].bounds),
    };
  };
  return {
    goals: Object.fromEntries(goalNames.map((name) => [name, described(name, halfWidths.goals[name])])),
    parameters: Object.fromEntries(
      unknowns.map(([name], j) => [
        name,
        { ...described(parameterGoals[j], halfWidths.parameters[j]), atBound: atBound[j] },
      ]),
    ),
  };
}
