export interface GoalResult {
  /** The best figure known. */
  readonly value: number;
  /** The exact value lies within this of `value`. Null if the error was not estimated. */
  readonly error: number | null;
  /** The goal of the finite element solution itself, and the signed estimate of its error. */
  readonly discrete: number;
  readonly estimate: number | null;
  /** The estimate, split by source. */
  readonly parts: { readonly space?: number; readonly iteration?: number; readonly linearisation?: number };
}

export interface CycleResult {
  readonly dofs: number;
  readonly cells: number;
  /** Since the start of the run. */
  readonly seconds: number;
  readonly goals: Readonly<Record<string, Omit<GoalResult, 'parts'>>>;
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
