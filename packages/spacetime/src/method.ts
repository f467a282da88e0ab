import type { Tolerance } from '@x/dwr';
import { InputError } from '@x/fem';

/** Expert choices; docs/time-method.md explains them. */
export interface TransientMethod {
  /** The r of dG(r). Default 2. */
  readonly timeDegree?: number;
  /** Of the first grid, spread evenly. */
  readonly steps?: number;
  readonly refine?: 'h' | 'uniform';
  /** `none` solves once on the first grid, without an error bar. */
  readonly estimator?: 'goal' | 'none';
  /** `enriched` solves with one degree more in space and in time. The others are those of Thiele and Wick. */
  readonly weights?: 'enriched' | 'equal-low' | 'mixed' | 'equal-high';
  readonly residual?: 'primal' | 'adjoint' | 'full';
  /** Whether the errors in space and in time are told apart. */
  readonly indicators?: 'split' | 'joint';
  readonly timePartition?: 'dG0' | 'cG1';
  /** Halves a share of the steps, and of the cells of each, in place of those that gain most for their work. */
  readonly marking?: 'fixed-rate';
  readonly refineShare?: number;
  readonly stepShare?: number;
  /** With that marking, space or time is left alone while its estimate is this many times smaller. Default 5. */
  readonly equilibration?: number;
  /** By default the initial values are projected. */
  readonly initial?: 'project' | 'interpolate';
}

/** When the loop ends, and the choices of method. */
export interface TransientOptions extends TransientMethod {
  /** For every goal that `tolerances` does not list. Default 0.1%. */
  readonly tolerance?: Tolerance;
  readonly tolerances?: Readonly<Record<string, Tolerance>>;
  /** Unknowns over all steps; seconds; and megabytes of stored solutions. */
  readonly limits?: { readonly dofs?: number; readonly seconds?: number; readonly memory?: number };
}

const HIGHEST_TIME_DEGREE = 3;
const MOST_STEPS = 1e6;

/** Throws an `InputError`, whose path is `method` and the key, for choices that do not go together. */
export function checkTransientMethod(method: TransientMethod): void {
  const reject = (key: keyof TransientMethod, message: string, suggestion: string): never => {
    throw new InputError(message, { path: ['method', key] }, suggestion);
  };
  for (const [key, least, most] of [
    ['timeDegree', 0, HIGHEST_TIME_DEGREE] as const,
    ['steps', 1, MOST_STEPS] as const,
  ]) {
    const value = method[key] ?? least;
    if (!(Number.isInteger(value) && value >= least && value <= most))
      reject(key, `"${key}" cannot be ${value}`, `Give a whole number from ${least} to ${most}.`);
  }
  for (const key of ['refineShare', 'stepShare', 'equilibration'] as const) {
    const value = method[key];
    if (value === undefined) continue;
    if (method.marking === undefined)
      reject(key, `"${key}" needs "marking: fixed-rate" in a problem in time`, 'Add that, or remove it.');
    if (key === 'equilibration' ? !(value >= 1) : !(value > 0 && value <= 1))
      reject(
        key,
        `"${key}" cannot be ${value}`,
        key === 'equilibration' ? 'Give 1 or more.' : 'Give a number above 0, up to 1.',
      );
  }
  if (method.refine === 'uniform' && method.marking)
    reject('marking', '"marking" has no meaning with "refine: uniform"', 'Remove one of the two.');
}
