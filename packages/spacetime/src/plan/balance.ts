import { highestDegree, total } from '@x/fem/internal';
import type { Stretch } from '../estimate/indicators.js';
import { levelsPerSplit } from '../grid/depths.js';
import type { Step } from '../grid/step.js';
import type { Run } from '../run.js';

/** A stretch with its errors in units of what the next cycle may have in all. */
export interface Demand {
  readonly stretch: Stretch;
  readonly steps: readonly Step[];
  readonly ofSteps: Float64Array;
  readonly ofCells: Float64Array;
  /** By step, whether its error falls slowly, as at a jump of the data or of the adjoint. */
  readonly isSingular: readonly boolean[];
}

/** How often to split each step and cell of a stretch. Negative counts join cells. */
export interface Wish {
  readonly halvings: Int8Array;
  readonly splits: Int8Array;
  /** What a split must gain, per cell of the new mesh. */
  readonly threshold: number;
}

export interface Leeway {
  /** The least number of splits of every step and cell. */
  readonly least: number;
  readonly coarsens: boolean;
}

/** Errors fall by less than their order says before they are small. */
const CAUTION = 0.85;
const MOST_HALVINGS = { space: 2, time: 3, singular: 10 };
/** A cell is joined only if splitting it again would gain this much less than the threshold. */
const HYSTERESIS = 2;

/** So many splits into `children`, each of which divides the error by `fall`, gain more than their work. */
function splitsFor(error: number, work: number, children: number, fall: number): number {
  const worth = (error * (1 - 1 / fall)) / ((children - 1) * work);
  if (worth >= 1) return 1 + Math.floor(Math.log(worth) / Math.log(children * fall));
  return Math.min(0, Math.ceil(Math.log(HYSTERESIS * worth) / Math.log(children * fall)));
}

/**
 * The equilibration of space and time: the cheapest splits that bring the sum of the errors to 1. All that gain more than one
 * threshold for their work are made, where a cell costs the steps of its stretch and a step costs its cells.
 */
export function balance(
  { problem, tracks, slabs }: Run,
  demands: readonly Demand[],
  { least, coarsens }: Leeway,
): Wish[] {
  const { dimension } = slabs.root;
  const levels = levelsPerSplit(slabs.root);
  const children = 2 ** levels;
  const degree = highestDegree(problem);
  const fallInSpace = children ** ((CAUTION * 2 * degree) / dimension);
  const fallInTime = 2 ** (CAUTION * (2 * tracks.low.rule.nodes.length - 1));
  const mostSplits = (MOST_HALVINGS.space * dimension) / levels;
  const leastSplits = least > 0 ? least : coarsens ? -mostSplits : 0;
  const wishes = demands.map(({ ofSteps, ofCells }) => ({
    halvings: new Int8Array(ofSteps.length),
    splits: new Int8Array(ofCells.length),
    threshold: 0,
    steps: ofSteps.length,
    cells: ofCells.length,
  }));
  const shrinking = Float64Array.from({ length: 2 * mostSplits + 1 }, (_, k) => fallInSpace ** (mostSplits - k));

  /** Fills in the wishes and gives the error that they leave. With `recounts`, their sizes are the work from then on. */
  const errorAt = (threshold: number, recounts: boolean): number =>
    total(
      demands.map(({ ofSteps, ofCells, isSingular }, d) => {
        const wish = wishes[d];
        let [error, steps, cells] = [0, 0, 0];
        for (let m = 0; m < ofSteps.length; m++) {
          const work = threshold * wish.cells;
          const wanted = isSingular[m]
            ? Math.floor(Math.log2(ofSteps[m] / work))
            : splitsFor(ofSteps[m], work, 2, fallInTime);
          const count = (wish.halvings[m] = Math.max(
            least,
            Math.min(wanted, MOST_HALVINGS[isSingular[m] ? 'singular' : 'time']),
          ));
          error += ofSteps[m] / (isSingular[m] ? 2 : fallInTime) ** count;
          steps += isSingular[m] ? 1 + count : 2 ** count;
        }
        wish.threshold = threshold * wish.steps;
        for (let cell = 0; cell < ofCells.length; cell++) {
          const count = (wish.splits[cell] = Math.max(
            leastSplits,
            Math.min(splitsFor(ofCells[cell], wish.threshold, children, fallInSpace), mostSplits),
          ));
          error += ofCells[cell] * shrinking[count + mostSplits];
          if (recounts) cells += children ** Math.max(count, -1);
        }
        if (recounts) [wish.steps, wish.cells] = [steps, cells];
        return error;
      }),
    );

  const work = total(wishes.map(({ steps, cells }) => steps * cells));
  for (const isLast of [false, true]) {
    // Far below the mean error of a cell and step, splits only cost.
    let [low, high] = [Math.log(1e-4 / work), Math.log(1e4 / work)];
    for (let round = 0; round < (isLast ? 9 : 5); round++) {
      if (errorAt(Math.exp((low + high) / 2), false) > 1) high = (low + high) / 2;
      else low = (low + high) / 2;
    }
    errorAt(Math.exp(low), !isLast);
  }
  return wishes;
}
