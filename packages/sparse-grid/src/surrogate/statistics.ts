import { Tally, UNSEEN } from '../sampling/tally.js';
import type { Draws } from './draws.js';

/** A statistic of a surrogate, with its error bar. */
export interface Bounded {
  readonly value: number;
  /** Covers the sampling, and the surrogate's error if it knows it. */
  readonly error: number;
}

/** The probability of an event, with its error bar. */
export interface Probability extends Bounded {
  /** The part of `error` that only a better surrogate can lower. */
  readonly surrogateError: number;
}

/** A curve to plot: the density at each of `values`. */
export interface Density {
  readonly values: number[];
  readonly densities: number[];
  readonly bandwidth: number;
}

const FIRST_DRAWS = 4096;
/** The share of the draws at each end that a density leaves out. */
const TAIL = 5e-5;

/** Doubles the draws until their error is under half the tolerance. The quantity is 1 in the event and 0 outside. */
export function probabilityOf(draws: Draws, tolerance: (value: number) => number): Probability {
  const hits = new Tally();
  let [mayJoin, mayLeave] = [0, 0];
  for (let count = Math.min(FIRST_DRAWS, draws.most); ; count *= 2) {
    for (let k = hits.count; k < count; k++) {
      draws.moveTo(k);
      hits.add(draws.value);
      mayJoin += draws.high - draws.value;
      mayLeave += draws.value - draws.low;
    }
    const sampling = Math.max(hits.error, UNSEEN / count);
    const surrogateError = Math.max(mayJoin, mayLeave) / count;
    const allowed = tolerance(hits.mean);
    const isEnough = sampling <= Math.max(allowed / 2, allowed - surrogateError, surrogateError / 4);
    if (isEnough || 2 * count > draws.most)
      return { value: hits.mean, error: Math.min(1, sampling + surrogateError), surrogateError };
  }
}

function collect(draws: Draws): Record<'values' | 'lows' | 'highs', Float64Array> {
  const [values, lows, highs] = [0, 1, 2].map(() => new Float64Array(draws.most));
  for (let k = 0; k < values.length; k++) {
    draws.moveTo(k);
    values[k] = draws.value;
    lows[k] = draws.low;
    highs[k] = draws.high;
  }
  return { values, lows, highs };
}

const atLevel = (sorted: Float64Array, level: number): number =>
  sorted[Math.min(sorted.length - 1, Math.max(0, Math.floor(level * sorted.length)))];

/** The bar follows from the error of the probability below the quantile. It is infinite for levels beyond the draws. */
export function quantilesOf(draws: Draws, levels: readonly number[]): Bounded[] {
  const { values, lows, highs } = collect(draws);
  const sorted = values.slice().sort();
  lows.sort();
  highs.sort();
  return levels.map((level) => {
    const value = atLevel(sorted, level);
    const [below, upTo] = [new Tally(), new Tally()];
    for (let k = 0; k < values.length; k++) {
      below.add(values[k] < value ? 1 : 0);
      upTo.add(values[k] <= value ? 1 : 0);
    }
    const slack = Math.max(below.error, upTo.error);
    if (level <= slack || level + slack >= 1) return { value, error: Infinity };
    return { value, error: Math.max(value - atLevel(lows, level - slack), atLevel(highs, level + slack) - value) };
  });
}

/** A Gaussian kernel estimate, by default with the bandwidth 1.06 σ / N^0.2 (Lang et al., 31). */
export function densityOf(draws: Draws, points: number, givenBandwidth?: number): Density {
  const sorted = collect(draws).values.sort();
  const count = sorted.length;
  const mean = sorted.reduce((sum, value) => sum + value) / count;
  const deviation = Math.sqrt(sorted.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (count - 1));
  if (sorted[0] === sorted[count - 1])
    throw new RangeError(`The quantity is always ${sorted[0]}, so it has no density`);
  const bandwidth = givenBandwidth ?? (1.06 * deviation) / count ** 0.2;
  const [first, last] = [atLevel(sorted, TAIL) - 4 * bandwidth, atLevel(sorted, 1 - TAIL) + 4 * bandwidth];
  const values = Array.from({ length: points }, (_, k) => first + ((last - first) * k) / (points - 1));
  let start = 0;
  const densities = values.map((value) => {
    while (sorted[start] < value - 6 * bandwidth) start++;
    let sum = 0;
    for (let k = start; k < count && sorted[k] < value + 6 * bandwidth; k++)
      sum += Math.exp(-0.5 * ((value - sorted[k]) / bandwidth) ** 2);
    return sum / (count * bandwidth * Math.sqrt(2 * Math.PI));
  });
  return { values, densities, bandwidth };
}
