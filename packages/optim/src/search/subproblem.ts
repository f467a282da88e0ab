import { norm, type Vector } from '../dense.js';

/**
 * The global minimiser of Σ gᵢpᵢ + ½ λᵢpᵢ² in |p| ≤ radius, which is the trust-region problem in the basis of the
 * eigenvectors: Vexler's thesis, Proposition 4.3.3, and for the hard case Moré and Sorensen (1983).
 */
export function minimiseInBall(eigenvalues: Vector, gradient: Vector, radius: number): number[] {
  if (!(radius > 0)) return gradient.map(() => 0);
  // Counting the multiplier from the lowest eigenvalue avoids cancellation close to the hard case.
  const lowest = Math.min(0, ...eigenvalues);
  const gaps = eigenvalues.map((value) => value - lowest);
  const pull = gradient.map((entry) => -entry / radius);
  const stepAt = (shift: number): number[] => pull.map((entry, i) => entry && entry / (gaps[i] + shift));
  let shift = Math.max(0, ...pull.map((entry, i) => Math.abs(entry) - gaps[i]));
  let step = stepAt(shift);
  if (shift === 0 && lowest < 0 && norm(step) < 1) step[gaps.indexOf(0)] = Math.sqrt(1 - norm(step) ** 2);
  // Newton's method on 1/|p| = 1 rises monotonically to the root.
  for (let count = 0; count < 100 && norm(step) > 1 + 1e-14; count++) {
    const length = norm(step);
    const slope = step.reduce((total, entry, i) => total + (entry && entry ** 2 / (gaps[i] + shift)), 0);
    shift += ((length - 1) * length ** 2) / slope;
    step = stepAt(shift);
  }
  return step.map((entry) => entry * radius);
}
