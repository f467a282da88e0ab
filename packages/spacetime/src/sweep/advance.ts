import { SolveError } from '@x/fem';
import { addScaled, type Instant, type Reduction } from '@x/fem/internal';
import type { Slab } from '../grid/slab.js';
import type { Step } from '../grid/step.js';
import type { Run, Track } from '../run.js';
import { solveStep, type Solved } from '../scheme/newton.js';
import type { Radau } from '../scheme/radau.js';
import type { Piece, StageSystem } from '../scheme/stage-system.js';
import { mix, stagesOf } from '../stages.js';
import { embed, valuesAt } from './resample.js';

/** A solved step. */
export interface Stride {
  readonly step: Step;
  readonly low: Solved & { readonly readings: Float64Array };
  readonly better: Stride['low'] | undefined;
}

export const endValue = ({ start, stages }: Piece): Float64Array => stages.subarray(-start.length);

export const bytesOf = ({ low, better }: Stride): number =>
  [low, better].reduce(
    (sum, piece) => sum + (piece ? piece.start.byteLength + piece.stages.byteLength + piece.readings.byteLength : 0),
    0,
  );

/** The weight of a stage in a reduction. */
export function weightIn({ time }: Reduction, step: Step, { weights }: Radau, stage: number): number {
  return time === undefined
    ? step.size * weights[stage]
    : Number(stage === weights.length - 1 && step.closes?.time === time);
}

/** By stage, then by reduction, what the step adds to it. */
export function readingsOf(
  { time }: Run,
  { space, rule }: StageSystem,
  step: Step,
  instants: readonly Instant[],
): Float64Array {
  const { reductions } = time.goals;
  return new Float64Array(instants.length * reductions.length).map((_, k) => {
    const [stage, r] = [Math.floor(k / reductions.length), k % reductions.length];
    const weight = weightIn(reductions[r], step, rule, stage);
    return weight === 0 ? 0 : weight * space.read(r, instants[stage]);
  });
}

/** The value with which a track enters a step: the initial one, or the end of the step before on this step's mesh. */
export function entryValue(
  run: Run,
  isHigh: boolean,
  step: Step,
  before: Step | undefined,
  endOn: (slab: Slab) => Float64Array,
): Float64Array {
  const { slabs, method } = run;
  if (!before)
    return slabs
      .of(step.depths)
      .space(isHigh)
      .initialState(method.initial === 'interpolate');
  const from = slabs.of(before.depths);
  const end = endOn(from);
  return before.depths === step.depths ? end.slice() : slabs.transfer(from, slabs.of(step.depths), isHigh).apply(end);
}

function solveFrom(
  run: Run,
  track: Track,
  step: Step,
  start: Float64Array,
  guess: Float64Array | undefined,
  tolerance: number,
): Stride['low'] {
  const system = run.slabs.of(step.depths).system(track);
  const unchanged = (): Float64Array =>
    mix(
      track.rule.nodes.map(() => [1]),
      [start],
    );
  let solved: Solved;
  try {
    solved = solveStep(system, step, { start, stages: guess ?? unchanged() }, tolerance);
  } catch (error) {
    // A guess can leave the range in which the equation is defined.
    if (!(guess && error instanceof SolveError && error.kind === 'not-finite')) throw error;
    solved = solveStep(system, step, { start, stages: unchanged() }, tolerance);
  }
  return { ...solved, readings: readingsOf(run, system, step, system.instantsOf(step, solved)) };
}

export function advanceLow(run: Run, step: Step, before: Stride | undefined, tolerance: number): Stride['low'] {
  const { low } = run.tracks;
  const start = entryValue(run, false, step, before?.step, () => endValue((before as Stride).low));
  const growth =
    before?.step.depths === step.depths && !step.opens && !before.step.opens ? step.size / before.step.size : Infinity;
  const shares = low.rule.nodes.map((node) => 1 + growth * node);
  const guess =
    before && growth <= 1 && !before.low.wasHard
      ? valuesAt(run.slabs.of(step.depths).space(false), low.rule, before.low, shares)
      : undefined;
  return solveFrom(run, low, step, start, guess, tolerance);
}

/** Starts from the low solution of the same step, shifted by their difference so far. */
export function advanceBetter(
  run: Run,
  track: Track,
  step: Step,
  low: Piece,
  before: Stride | undefined,
  tolerance: number,
): Stride['low'] {
  const start = entryValue(run, true, step, before?.step, () => endValue(before?.better as Piece));
  const slab = run.slabs.of(step.depths);
  const offset = addScaled(start.slice(), -1, slab.into(true, low.start));
  const guess = embed(slab, run.tracks.low, low, track);
  for (const stage of stagesOf(guess, start.length)) addScaled(stage, 1, offset);
  return solveFrom(run, track, step, start, guess, tolerance);
}
