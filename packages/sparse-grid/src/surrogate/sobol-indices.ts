import { widthOf, type Expansion } from '../chaos/expansion.js';
import type { Input } from '../inputs/distribution.js';
import { Sequence } from '../sampling/sequence.js';
import { Tally } from '../sampling/tally.js';
import type { Quantity } from './draws.js';
import type { Evaluator } from './pieces.js';

/** Per input, the share of the variance that it causes alone, and together with any others. Zero without variance. */
export interface SobolIndices {
  readonly first: number[];
  readonly total: number[];
  /** Against the surrogate's exact indices. It is 0 unless they are sampled, as those of a surrogate in pieces are. */
  readonly error: number;
}

function asShares(first: number[], total: number[], variance: number, error = 0): SobolIndices {
  const share = (part: number): number => (variance > 0 ? Math.min(1, Math.max(0, part / variance)) : 0);
  return {
    first: first.map((part, k) => share(Math.min(part, total[k]))),
    total: total.map(share),
    error: share(error),
  };
}

export function sobolFromCoefficients(
  expansion: Expansion,
  dimension: number,
  output: number,
  variance: number,
): SobolIndices {
  const { parents, directions, coefficients } = expansion;
  const width = widthOf(expansion);
  const [first, total] = [0, 1].map(() => new Array<number>(dimension).fill(0));
  for (let t = 1; t < parents.length; t++) {
    const square = coefficients[t * width + output] ** 2;
    if (parents[t] === 0) first[directions[t]] += square;
    for (let factor = t; factor > 0; factor = parents[factor]) total[directions[factor]] += square;
  }
  return asShares(first, total, variance);
}

/** Jansen's estimators, which exchange one input between two points. */
export function sobolBySampling(
  evaluator: Evaluator,
  inputs: readonly Input[],
  width: number,
  quantity: Quantity,
  draws: number,
): SobolIndices {
  const dimension = inputs.length;
  const sequence = new Sequence(2 * dimension);
  const [standards, values] = [0, 1].map(() => new Float64Array(2 * dimension));
  const [standard, point] = [standards, values].map((pair) => pair.subarray(0, dimension));
  const outputs = new Float64Array(width);
  const at = (): number => {
    evaluator.evaluate(standard, outputs);
    return quantity(outputs, point);
  };
  const exchange = (j: number): void => {
    swap(standards, j, j + dimension);
    swap(values, j, j + dimension);
  };
  const [first, total] = [0, 1].map(() => inputs.map(() => new Tally()));
  const variance = new Tally();
  for (let k = 0; k < draws; k++) {
    sequence.point(k, standards);
    for (let j = 0; j < standards.length; j++) {
      const level = standards[j];
      standards[j] = inputs[j % dimension].measure.quantile(level);
      values[j] = inputs[j % dimension].draw(level, standards[j]);
    }
    const there = at();
    for (let j = 0; j < dimension; j++) exchange(j);
    const here = at();
    variance.add((here - there) ** 2 / 2);
    for (let j = 0; j < dimension; j++) {
      exchange(j);
      const mixed = at();
      exchange(j);
      first[j].add(((here - there) ** 2 - (mixed - there) ** 2) / 2);
      total[j].add((mixed - here) ** 2 / 2);
    }
  }
  const error = Math.max(
    ...[...first, ...total].map((part) => part.error + (variance.error * Math.abs(part.mean)) / variance.mean || 0),
  );
  const means = (parts: readonly Tally[]): number[] => parts.map((part) => part.mean);
  return asShares(means(first), means(total), variance.mean, error);
}

function swap(array: Float64Array, first: number, second: number): void {
  const kept = array[first];
  array[first] = array[second];
  array[second] = kept;
}
