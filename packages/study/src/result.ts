import type { Cycle, GoalValue } from '@x/dwr';

export interface GoalResult extends Omit<GoalValue, 'error' | 'estimate'> {
  /** The exact value lies within this of `value`. Null if the error was not estimated. */
  readonly error: number | null;
  /** The signed estimate of the error of `discrete`. */
  readonly estimate: number | null;
}

export interface CycleResult extends Pick<Cycle, 'dofs' | 'newtonSteps' | 'normEstimate' | 'combined'> {
  readonly cells: number;
  /** Since the start of the run. */
  readonly seconds: number;
  readonly goals: Readonly<Record<string, GoalResult>>;
}

/** Plain data, and the content of result.json. */
export interface Result {
  readonly format: 1;
  readonly kind: 'stationary';
  readonly title?: string;
  readonly status: 'converged' | 'limit' | 'unchecked';
  /** What ended the run, with the status `limit`. */
  readonly reason?: string;
  /** Where the input may have been meant otherwise than it was read. */
  readonly warnings?: readonly string[];
  readonly seconds: number;
  readonly goals: Readonly<Record<string, GoalResult>>;
  readonly cycles: readonly CycleResult[];
}
