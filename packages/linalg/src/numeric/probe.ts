import { multiply, type SparseMatrix } from '../matrix.js';
import { randomVector } from '../random.js';
import type { Solver } from './solver.js';

/** One solve with a right-hand side that is random, and of order 1 once scaled. It tests the factors. */
export interface Probe {
  readonly b: Float64Array;
  readonly x: Float64Array;
  /** The largest entry of x in the scaled unknowns, and its index. Infinite if the solve overflowed. */
  readonly growth: number;
  readonly peak: number;
}

/** A singular matrix amplifies by some 1e16; the margin is for an unlucky b and a null vector that is spread out. */
const SUSPICIOUS_GROWTH = 1e8;
/** Relative changes of the entries up to this size are within the round-off of assembling them. */
const ENTRY_ROUND_OFF = 4 * Number.EPSILON;
/** The most by which factors and matrix may disagree in the weakest direction. */
const MOST_MISMATCH = 0.5;

export function probe(solver: Solver): Probe {
  const { rowScale, columnScale } = solver.scaling;
  const b = randomVector(rowScale.length);
  for (let i = 0; i < b.length; i++) b[i] = rowScale[i] === 0 ? 0 : b[i] / rowScale[i];
  const [x] = solver.solve([b], false);
  let growth = 0;
  let peak = 0;
  for (let i = 0; i < x.length; i++) {
    const magnitude = Number.isNaN(x[i]) ? Infinity : Math.abs(x[i] / columnScale[i]);
    if (magnitude <= growth || x[i] === 0) continue;
    growth = magnitude;
    peak = i;
  }
  return { b, x, growth, peak };
}

/** The probe's normwise backward error in the scaled system, whose matrix has a norm of about 1. */
export function backwardError(matrix: SparseMatrix, solver: Solver, { b, x, growth }: Probe): number {
  const { rowScale } = solver.scaling;
  const product = multiply(matrix, x);
  let residual = 0;
  for (let i = 0; i < b.length; i++) residual = Math.max(residual, Math.abs((b[i] - product[i]) * rowScale[i]));
  return Number.isFinite(growth + residual) ? residual / (growth + 1) : Infinity;
}

/**
 * Inverse iteration gives the weakest right and left directions x and y. The matrix is singular if yᵀ A x is lost in
 * the round-off of its terms, or if the factors give another value for it. No scaling changes either ratio.
 */
export function isSingular(matrix: SparseMatrix, solver: Solver, { b, x, growth }: Probe): boolean {
  if (growth < SUSPICIOUS_GROWTH) return false;
  const { size, rowStart, columns, values } = matrix;
  const { columnScale } = solver.scaling;
  const [y] = solver.solve([x.map((value, i) => value && value / columnScale[i] / growth / columnScale[i])], true);
  let byMatrix = 0;
  let byFactors = 0;
  let terms = 0;
  for (let row = 0; row < size; row++) {
    let sum = 0;
    let absoluteSum = 0;
    for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) {
      const term = values[k] * x[columns[k]];
      sum += term;
      absoluteSum += Math.abs(term);
    }
    const weight = y[row] / growth;
    byMatrix += weight * sum;
    byFactors += weight * b[row];
    terms += Math.abs(weight) * absoluteSum;
  }
  return !(Math.abs(byMatrix) > ENTRY_ROUND_OFF * terms && Math.abs(byMatrix / byFactors - 1) < MOST_MISMATCH);
}
