import { DEEP_CUT, type Assessment, type Source } from '../estimate/assessment.js';
import { movesOf, shareOut, slopesOf } from '../estimate/goal-errors.js';
import type { Goals } from '../input/goals.js';
import type { NetworkGoal } from '../report/result.js';
import { barOf, type Bar } from './bars.js';
import type { Tolerance } from './options.js';

const SOURCES: readonly Source[] = ['space', 'time', 'model', 'iteration'];
/** For the first cycle, which has no other to be checked against, and for one that is not sound. */
const DOUBT = 4;

/** What a cycle's findings mean for the goals. */
export interface Verdict {
  readonly goals: readonly NetworkGoal[];
  /** By reduction: its bar, and the error that it may have. */
  readonly bars: readonly Bar[];
  readonly allowed: readonly number[];
  /** By reduction, then by goal. */
  readonly slopes: readonly Float64Array[];
  readonly isMet: boolean;
  /** The largest ratio of a goal's bar to what the next cycle aims at. */
  readonly excess: number;
  /** Whether the indicators cannot be trusted to say where to refine. */
  readonly isBlind: boolean;
  /** Why no grid would meet the tolerance. */
  readonly obstacle: string | undefined;
}

export const allowedError = (tolerance: Tolerance, value: number): number =>
  typeof tolerance === 'number' ? tolerance : tolerance.relative * Math.abs(value);

const sumOver = (rows: readonly Float64Array[], g: number, factor: (r: number) => number = () => 1): number =>
  rows.reduce((sum, row, r) => sum + row[g] * factor(r), 0);

export function judge(
  goals: Goals,
  { findings, histories, isSound }: Assessment,
  tolerances: readonly Tolerance[],
  last: Verdict | undefined,
): Verdict {
  const values = findings.map(({ reading }) => reading.value);
  const scales = findings.map(({ reading }) => reading.scale);
  const bars = findings.map((finding, r) => barOf(finding, last?.bars[r]));
  const errors = bars.map(({ error }) => error);
  const moves = movesOf(
    goals,
    values,
    errors.map((bar) => (last && isSound ? bar : DOUBT * bar)),
  );
  const floors = movesOf(
    goals,
    values,
    findings.map(({ floor }) => floor),
  );
  const slopes = slopesOf(goals, values, scales);
  const discretes = goals.combine(findings.map(({ reading }) => reading.discrete));
  const results = Array.from(goals.combine(values), (value, g): NetworkGoal => {
    const discrete = Number.isFinite(discretes[g]) ? discretes[g] : value;
    const parts = SOURCES.map((source) => [source, sumOver(slopes, g, (r) => findings[r].parts[source])] as const);
    const linearisation = parts.reduce((rest, [, part]) => rest - part, value - discrete);
    const error = sumOver(moves, g) + 4 * Number.EPSILON * Math.abs(value);
    return {
      value,
      error,
      discrete,
      estimate: value - discrete,
      parts: { ...Object.fromEntries(parts), linearisation },
    };
  });

  let obstacle: string | undefined;
  let isMet = isSound;
  let hasHope = !isMet;
  const aims = results.map(({ value, error: bar }, g) => {
    const [tolerance, error, floor] = [tolerances[g], bar as number, sumOver(floors, g)];
    const allowed = allowedError(tolerance, value);
    if (error <= allowed) return allowed;
    isMet = false;
    const mayBeZero = typeof tolerance !== 'number' && Math.abs(value) <= error;
    const scale = sumOver(
      slopes.map((row) => row.map(Math.abs)),
      g,
      (r) => scales[r],
    );
    if (mayBeZero && error <= Math.max(4 * floor, allowedError(tolerance, scale) / 100))
      obstacle ??= `the goal ${goals.names[g]} may be zero, so it needs an absolute tolerance`;
    else if (floor > allowed / 2 && error <= 4 * floor + 8 * Number.EPSILON * Math.abs(value))
      obstacle ??= `the tolerance of ${goals.names[g]} is below what round-off allows`;
    else hasHope = true;
    return Math.max(allowed, floor, mayBeZero ? error / 30 : 0);
  });
  const allowed = shareOut(movesOf(goals, values, errors), errors, aims);
  const isBlind =
    histories.deepestCut >= DEEP_CUT ||
    findings.some(
      ({ unexplained, explained }, r) =>
        (bars[r].isSurprising && errors[r] > allowed[r]) || unexplained > Math.max(explained, allowed[r] / 5),
    );
  return {
    goals: results,
    bars,
    allowed,
    slopes,
    isMet: isMet && !!last,
    excess: Math.max(...results.map(({ error }, g) => (error ?? 0) / aims[g] || 0)),
    isBlind,
    obstacle: hasHope || !last ? undefined : obstacle,
  };
}
