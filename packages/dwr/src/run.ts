import type { Problem } from '@x/fem';
import type { Extension } from './extension.js';
import type { Method } from './method.js';
import type { Tolerance } from './tolerance.js';

export const MOST_CYCLES = 200;

/** What stays the same over a run. */
export interface Run {
  readonly problem: Problem;
  readonly method: Method;
  readonly extension: Extension | undefined;
  readonly toleranceOf: (name: string) => Tolerance;
  readonly mostDofs: number;
  readonly mostSeconds: number;
  readonly deadline: number;
  readonly rounding: number;
  /** What the first mesh could not resolve. */
  readonly unresolved: string | undefined;
}
