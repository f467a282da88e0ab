/** Absolute in the goal's unit, or a share of its value. */
export type Tolerance = number | { readonly relative: number };

/** The options of `simulate`. */
export interface SimulateOptions {
  /** For all goals, or by goal. Default 0.1%. */
  readonly tolerance?: Tolerance;
  readonly tolerances?: Readonly<Record<string, Tolerance>>;
  /** Unknowns over all time levels, by default 40 million; and seconds, by default 300. */
  readonly limits?: { readonly dofs?: number; readonly seconds?: number };
}
