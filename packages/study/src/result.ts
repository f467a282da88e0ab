import type { FitStatistics, Measurement } from '@x/calibration';
import type { Cycle, GoalValue } from '@x/dwr';
import type { GridSummary } from '@x/networks';
import type { TransientCycle, TransientGoal } from '@x/spacetime';
import type { Density } from '@x/sparse-grid';

/** What random parameters add to a goal, whose `value` is then its expectation. Each error is a bar. */
export interface Spread {
  readonly variance: number;
  /** Null if the samples are too few for the goal's heavy tails. */
  readonly varianceError: number | null;
  /** By parameter. */
  readonly sobol: Readonly<Record<string, { readonly first: number; readonly total: number }>>;
  readonly sobolError: number;
  /** By level, such as "0.95". An error is null if it is not known. */
  readonly quantiles: Readonly<Record<string, number>>;
  readonly quantileErrors: Readonly<Record<string, number | null>>;
  /** Of a network's goal, a kernel estimate. */
  readonly density?: Density;
}

/** In bar, by time: the expectation with its estimated error, and the standard deviation. */
export interface PressureHistory {
  readonly mean: readonly number[];
  readonly error: readonly number[];
  readonly sd: readonly number[];
}

export interface Histories {
  /** In seconds. */
  readonly times: readonly number[];
  /** By node. */
  readonly pressures: Readonly<Record<string, PressureHistory>>;
}

export interface GoalResult
  extends Omit<GoalValue, 'error' | 'estimate' | 'parts'>, Pick<TransientGoal, 'estimators'>, Partial<Spread> {
  readonly parts: Partial<GoalValue['parts'] & Readonly<Record<'time' | 'model' | 'stochastic', number>>>;
  /** With random parameters, the share of `error` that the samples bring with them. */
  readonly sampleError?: number;
  /** The exact value lies within this of `value`. Null if the error was not estimated. */
  readonly error: number | null;
  /** The signed estimate of the error of `discrete`. */
  readonly estimate: number | null;
  /** Of a fit: the 95% interval from the noise in the measurements. Null if nothing tells the size of that. */
  readonly confidence?: readonly [low: number, high: number] | null;
}

export interface ParameterResult extends Pick<
  GoalResult,
  'value' | 'error' | 'discrete' | 'estimate' | 'parts' | 'split'
> {
  readonly confidence: readonly [low: number, high: number] | null;
  readonly atBound: boolean;
}

export interface FitSummary extends Pick<FitStatistics, 'chiSquare' | 'degreesOfFreedom' | 'pValue' | 'covariance'> {
  /** One per row of a file, each with the model's value. */
  readonly measurements: readonly (Measurement & { readonly fitted: number })[];
}

export interface CycleResult
  extends
    Pick<Cycle, 'dofs' | 'newtonSteps' | 'normEstimate' | 'combined' | 'degrees' | 'linearIterations'>,
    Partial<Pick<TransientCycle, 'slabs' | 'factorisations' | 'memory'>> {
  /** Of the mesh. With random parameters, only if the samples share one; else `dofs` repeats `samples`. */
  readonly cells?: number;
  readonly samples?: number;
  /** In time. `dofs` then count all of them, and `cells` are those of the largest mesh. */
  readonly steps?: number;
  /** Of a fit, with the steps of the optimiser. */
  readonly parameters?: Result['parameters'];
  readonly iterations?: number;
  /** Since the start of the run. */
  readonly seconds: number;
  readonly goals: Readonly<Record<string, GoalResult>>;
}

/** Plain data, and the content of result.json. */
export interface Result {
  readonly format: 1;
  readonly kind: 'stationary' | 'transient' | 'uncertain' | 'calibration' | 'network';
  readonly title?: string;
  readonly status: 'converged' | 'limit' | 'unchecked';
  /** What ended the run, with the status `limit`. */
  readonly reason?: string;
  /** Where the input may have been meant otherwise than it was read. */
  readonly warnings?: readonly string[];
  readonly seconds: number;
  readonly goals: Readonly<Record<string, GoalResult>>;
  /** Of a fit. */
  readonly parameters?: Readonly<Record<string, ParameterResult>>;
  readonly fit?: FitSummary;
  readonly probabilities?: Readonly<Record<string, { readonly value: number; readonly error: number }>>;
  /** The number of different samples of the model. */
  readonly samples?: number;
  /** Of a network: what the last cycle used, or with random parameters the pressures that goals watch. */
  readonly grid?: GridSummary;
  readonly histories?: Histories;
  readonly cycles: readonly CycleResult[];
}
