import type { Mesh } from '../mesh.js';

/** Throws unless the mesh is of triangles and there are `count` positive definite metrics (m11, m12, m22). */
export function checkMetrics(mesh: Mesh, metrics: Float64Array, owner: 'vertex' | 'cell'): void {
  if (mesh.shape !== 'triangle') throw new RangeError(`Metrics need a mesh of triangles, not of ${mesh.shape} cells`);
  const count = owner === 'vertex' ? mesh.vertexCount : mesh.cellCount;
  if (metrics.length !== 3 * count) {
    throw new RangeError(`The metrics have ${metrics.length} numbers; three per ${owner} make ${3 * count}`);
  }
  for (let at = 0; at < metrics.length; at += 3) {
    const determinant = metrics[at] * metrics[at + 2] - metrics[at + 1] ** 2;
    if (metrics[at] > 0 && determinant > 0 && determinant < Infinity) continue;
    const entries = metrics.subarray(at, at + 3).join(', ');
    throw new RangeError(`The metric (${entries}) of ${owner} ${at / 3} is not finite and positive definite`);
  }
}

/**
 * The logarithms of the metrics' square roots, each as (s, d, c) for the matrix [s + d, c; c, s - d]. Lengths taken
 * with the root lose only as many digits as the aspect ratio has; with the metric they would lose twice as many.
 */
export function logarithms(metrics: Float64Array): Float64Array {
  const logs = new Float64Array(metrics.length);
  for (let at = 0; at < metrics.length; at += 3) {
    const half = (metrics[at] - metrics[at + 2]) / 2;
    const radius = Math.hypot(half, metrics[at + 1]);
    logs[at] = Math.log(metrics[at] * metrics[at + 2] - metrics[at + 1] ** 2) / 4;
    if (radius === 0) continue;
    const spread = Math.log((metrics[at] + metrics[at + 2]) / 2 + radius) / 2 - logs[at];
    logs[at + 1] = (spread * half) / radius;
    logs[at + 2] = (spread * metrics[at + 1]) / radius;
  }
  return logs;
}

/** Writes the entries 11, 12 and 22 of the exponential of [s + d, c; c, s - d]. */
export function exponential(s: number, d: number, c: number, out: Float64Array, at: number): void {
  const radius = Math.sqrt(d * d + c * c);
  const large = Math.exp(s + radius);
  const small = Math.exp(s - radius);
  const cosine = radius > 0 ? d / radius : 0;
  out[at] = (large * (1 + cosine) + small * (1 - cosine)) / 2;
  out[at + 1] = radius > 0 ? ((large - small) * c) / (2 * radius) : 0;
  out[at + 2] = (large * (1 - cosine) + small * (1 + cosine)) / 2;
}

/** The squared length of a vector in the metric with this square root. */
export function squaredLength(roots: Float64Array, at: number, x: number, y: number): number {
  const u = roots[at] * x + roots[at + 1] * y;
  const v = roots[at + 1] * x + roots[at + 2] * y;
  return u * u + v * v;
}

/** The mean of a quantity that varies geometrically from a to b. */
export function logarithmicMean(a: number, b: number): number {
  // Carlson's approximation is within 1e-3 up to a ratio of 3.
  return a < 3 * b && b < 3 * a ? (a + b + 4 * Math.sqrt(a * b)) / 6 : (a - b) / Math.log(a / b);
}

/** The area of the equilateral triangle with unit edges. */
export const UNIT_AREA = Math.sqrt(3) / 4;
