import type { Tolerance } from '@x/dwr';
import { errorBar, targetOf, type ErrorBar, type Observation } from '@x/dwr/internal';
import { SolveError } from '@x/fem';
import { total } from '@x/fem/internal';
import type { Run } from '../run.js';
import type { Trajectory } from '../sweep/forward.js';
import { KEPT, type Findings, type Tally } from './backward.js';
import { singularitiesOf, type Singularities } from './singularities.js';

/** All that the loop knows of one goal after a cycle. */
export interface Verdict {
  readonly name: string;
  readonly value: number;
  readonly discrete: number;
  readonly tally: Tally;
  /** What the residuals do not explain of the difference of the two solutions. */
  readonly remainder: number;
  /** The sum of the indicators, with that. */
  readonly size: number;
  readonly history: readonly Observation[];
  readonly singularities: Singularities;
  readonly bar: ErrorBar;
  /** The tolerance as a number. */
  readonly target: number;
  readonly isMet: boolean;
  /** Why no refinement can meet the tolerance. */
  readonly obstacle: string | undefined;
}

/** Of all that is summed for a goal, the indicators must be under this share to be believed without having fallen. */
const ALL_BUT_ZERO = 1e-4;
/** The iterations cannot be asked for more. */
export const TIGHTEST = 1e-14;

export function finiteValues({ problem, time }: Run, reduced: Float64Array): Float64Array {
  const values = time.goals.values(reduced);
  const lost = values.findIndex((value) => !Number.isFinite(value));
  if (lost < 0) return values;
  throw new SolveError(
    'not-finite',
    `The goal "${problem.goalNames[lost]}" is not finite`,
    'Look for a division by zero, or the root of a negative number.',
  );
}

export function judge(
  run: Run,
  trajectory: Trajectory,
  findings: Findings,
  tolerances: readonly Tolerance[],
  before: readonly Verdict[] | undefined,
): Verdict[] {
  const { tracks, problem } = run;
  const { indicators, tallies, failed } = findings;
  const discretes = finiteValues(run, trajectory.low);
  const betters = tracks.better === tracks.enriched ? finiteValues(run, trajectory.better) : undefined;
  return problem.goalNames.map((name, g) => {
    const [tally, tolerance, discrete] = [tallies[g], tolerances[g], discretes[g]];
    const value = betters?.[g] ?? discrete + tally.space + tally.time;
    const remainder = betters ? value - discrete - tally.space - tally.time : 0;
    const noise = tally.noise + 8 * Number.EPSILON * Math.abs(value);
    const singularities = singularitiesOf(run, indicators.stretches, g, before?.[g].singularities);
    const size =
      singularities.excess +
      total(indicators.steps[g]) +
      total(indicators.stretches.map(({ cells }) => total(cells[g]))) +
      Math.max(0, Math.abs(remainder) - noise);
    if (!Number.isFinite(size + noise))
      throw new SolveError(
        'not-finite',
        `The error of "${name}" cannot be estimated: it is not a finite number`,
        'Look for a diffusion with the wrong sign, which makes the solution explode; for a goal without a derivative, such as the root of zero; or for data that are infinite.',
      );
    const history = [...(before?.[g].history ?? []), { value, size: KEPT * size, noise }];
    const seen = errorBar(history, tracks.weight === tracks.enriched ? 'solved' : 'reconstructed');
    const bar = { ...seen, error: seen.error + singularities.doubt };
    const target = targetOf(tolerance, value, bar);
    // A goal that only counts time above a threshold has no adjoint to tell its scale.
    const scale = tally.magnitude || Math.abs(value);
    const margin = bar.confirmed
      ? 1
      : history.length > 1 && size <= ALL_BUT_ZERO * scale
        ? history.length > 2
          ? 0.1
          : 1e-3
        : 0;
    const isMet = failed.size === 0 && margin > 0 && bar.error <= margin * target;

    const floor = 3 * TIGHTEST * tally.sensitivity;
    const mayBeZero = typeof tolerance !== 'number' && Math.abs(value) <= bar.error;
    const isZero =
      mayBeZero && history.length > 1 && bar.error <= Math.max(1e-4 * tolerance.relative * tally.magnitude, 10 * floor);
    const isAtFloor = history.length > 1 && bar.error <= 10 * floor && target < floor;
    const obstacle = isZero
      ? `"${name}" may be zero, so it needs an absolute tolerance`
      : isAtFloor
        ? `rounding errors keep "${name}" from its tolerance`
        : undefined;
    return {
      name,
      value,
      discrete,
      tally,
      remainder,
      size,
      history,
      singularities,
      bar,
      target,
      isMet,
      obstacle: isMet ? undefined : obstacle,
    };
  });
}
