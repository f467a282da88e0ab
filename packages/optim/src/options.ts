/** Gives the values that are compared with the data. It may throw, or give NaN, where it is not defined. */
export type Model = (parameters: readonly number[]) => readonly number[] | Evaluation;

/** A model's values, with the derivatives that it can give. */
export interface Evaluation {
  values: readonly number[];
  /** A row per value. If it is called, then before the model is called again. */
  jacobian?(): readonly (readonly number[])[];
  /** The sum of `weights[i]` times the Hessian of value i. It may be called after later calls of the model. */
  curvature?(weights: readonly number[]): readonly (readonly number[])[];
}

/** How the Hessian of the cost is found. `broyden` runs from 0, which is BFGS, to 1, which is DFP. */
export type Method = 'gauss-newton' | 'newton' | 'bfgs' | 'dfp' | { broyden: number } | 'structured';

/** The lowest and the highest value. Either may be infinite; equal ones fix the parameter. */
export type Bound = readonly [number, number];

/** Adds ½ Σ weight (parameter − centre)² to the cost. */
export interface Regularisation {
  weight: number | readonly number[];
  /** By default the guess. */
  centre?: readonly number[];
}

/** What `onIteration` is told after each step. */
export interface Iteration {
  iteration: number;
  accepted: boolean;
  /** The parameters and their cost after this step. */
  parameters: number[];
  cost: number;
}

/** The options of `fit`. Only `guess` is needed. */
export interface FitOptions {
  guess: readonly number[];
  /** By default zeros, for a model that gives residuals. */
  data?: readonly number[];
  /** The standard deviations of the data. */
  sigmas?: number | readonly number[];
  bounds?: readonly (Bound | undefined)[];
  /** By default p1, p2, … */
  names?: readonly string[];
  regularisation?: Regularisation;
  /** By default `structured`. */
  method?: Method;
  /** Of each parameter, relative to its size plus its share of the misfit. By default 1e-10. */
  tolerance?: number;
  /** Also stop once the gradient of the cost is no longer than this. Unlike `tolerance`, it depends on units. */
  gradientTolerance?: number;
  /** The relative noise in the model's values. By default that of rounding. */
  valueAccuracy?: number;
  /** Effects that differ by less than this share cannot be told apart. By default 1e-8, or 10 `valueAccuracy`. */
  rankTolerance?: number;
  /** Steps, rejected ones included. By default 1000. */
  mostIterations?: number;
  /** The units in which steps are measured. By default they follow the Jacobian; ones give the plain norm. */
  scales?: readonly number[];
  /** The first radius of the trust region: in `scales` if they are given, and else in weighted residuals. */
  radius?: number;
  /** How often a step may be bent to follow a curved valley, at one evaluation each. By default never. */
  corrections?: number;
  onIteration?(iteration: Iteration): void;
}
