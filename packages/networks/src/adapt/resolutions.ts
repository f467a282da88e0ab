import type { StepLimit } from '@x/expr/internal';
import { NetworkError } from '../errors.js';
import type { Parts } from '../input/problem.js';
import { M3 } from '../input/method.js';
import { LEAST_CELLS, type Resolution } from '../scheme/grid.js';
import { timeGrid } from './time-grid.js';

const FIRST_CELL = 25_000;
/** Pipes with shorter cells than this hardly ever hold an error, and are left out of a general refinement. */
const SHORT_CELL = 1000;
/** Of the horizon, the shortest first step after a jump. */
const SUDDEN = 1e-5;

/** Makes resolutions that keep to what the data and the scheme need. */
export class Resolutions {
  private readonly limits: readonly StepLimit[];

  constructor(private readonly parts: Parts) {
    const { blocks, layout, gas, goals, stepLimits } = parts;
    const horizon = blocks[blocks.length - 1].end - blocks[0].start;
    const shortest = layout.branches.reduce((least, { length }) => Math.min(least, length || Infinity), Infinity);
    // The wave that a jump sets off must show in the first steps, or `Ringing` cannot know of it.
    const step = Math.max(shortest / (2 * gas.soundSpeed), SUDDEN * horizon);
    const hears = parts.method.truth !== M3 && goals.reductions.some(({ kind }) => kind !== 'integral');
    const jumps = blocks.filter(({ startsWithJump }) => hears && startsWithJump);
    this.limits = [...stepLimits, ...jumps.map((block) => ({ from: block.start, to: block.start, step }))];
  }

  /** With N cells, steps under L/(c N²) make the box scheme answer a sudden change of flow with spikes of pressure. */
  private withEnoughCells(wanted: ArrayLike<number>, times: Float64Array): Int32Array {
    const { layout, gas } = this.parts;
    const shortest = times.reduce(
      (least, time, k) => (k === 0 ? least : Math.min(least, time - times[k - 1])),
      Infinity,
    );
    const reach = this.parts.method.truth === M3 ? Infinity : gas.soundSpeed * shortest;
    return Int32Array.from(layout.branches, ({ length }, b) =>
      length === 0 ? 1 : Math.max(LEAST_CELLS, Math.ceil(wanted[b] - 1e-9), Math.ceil(Math.sqrt(length / reach))),
    );
  }

  trueModels(): Uint8Array[] {
    const { blocks, layout } = this.parts;
    return blocks.map(() => new Uint8Array(layout.branches.length).fill(this.parts.method.truth));
  }

  first(mostUnknowns: number): Resolution {
    const { blocks, layout } = this.parts;
    const { step = Infinity, cell = FIRST_CELL, order, isChecked } = this.parts.method;
    const points = layout.branches.reduce((sum, { length }) => sum + length / cell + 2, 0);
    const levels = 1 + (blocks[blocks.length - 1].end - blocks[0].start) / step;
    if (2 * points * levels > mostUnknowns)
      throw new NetworkError(
        'too-large',
        `The first grid would have over ${mostUnknowns} unknowns`,
        'Give a longer "method.step" or "method.cell", or raise "limits.dofs".',
      );
    const times = timeGrid(blocks, [
      ...(isChecked ? this.limits : this.parts.stepLimits),
      { from: -Infinity, to: Infinity, step },
    ]);
    const cells = this.withEnoughCells(
      layout.branches.map(({ length }) => length / cell),
      times,
    );
    return { cells, times, models: this.trueModels(), order };
  }

  /** `factors` divide the steps of `from`. */
  changed(
    from: Resolution,
    cells: ArrayLike<number>,
    factors: Float64Array,
    models: readonly Uint8Array[],
  ): Resolution {
    const wishes = Array.from(from.times.subarray(1), (to, k) => ({
      from: from.times[k],
      to,
      step: (to - from.times[k]) / factors[k + 1],
    }));
    const times = timeGrid(this.parts.blocks, [...this.limits, ...wishes]);
    return { cells: this.withEnoughCells(cells, times), times, models, order: from.order };
  }

  /** The cells of all pipes but the short ones, times a factor. */
  cellsTimes({ cells }: Resolution, factor: number): number[] {
    return Array.from(cells, (count, b) =>
      this.parts.layout.branches[b].length > SHORT_CELL * count ? Math.ceil(factor * count) : count,
    );
  }

  halved({ cells, times, models, order }: Resolution): Resolution {
    return {
      cells: cells.map((count) => (count < LEAST_CELLS ? count : 2 * count)),
      times: Float64Array.from({ length: 2 * times.length - 1 }, (_, k) => (times[k >> 1] + times[(k + 1) >> 1]) / 2),
      models,
      order,
    };
  }

  /** Finer everywhere and with the true model, and much finer on the way to a level that failed. */
  afterFailure(from: Resolution, level: number): Resolution {
    const factors = from.times.map((_, k) => (Math.abs(k - level + 1) <= 2 ? 4 : 1.7));
    return this.changed(from, this.cellsTimes(from, 1.7), factors, this.trueModels());
  }
}
