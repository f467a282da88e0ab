import type { Result } from '@x/study';

/** A value to the digits that its bar allows. */
export function withBar({ value, error }: { value: number; error: number | null }): string {
  const digits = error ? Math.min(12, Math.max(0, 1 - Math.floor(Math.log10(error)))) : 3;
  return `${value.toFixed(digits)} ± ${error ? error.toExponential(1) : error}`;
}

/** The time of a run, and its status if that is not the usual one. */
export const secondsOf = ({ seconds, status }: Result): string =>
  seconds.toFixed(2) + (status === 'converged' ? '' : ` (${status})`);

export const sharesOf = ({ grid }: Result): string =>
  Object.values(grid?.models ?? {})
    .map((share) => Math.round(100 * share))
    .join(':');
