import { addScaled } from '@x/fem/internal';
import type { Run } from '../run.js';
import { sensitivity } from '../scheme/field-sizes.js';
import { endValue, entryValue, readingsOf, type Stride } from '../sweep/advance.js';
import type { Trajectory } from '../sweep/forward.js';
import { embed } from '../sweep/resample.js';
import { checkClock, type Care } from '../sweep/stepper.js';
import { DataSampler } from './data-errors.js';
import { Indicators } from './indicators.js';
import { localise } from './localise.js';
import { Weighing } from './weighing.js';

/** The signed estimate of a goal's error, and what rounding and iterations may add. */
export interface Tally {
  space: number;
  time: number;
  primal: number;
  adjoint: number;
  noise: number;
  /** The most that the goal changes if each step changes the fields by their sizes; and if one step does. */
  sensitivity: number;
  magnitude: number;
  /** The size of all that was summed for the estimate. */
  products: number;
}

export interface Findings {
  readonly tallies: readonly Tally[];
  readonly indicators: Indicators;
  /** Steps whose adjoint could not be solved for. They are too long. */
  readonly failed: ReadonlySet<number>;
  /** By the index of a snapshot, then by goal. */
  readonly adjoints: ReadonlyMap<number, readonly (Float64Array | undefined)[]>;
}

/** Of the errors that the indicators show, the share that the correction is taken to leave. The bar is three times that, or more. */
export const KEPT = 0.4;
const ROUNDING = 16 * Number.EPSILON;
/** What an iteration leaves is known only in the mean, and relative to a field's largest value. */
export const ITERATION_SAFETY = 4;

/** Solves the adjoints from the last step back, and weighs each step's residuals with them. */
export function sweepBackward(run: Run, trajectory: Trajectory, care: Care): Findings {
  const { tracks, slabs, problem } = run;
  const { steps, tape, snapshots } = trajectory;
  const { adjointTolerance, roughness } = care;
  const weighing = new Weighing(run, trajectory, adjointTolerance);
  const indicators = new Indicators(run, steps);
  const tallies = problem.goalNames.map((): Tally => ({
    space: 0,
    time: 0,
    primal: 0,
    adjoint: 0,
    noise: 0,
    sensitivity: 0,
    magnitude: 0,
    products: 0,
  }));
  const failed = new Set<number>();
  const adjoints = new Map(snapshots.map(({ index }): [number, (Float64Array | undefined)[]] => [index, []]));
  const sampler = new DataSampler(run, steps);
  for (let index = steps.length - 1, stride = tape.get(index); index >= 0; index--) {
    checkClock(care);
    const before = index > 0 ? tape.get(index - 1) : undefined;
    const { step, low, better } = stride;
    const start = entryValue(run, true, step, before?.step, (slab) =>
      slab.into(true, endValue((before as Stride).low)),
    );
    const slab = slabs.of(step.depths);
    const system = slab.system(tracks.enriched);
    const stages = embed(slab, tracks.low, low, tracks.enriched);
    const instants = system.instantsOf(step, { start, stages });
    const defect = system.residual(instants).map((value) => -value);
    const readings = [low.readings, readingsOf(run, system, step, instants)];
    const stretch = indicators.enter(index, slab);

    for (const cell of (better && roughness?.fragileCells(slab, endValue(better))) ?? []) stretch.fragile.add(cell);

    const standsFor = sampler.next(index, stretch.first);

    weighing.retreat(stride, { start, stages, defect }).forEach((estimators, g) => {
      if (estimators.length === 0) return;
      const [{ adjoint }] = estimators;
      const { space, time, byEstimator, shares, magnitude } = localise(run, slab, estimators, readings);
      const tally = tallies[g];
      const reach = sensitivity(system.space, adjoint.load, stages);
      tally.space += space;
      tally.time += time;
      tally.primal += byEstimator.primal ?? 0;
      tally.adjoint += byEstimator.adjoint ?? 0;
      tally.noise +=
        (ITERATION_SAFETY * (better ?? low).error + ROUNDING) * reach + (better ? 0 : adjointTolerance * magnitude);
      tally.sensitivity += reach;
      tally.products += magnitude;
      tally.magnitude = Math.max(tally.magnitude, reach);
      indicators.add(index, slab, g, shares);
      if (standsFor > 0)
        addScaled(stretch.cells[g], standsFor / KEPT, sampler.errorsOf(slab, step, instants, estimators[0], shares));
      const initial = index === 0 ? weighing.futures[g] : undefined;
      if (initial) addScaled(stretch.cells[g], 1 / KEPT, system.space.initialErrors(initial));
      if (estimators.some(({ converged }) => !converged)) failed.add(index);
      const kept = adjoints.get(index);
      if (kept)
        kept[g] = adjoint.weights
          .slice(-system.space.size)
          .map((value) => value / (step.size * tracks.enriched.rule.weights[instants.length - 1]));
    });
    indicators.leave(index, slab);
    if (before && before.step.depths !== step.depths) weighing.cross(before.step, step);
    stride = before ?? stride;
  }
  return { tallies, indicators, failed, adjoints };
}
