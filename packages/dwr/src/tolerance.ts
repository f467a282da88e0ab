import type { ErrorBar } from './estimate/error-bar.js';

/** A bound on the error, as a number or as a share of the value. */
export type Tolerance = number | { readonly relative: number };

/** The tolerance as a number. A relative one counts from the least size that the bar allows. */
export function targetOf(tolerance: Tolerance, value: number, { error }: ErrorBar): number {
  return typeof tolerance === 'number' ? tolerance : tolerance.relative * Math.max(0, Math.abs(value) - error);
}

const DEFAULT_TOLERANCE = { relative: 1e-3 };

/** A goal's own tolerance, or else the common one. */
export function toleranceFor(
  goal: string,
  common: Tolerance = DEFAULT_TOLERANCE,
  own: Readonly<Record<string, Tolerance>> = {},
): Tolerance {
  return Object.hasOwn(own, goal) ? own[goal] : common;
}
