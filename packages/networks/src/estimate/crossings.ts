import type { Block } from '../input/blocks.js';
import type { Reduction } from '../input/goals.js';
import type { Grid } from '../scheme/grid.js';
import type { History } from './histories.js';
import { parabolaAt, stencilOf } from './interpolation.js';
import type { StepRule } from './step-rule.js';

/** A step is searched for switches in so many pieces, and each switch is found by so many halvings. */
const [PIECES, HALVINGS] = [4, 40];
/** How often a search may go on in both halves. It is limited since `floor` can switch any number of times. */
const FORKS = 8;
const GAUSS = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];
/** Of a probe. It keeps the difference quotients of a straight history clear of round-off. */
const LEAST_LIFT = 1e-12;
const NONE = new Float64Array();

/** The integral over one step, of the computed and of the corrected histories. */
interface StepIntegral {
  readonly computed: number;
  readonly corrected: number;
  /** How far the errors of interpolation and the lost waves may move it. */
  readonly doubt: number;
  /** What the last halving leaves open. */
  readonly roundOff: number;
  /** Its derivative by each probe, which includes the move of the switch. NaN if it is not known. */
  readonly slopes: readonly number[];
}

/** Integrates a formula with conditions on the state, such as the time below a pressure, from switch to switch. */
export class Crossings {
  private readonly inputs: Float64Array;
  /** The formula, and then its switches. */
  private readonly outputs: Float64Array;
  /** By probe, its values at the three levels from `first` on. */
  private stencils: number[][] = [];
  private first = 0;
  /** The largest size of the formula so far. */
  private largest = 0;

  constructor(
    private readonly switching: NonNullable<Reduction['switching']>,
    private readonly histories: readonly History[],
    private readonly grid: Grid,
    private readonly blocks: readonly Block[],
  ) {
    this.inputs = new Float64Array(histories.length + 1);
    this.outputs = new Float64Array(switching.count + 1);
  }

  /** `lift` is added to each probe. */
  private load(multiple: number, lift: readonly number[] = []): void {
    this.stencils = this.histories.map(({ computed, error }, k) =>
      [0, 1, 2].map((j) => computed[this.first + j] + multiple * error[this.first + j] + (lift[k] ?? 0)),
    );
  }

  private valueAt(time: number): number {
    const { inputs, outputs, stencils } = this;
    const [a, b, c] = parabolaAt(this.grid.times, this.first, time);
    inputs[0] = time;
    stencils.forEach((values, k) => (inputs[k + 1] = a * values[0] + b * values[1] + c * values[2]));
    this.switching.kernel(1, inputs, NONE, outputs);
    this.largest = Math.max(this.largest, Math.abs(outputs[0]) || 0);
    return outputs[0];
  }

  private branchAt(time: number): string {
    this.valueAt(time);
    return this.outputs.subarray(1).join();
  }

  private between(from: number, to: number, left: string, right: string, halvings = HALVINGS, forks = FORKS): number {
    const size = to - from;
    if (left === right || halvings === 0 || forks === 0)
      return (size * (this.valueAt(from + GAUSS[0] * size) + this.valueAt(from + GAUSS[1] * size))) / 2;
    const middle = from + size / 2;
    const branch = this.branchAt(middle);
    const rest = branch === left || branch === right ? forks : forks - 1;
    return (
      this.between(from, middle, left, branch, halvings - 1, rest) +
      this.between(middle, to, branch, right, halvings - 1, rest)
    );
  }

  private over(borders: readonly number[]): number {
    const branches = borders.map((time) => this.branchAt(time));
    return borders.slice(1).reduce((sum, to, k) => sum + this.between(borders[k], to, branches[k], branches[k + 1]), 0);
  }

