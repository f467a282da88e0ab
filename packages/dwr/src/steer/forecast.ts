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

/** The forecasts for ever lower thresholds, if the error in each cell falls at the full order of the elements. */
export function* forecasts(indicators: Float64Array, degree: number, dimension: number): Generator<Forecast> {
  let largest = 0;
  let total = 0;
  for (let cell = 0; cell < indicators.length; cell++) largest = Math.max(largest, indicators[cell]);
  const errors = new Float64Array(BINS_PER_OCTAVE * OCTAVES);
  const counts = new Int32Array(errors.length);
  for (let cell = 0; cell < indicators.length; cell++) {
    const bin = Math.floor(BINS_PER_OCTAVE * Math.log2(largest / indicators[cell]));
    total += indicators[cell];
    if (!(bin < errors.length)) continue;
    errors[bin] += indicators[cell];
    counts[bin]++;
  }
  const gain = gainPerBisection(degree, dimension);
  for (let last = 0; last < errors.length && total > 0; last++) {
    let [left, cells] = [total, indicators.length];
    for (let bin = 0; bin <= last; bin++) {
      const children = 2 ** bisectionsFor(2 ** ((last - bin + 0.5) / BINS_PER_OCTAVE), degree, dimension);
      left -= errors[bin] * (1 - children ** (1 - gain));
      cells += counts[bin] * (children - 1);
    }
    const threshold = largest * 2 ** (-(last + 1) / BINS_PER_OCTAVE);
    yield { threshold, reduction: left / total, growth: cells / indicators.length };
  }
}
