import {
  combine,
  dot,
  dotEach,
  eigenOf,
  minus,
  norm,
  singularsOf,
  sum,
  times,
  zeros,
  type Vector,
  type Vectors,
} from '../dense.js';
import type { Point, Sample } from '../model/objective.js';
import { clamp, type Problem } from '../model/problem.js';
import { minimiseInBall } from './subproblem.js';

/** The Hessian of a local model: the Gauss-Newton matrix, that plus `added`, or `whole` in its place. */
export interface Hessian {
  added?: Vectors;
  whole?: Vectors;
  /** Also move in directions that the Jacobian does not see. */
  everywhere?: boolean;
}

export interface Region {
  /** A step is as long as its entries times these. */
  metric: Vector;
  radius: number;
}

/** The parameters that the gradient does not press against a bound. */
export const freeOf = ({ lower, upper }: Problem, { parameters, gradient }: Point): number[] =>
  [...parameters.keys()].filter(
    (j) => lower[j] < upper[j] && !(gradient[j] && parameters[j] === (gradient[j] > 0 ? lower : upper)[j]),
  );

/** Singular values of the scaled Jacobian below this share of the largest are noise. */
export const cutoffOf = ({ slopeError }: Point): number => Math.max(1e-14, Math.min(1e-9, slopeError));

export function predictedGain(point: Point, { added, whole }: Hessian, step: Vector): number {
  const matrix = whole ?? added;
  const bend = matrix ? dot(step, dotEach(matrix, step)) / 2 : 0;
  if (whole) return -dot(point.gradient, step) - bend;
  const change = combine(point.columns, step);
  return -dot(change, point.residuals) - dot(change, change) / 2 - bend;
}

/** Summed by residual, so that a large one that stays does not hide the others. */
export const actualGain = ({ residuals }: Sample, trial: Sample): number =>
  sum(residuals.map((old, i) => (old - trial.residuals[i]) * (old + trial.residuals[i]))) / 2;

/** How much of a gain may be noise, if the residuals change where `change` is not zero. */
export const gainNoise = ({ residuals, noise }: Point, change: Vector = noise): number =>
  2 * sum(noise.map((entry, i) => (change[i] ? entry * (Math.abs(residuals[i]) + entry) : 0)));

/** The local model of the free parameters, scaled and diagonalised, after the others have moved by `moved`. */
export function spectrumOf(
  point: Point,
  hessian: Hessian,
  metric: Vector,
  free: Vector,
  moved: Vector,
): { values: Vector; vectors: Vectors; gradient: Vector } {
  const matrix = hessian.whole ?? hessian.added;
  const scaled = matrix ? free.map((j) => free.map((k) => matrix[j][k] / metric[j] / metric[k])) : [];
  const push = free.map((j) => (matrix ? dot(matrix[j], moved) / metric[j] : 0));
  if (hessian.whole) {
    const { values, vectors } = eigenOf(scaled);
    const gradient = free.map((j, k) => point.gradient[j] / metric[j] + push[k]);
    return { values: values.map((value) => Math.max(0, value)), vectors, gradient: dotEach(vectors, gradient) };
  }
  const residuals = combine([...point.columns, point.residuals], [...moved, 1]);
  const all = singularsOf(
    free.map((j) => point.columns[j]),
    free.map((j) => metric[j]),
  );
  const kept = all.filter(({ value }) => hessian.everywhere || value > cutoffOf(point) * all[0].value);
  const basis = kept.map(({ right }) => right);
  const gradient = kept.map(({ value, left, right }) => value * dot(left, residuals) + dot(right, push));
  if (!matrix) return { values: kept.map(({ value }) => value ** 2), vectors: basis, gradient };
  // In the basis of singular vectors the small eigenvalues survive, which the normal equations would round away.
  const { values, vectors } = eigenOf(
    kept.map(({ value, right }, k) =>
      dotEach(basis, dotEach(scaled, right)).map((x, l) => (l === k ? x + value ** 2 : x)),
    ),
  );
  return { values, vectors: vectors.map((vector) => combine(basis, vector)), gradient: dotEach(vectors, gradient) };
}

/** The next parameters to try. A step that meets a bound leaves that parameter there, and is solved again for the rest. */
export function trialOf(problem: Problem, point: Point, hessian: Hessian, { metric, radius }: Region): Vector {
  const start = point.parameters;
  const gainAt = (parameters: Vector): number => predictedGain(point, hessian, minus(parameters, start));
  let [best, here] = [start, start];
  for (let free = freeOf(problem, point); free.length > 0;) {
    const moved = minus(here, start).map((entry, j) => (free.includes(j) ? 0 : entry));
    const { values, vectors, gradient } = spectrumOf(point, hessian, metric, free, moved);
    const rest = radius * Math.sqrt(1 - (norm(times(moved, metric)) / radius) ** 2);
    const scaled = combine(vectors, minimiseInBall(values, gradient, rest), free.length);
    if (!scaled.every(Number.isFinite)) break;
    const step = zeros(start.length);
    free.forEach((j, k) => (step[j] = scaled[k] / metric[j]));
    const target = here.map((entry, j) => (free.includes(j) ? start[j] + step[j] : entry));
    const inside = target.map((entry, j) => clamp(problem, j, entry));
    const shares = here.map((entry, j) =>
      inside[j] === target[j] ? Infinity : (inside[j] - entry) / (target[j] - entry),
    );
    const share = Math.min(...shares);
    if (share === Infinity) return best === start || gainAt(target) >= gainAt(best) ? target : best;
    here = here.map((entry, j) =>
      shares[j] === share ? inside[j] : clamp(problem, j, entry + share * (target[j] - entry)),
    );
    // Along negative curvature the opposite way descends too, and may be open.
    const opposite = start.map((entry, j) => clamp(problem, j, entry - step[j]));
    for (const candidate of [here, opposite]) if (gainAt(candidate) > gainAt(best)) best = candidate;
    free = free.filter((j) => shares[j] !== share);
  }
  return best;
}
