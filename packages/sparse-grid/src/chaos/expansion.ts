import type { Trie } from '../indices/trie.js';
import { orthonormalValues, type Recurrence } from '../inputs/measure.js';

/** Products of orthonormal polynomials. Each is an earlier one, its parent, times one factor; the first is 1. */
interface Terms {
  readonly parents: Int32Array;
  readonly directions: Int32Array;
  readonly degrees: Int32Array;
}

export interface Expansion extends Terms {
  /** One row per term and one column per output. */
  readonly coefficients: Float64Array;
}

/** The number of outputs. */
export const widthOf = ({ coefficients, parents }: Expansion): number => coefficients.length / parents.length;

export function termsOf({ parents, directions, labels }: Trie): Terms {
  return { parents: new Int32Array(parents), directions: new Int32Array(directions), degrees: new Int32Array(labels) };
}

/** The numbers of the terms in a trie, to which they are added if need be. */
export function mergeTerms(trie: Trie, { parents, directions, degrees }: Terms): Int32Array {
  const ids = new Int32Array(parents.length);
  for (let t = 1; t < ids.length; t++) ids[t] = trie.child(ids[parents[t]], directions[t], degrees[t]);
  return ids;
}

const TERMS_PER_SUM = 256;

/** Evaluates all terms at a point with one multiplication each. */
export class Basis {
  private readonly parents: Int32Array;
  private readonly values: Float64Array;
  /** The polynomials of all directions, one after the other, and the place of each term's factor among them. */
  private readonly factors: Float64Array;
  private readonly slots: Int32Array;
  private readonly starts: Int32Array;

  constructor(
    { parents, directions, degrees }: Terms,
    private readonly recurrences: readonly Recurrence[],
  ) {
    const starts = new Int32Array(recurrences.length + 1);
    for (let t = 1; t < parents.length; t++)
      starts[directions[t] + 1] = Math.max(starts[directions[t] + 1], degrees[t]);
    for (let k = 0; k < recurrences.length; k++) starts[k + 1] += starts[k] + 1;
    this.parents = parents;
    this.starts = starts;
    this.slots = degrees.map((degree, t) => (t === 0 ? 0 : starts[directions[t]] + degree));
    this.factors = new Float64Array(starts[recurrences.length]);
    this.values = new Float64Array(parents.length).fill(1);
  }

  /** Moves to a point in standard variables, and gives the value of each output there. */
  evaluate(point: ArrayLike<number>, coefficients: Float64Array, out: Float64Array): void {
    const { recurrences, starts, factors, values, parents, slots } = this;
    for (let k = 0; k < recurrences.length; k++)
      orthonormalValues(recurrences[k], point[k], starts[k + 1] - starts[k] - 1, factors, starts[k]);
    const count = values.length;
    if (out.length > 1) {
      for (let t = 1; t < count; t++) values[t] = values[parents[t]] * factors[slots[t]];
      return this.combine(coefficients, out);
    }
    // Sums of a few terms each keep round-off low, although the large terms come first.
    let total = 0;
    for (let first = 1; first < count; first += TERMS_PER_SUM) {
      const end = Math.min(first + TERMS_PER_SUM, count);
      let sum = 0;
      for (let t = first; t < end; t++) {
        const value = values[parents[t]] * factors[slots[t]];
        values[t] = value;
        sum += coefficients[t] * value;
      }
      total += sum;
    }
    out[0] = coefficients[0] + total;
  }

  /** Another expansion at the same point. */
  combine(coefficients: Float64Array, out: Float64Array): void {
    const { values } = this;
    const width = out.length;
    if (width === 1) {
      let sum = 0;
      for (let t = values.length - 1; t >= 0; t--) sum += coefficients[t] * values[t];
      out[0] = sum;
      return;
    }
    out.fill(0);
    for (let t = values.length - 1; t >= 0; t--) {
      const value = values[t];
      for (let o = 0; o < width; o++) out[o] += coefficients[t * width + o] * value;
    }
  }

  /** The same sum if no term cancelled another. */
  combineSizes(coefficients: Float64Array, out: Float64Array): void {
    const { values } = this;
    const width = out.length;
    out.fill(0);
    for (let t = 0; t < values.length; t++) {
      for (let o = 0; o < width; o++) out[o] += Math.abs(coefficients[t * width + o] * values[t]);
    }
  }
}

/** Per output, the sum of the squared coefficients of all terms but the constant. */
export function varianceOf(coefficients: Float64Array, width: number): number[] {
  const sums = new Array<number>(width).fill(0);
  for (let k = width; k < coefficients.length; k++) sums[k % width] += coefficients[k] ** 2;
  return sums;
}
