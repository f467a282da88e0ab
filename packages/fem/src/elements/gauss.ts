import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { range, total } from '../vectors.js';

/** A rule on [0, 1]. */
export interface LineRule {
  readonly points: readonly number[];
  readonly weights: readonly number[];
}

/** How far the end points of a closed rule stay inside, so that they never sit on a jump or a pole at a cell's edge. */
const INSET = 1e-6;

/** The roots on [0, 1] of the Jacobi polynomial for the weight (1 - s)^a s^b, and their share of it (Golub-Welsch). */
function jacobiRoots(count: number, a: number, b: number): LineRule {
  if (count === 0) return { points: [], weights: [] };
  const recurrence = Matrix.zeros(count, count);
  for (let k = 0; k < count; k++) {
    const s = 2 * k + a + b;
    recurrence.set(k, k, a === b ? 0 : (b * b - a * a) / (s * (s + 2)));
    if (k === 0) continue;
    const coupling = (2 / s) * Math.sqrt((k * (k + a) * (k + b) * (k + a + b)) / (s * s - 1));
    recurrence.set(k, k - 1, coupling).set(k - 1, k, coupling);
  }
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(recurrence, { assumeSymmetric: true });
  return {
    points: realEigenvalues.map((root) => (1 + root) / 2),
    weights: eigenvectorMatrix.getRow(0).map((entry) => entry * entry),
  };
}

/** Gauss's rule for the weight (1 - s)^power, exact to degree 2 count - 1. */
export function gaussRule(count: number, power: number): LineRule {
  const { points, weights } = jacobiRoots(count, power, 0);
  const sum = total(weights);
  return { points, weights: weights.map((weight) => weight / (sum * (power + 1))) };
}

/** The degree + 1 Gauss-Lobatto points. */
export function lobattoPoints(degree: number): number[] {
  if (degree === 0) return [0.5];
  const inner = jacobiRoots(degree - 1, 1, 1).points;
  return [0, ...inner.map((point, k) => (point + 1 - inner[degree - 2 - k]) / 2), 1];
}

/**
 * A rule for the weight (1 - s)^power that also samples the ends: Lobatto's, or Radau's where the weight vanishes at 1.
 * It is exact to degree count - 1, and up to INSET to degree 2 count - 3.
 */
export function closedRule(count: number, power: number, closer = false): LineRule {
  const inset = closer ? INSET / 100 : INSET;
  const points =
    power === 0
      ? [inset, ...jacobiRoots(count - 2, 1, 1).points, 1 - inset]
      : [inset, ...jacobiRoots(count - 1, power, 1).points];
  const gauss = gaussRule(count, power);
  const lagrange = (i: number, s: number): number =>
    points.reduce((value, point, j) => (j === i ? value : (value * (s - point)) / (points[i] - point)), 1);
  const weights = range(count).map((i) =>
    gauss.points.reduce((sum, s, q) => sum + gauss.weights[q] * lagrange(i, s), 0),
  );
  return { points, weights };
}
