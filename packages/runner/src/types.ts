/** What one sample gave. */
export interface Outcome {
  readonly outputs: readonly number[];
  /** The model's own error bars, one for each output. */
  readonly errors?: readonly number[];
  /** The cost of the sample, in any unit. */
  readonly work?: number;
}

/** A function of parameter values. `signal` fires when its result is no longer wanted. */
export type Model = (
  values: number[],
  tolerance?: number,
  signal?: AbortSignal,
  setting?: string,
) => number | ArrayLike<number> | Outcome | Promise<number | ArrayLike<number> | Outcome>;

/** What holds for all samples of one call. */
export interface EvaluateOptions {
  /** Handed to the model with every point. */
  readonly tolerance?: number;
  /** Any text, such as a mesh, that a function gets with every point. Calls that have one may differ in their outputs. */
  readonly setting?: string;
  readonly signal?: AbortSignal;
  /** Called once for each sample as it finishes, in any order. */
  onSample?(index: number, outcome: Outcome): void;
}

/** Evaluates one model at many points. Calls may overlap. */
export interface Runner {
  /** The outcomes in the order of `points`. */
  evaluate(points: readonly (readonly number[])[], options?: EvaluateOptions): Promise<Outcome[]>;
  /** Rejects the open calls and ends whatever the runner started. */
  close(): Promise<void>;
}
