import type { Tolerance as ParsedTolerance } from '@x/dwr';
import type { Tolerance } from '../problem.js';

export const TOLERANCE_ADVICE = 'Give a positive number such as 1e-6, or a percentage such as 0.1%.';

/** Undefined if it is no positive number or percentage. */
export function parseTolerance(given: Tolerance): ParsedTolerance | undefined {
  const text = String(given).trim();
  const relative = text.endsWith('%');
  const number = Number(relative ? text.slice(0, -1) : text);
  if (!(number > 0 && Number.isFinite(number))) return undefined;
  return relative ? { relative: number / 100 } : number;
}