  /** Each probe in turn is lifted and lowered by its own error of interpolation and its lost waves. */
  private liftsAt(step: number): number[][][] {
    const { first, histories } = this;
    const { times } = this.grid;
    const size = times[step] - times[step - 1];
    return histories.map(({ computed, error, ringing }, k) => {
      const slopeOf = (j: number): number =>
        (computed[j + 1] + error[j + 1] - computed[j] - error[j]) / (times[j + 1] - times[j]);
      const sag =
        (Math.abs(slopeOf(first + 1) - slopeOf(first)) * size * size) / (4 * (times[first + 2] - times[first]));
      const lift = sag + Math.max(ringing[step - 1], ringing[step]) + LEAST_LIFT * Math.abs(computed[step]);
      return [lift, -lift].map((change) => histories.map((_, other) => (other === k ? change : 0)));
    });
  }

  /** Undefined if nothing can switch in the step, nor at the three levels from `ruleFirst` on that its usual rule reads. */
  integrate(step: number, ruleFirst: number): StepIntegral | undefined {
    const { times, dataTimes } = this.grid;
    const size = times[step] - times[step - 1];
    const borders = Array.from({ length: PIECES + 1 }, (_, k) => times[step - 1] + (size * k) / PIECES);
    const branches = new Set<string>();
    for (const multiple of [0, 1]) {
      this.first = ruleFirst;
      this.load(multiple);
      for (let j = 0; j < 3; j++) branches.add(this.branchAt(dataTimes[ruleFirst + j]));
    }
    this.first = stencilOf(this.grid, this.blocks, step);
    const lifts = this.liftsAt(step);
    for (const lift of lifts.flat()) {
      this.load(1, lift);
      for (const time of borders) branches.add(this.branchAt(time));
    }
    if (branches.size === 1) return undefined;

    const integralOf = (multiple: number, lift?: number[]): number => {
      this.load(multiple, lift);
      return this.over(borders);
    };
    const [computed, corrected] = [integralOf(0), integralOf(1)];
    const changes = lifts.map((pair) => pair.map((lift) => integralOf(1, lift) - corrected || 0));
    const doubt = changes.reduce((sum, pair) => sum + Math.max(...pair.map(Math.abs)), 0);
    const slopes = changes.map(([up, down], k) => (up - down) / (2 * lifts[k][0][k]));
    const roundOff = this.largest * (size * 2 ** -HALVINGS + Number.EPSILON * Math.abs(times[step]));
    return Number.isFinite(computed + corrected + doubt + roundOff)
      ? { computed, corrected, doubt, roundOff, slopes }
      : undefined;
  }
}

/** A whole integral, in which the steps near a switch are split at it. */
interface SplitIntegral {
  computed: number;
  corrected: number;
  /** The sum of the sizes of the corrections in those steps. */
  moves: number;
  roundOff: number;
  readonly doubts: Float64Array;
  /** By probe and level, what the moves of the switches add to the derivative. */
  readonly pulls: Float64Array;
}

/** From the formula's computed and corrected values by level, and its gradient by probe and level. */
export function acrossSwitches(
  crossings: Crossings,
  rule: StepRule,
  { times, levels }: Grid,
  { computed, corrected, gradient }: Record<'computed' | 'corrected' | 'gradient', Float64Array>,
): SplitIntegral {
  const [doubts, pulls] = [new Float64Array(levels), new Float64Array(gradient.length)];
  const sums = { computed: 0, corrected: 0, moves: 0, roundOff: 0, doubts, pulls };
  for (let step = 1; step < levels; step++) {
    const split = crossings.integrate(step, rule.firsts[step]);
    sums.computed += split?.computed ?? rule.integralOver(step, computed);
    sums.corrected += split?.corrected ?? rule.integralOver(step, corrected);
    if (!split) continue;
    sums.moves += Math.abs(split.corrected - split.computed);
    sums.roundOff += split.roundOff;
    doubts[step] = split.doubt;
    split.slopes.forEach((slope, k) => {
      const place = k * levels + step;
      const smooth = ((times[step] - times[step - 1]) * (gradient[place - 1] + gradient[place])) / 2;
      if (Number.isFinite(slope)) pulls[place] = slope - smooth;
    });
  }
  return sums;
}
