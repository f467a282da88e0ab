import { observeRegularity, type Regularity } from '@x/dwr/internal';
import { dot, highestDegree } from '@x/fem/internal';
import type { Mesh } from '@x/mesh';
import type { Run } from '../run.js';
import { KEPT } from './backward.js';
import type { Stretch } from './indicators.js';

/** What one goal's errors do at the vertices of the first mesh, over all time. */
export interface Singularities extends Regularity {
  /** By vertex, how many times its indicator counts. */
  readonly factors: Float64Array;
  /** What that adds to the sum of the indicators. */
  readonly excess: number;
  /** By vertex, how many times more it may count: at a peak of the errors whose rate has not been measured yet. */
  readonly suspicions: Float64Array;
  /** What that would add. */
  readonly doubt: number;
}

const MOST_KEPT = 0.95;
/** An error this many times the mean of its neighbours is a peak. */
const PEAK = 3;
/** Until it is measured, a peak may fall as slowly as in a checkerboard of contrast 100. */
const FEARED_RATE = 0.25;

function peaksOf({ cells, cellCount }: Mesh, errors: Float64Array): boolean[] {
  const corners = cells.length / cellCount;
  const [sums, counts] = [0, 1].map(() => new Float64Array(errors.length));
  for (let cell = 0; cell < cellCount; cell++) {
    let sum = 0;
    for (let k = cell * corners; k < (cell + 1) * corners; k++) sum += errors[cells[k]];
    for (let k = cell * corners; k < (cell + 1) * corners; k++) {
      sums[cells[k]] += sum - errors[cells[k]];
      counts[cells[k]] += corners - 1;
    }
  }
  return Array.from(errors, (error, v) => error * counts[v] > PEAK * sums[v]);
}

export function singularitiesOf(
  { problem, slabs }: Run,
  stretches: readonly Stretch[],
  g: number,
  before: Regularity | undefined,
): Singularities {
  const [errors, sums] = [0, 1].map(() => new Float64Array(stretches[0].levels.length));
  for (const stretch of stretches) {
    stretch.corners[g].forEach((error, v) => {
      errors[v] += error;
      sums[v] += error * stretch.levels[v];
    });
  }
  const levels = sums.map((sum, v) => sum / errors[v] || stretches[0].levels[v]);
  const regularity = observeRegularity(levels, errors, 2, before);
  const degree = highestDegree(problem);
  // An error that falls like h^rate falls like degree^(-2 rate) (Babuška and Suri), so one degree more removes little of it.
  const factorAt = (rate: number): number => {
    const kept = Math.min((degree / (degree + 1)) ** (2 * rate), MOST_KEPT);
    return Math.max(1, kept / (1 - kept) / KEPT);
  };
  const factors = regularity.rates.map(factorAt);
  const excess = dot(
    errors,
    factors.map((factor) => factor - 1),
  );
  const peaks = peaksOf(slabs.root, errors);
  const suspicions = regularity.rates.map((rate, v) => (rate === Infinity && peaks[v] ? factorAt(FEARED_RATE) - 1 : 0));
  return { ...regularity, factors, excess, suspicions, doubt: dot(errors, suspicions) };
}
