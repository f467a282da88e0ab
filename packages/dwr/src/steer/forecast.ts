import { bisectionsFor, gainPerBisection } from './marking.js';

/** What refining every cell down to a threshold is expected to give. */
export interface Forecast {
  readonly threshold: number;
  /** The factors by which the error and the number of cells change. */
  readonly reduction: number;
  readonly growth: number;
}

/** Indicators are gathered in bins, so many to a factor of two. */
const BINS_PER_OCTAVE = 4;
const OCTAVES = 60;

/** The forecasts for ever lower thresholds, until one passes `mostGrowth`, if the error in each cell falls at the full order of the elements. */
export function* forecasts(
  indicators: Float64Array,
  degree: number,
  dimension: number,
  mostGrowth: number,
): Generator<Forecast> {
  let largest = 0;
  let total = 0;
  for (let cell = 0; cell < indicators.length; cell++) largest = Math.max(largest, indicators[cell]);
  const errors = new Float64Array(BINS_PER_OCTAVE * OCTAVES);
  const counts = new Float64Array(errors.length);
  for (let cell = 0; cell < indicators.length; cell++) {
    const bin = Math.floor(BINS_PER_OCTAVE * Math.log2(largest / indicators[cell]));
    total += indicators[cell];
    if (!(bin < errors.length)) continue;
    errors[bin] += indicators[cell];
    counts[bin]++;
  }
  // By how many bins a cell lies above the threshold: the cells that it adds, and the share of its error that goes.
  const added = new Float64Array(errors.length);
  const removed = new Float64Array(errors.length);
  for (let last = 0, growth = 1; last < errors.length && total > 0 && growth <= mostGrowth; last++) {
    const children = 2 ** bisectionsFor(2 ** ((last + 0.5) / BINS_PER_OCTAVE), degree, dimension);
    added[last] = children - 1;
    removed[last] = 1 - children ** (1 - gainPerBisection(degree, dimension));
    growth = 1 + convolution(counts, added, last) / indicators.length;
    const threshold = largest * 2 ** (-(last + 1) / BINS_PER_OCTAVE);
    yield { threshold, reduction: 1 - convolution(errors, removed, last) / total, growth };
  }
}

function convolution(a: Float64Array, b: Float64Array, last: number): number {
  let sum = 0;
  for (let k = 0; k <= last; k++) sum += a[k] * b[last - k];
  return sum;
}
