import { combine, dot, norm, singularsOf, sum, zeros, type Vector } from '../dense.js';
import type { Objective, Point } from '../model/objective.js';
import { cutoffOf, freeOf } from './step.js';

interface Stationarity {
  /** No parameter has further to go than the tolerance or the noise allows. */
  reached: boolean;
  /** The gradient is as short as the caller asked. */
  level: boolean;
  fullRank: boolean;
  /** The residuals have vanished at a singular root, which no method nears fast or resolves further. */
  root: boolean;
  /** How far the Gauss-Newton step and the noise together may move each parameter. */
  doubts: Vector;
}

/** Judges each parameter by its own Gauss-Newton step, so that neither units nor a large neighbour matter. */
export function stationarityOf({ problem, sizes }: Objective, point: Point): Stationarity {
  const { tolerance, gradientTolerance, unit, data } = problem;
  const { parameters, residuals, noise } = point;
  const free = freeOf(problem, point);
  const columns = free.map((j) => point.columns[j]);
  const lengths = columns.map((column) => norm(column) || 1);
  const all = singularsOf(columns, lengths);
  const kept = all.filter(({ value }) => value > cutoffOf(point) * all[0].value);
  const lefts = kept.map(({ left }) => left);
  const doubts = zeros(parameters.length);
  const done = free.map((j, k) => {
    const inverseRow = combine(
      lefts,
      kept.map(({ value, right }) => right[k] / value / lengths[k]),
      residuals.length,
    );
    const [step, size] = [Math.abs(dot(inverseRow, residuals)), Math.abs(parameters[j])];
    const spread = (list: Vector): number => sum(inverseRow.map((entry, i) => Math.abs(entry * list[i])));
    const blur = norm(inverseRow.map((entry, i) => entry * noise[i]));
    doubts[j] = step + blur;
    // A parameter that tends to zero, with no data to set a scale, can only be compared with its own past.
    const vanished = step <= 2 * size && size <= tolerance ** 2 * sizes[j] && !data.some(Boolean);
    return vanished || step <= tolerance * (size + spread(residuals)) + blur;
  });
  const level = !!gradientTolerance && norm(free.map((j) => point.gradient[j])) * unit * unit <= gradientTolerance;
  const singular = all.some(({ value }) => value < 1e-7);
  const root = singular && !data.some(Boolean) && norm(residuals) <= Math.min(1e-15, 1e8 * norm(noise));
  return { reached: root || done.every(Boolean), root, level, fullRank: kept.length === all.length, doubts };
}
