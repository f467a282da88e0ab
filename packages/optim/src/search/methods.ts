import { dot, dotEach, minus, zeros, type Vectors } from '../dense.js';
import type { Objective, Point } from '../model/objective.js';
import { actualGain, predictedGain, type Hessian } from './step.js';

/** Called with each accepted point in turn. Equation numbers are those of Vexler's thesis. */
type HessianRule = (point: Point, previous?: Point) => Hessian;

/** (4.2.78), whose last term needs the factor s·Hs to make φ = 1 the DFP formula. */
export function broydenUpdate(matrix: Vectors, s: readonly number[], change: readonly number[], phi: number): Vectors {
  const x = dotEach(matrix, s);
  const xs = dot(x, s);
  if (!(xs > 0)) return matrix;
  // Powell's damping keeps the matrix positive definite where the cost is concave.
  const share = dot(change, s) >= 0.2 * xs ? 1 : (0.8 * xs) / (xs - dot(change, s));
  const y = change.map((entry, j) => share * entry + (1 - share) * x[j]);
  const ys = dot(y, s);
  const v = y.map((entry, j) => entry / ys - x[j] / xs);
  return matrix.map((row, j) =>
    row.map((h, k) => h - (x[j] / xs) * x[k] + (y[j] / ys) * y[k] + phi * xs * v[j] * v[k]),
  );
}

const isFinite = (matrix: Vectors): boolean => matrix.every((row) => row.every(Number.isFinite));

/** Starts from the Gauss-Newton matrix, which has the units of the problem. */
function broyden(phi: number): HessianRule {
  let whole: Vectors = [];
  return ({ columns, parameters, gradient }, previous) => {
    if (previous)
      whole = broydenUpdate(whole, minus(parameters, previous.parameters), minus(gradient, previous.gradient), phi);
    if (previous && isFinite(whole) && whole.every((row, j) => row[j] > 0)) return { whole };
    whole = columns.map((column, j) => dotEach(columns, column).map((x, k) => (j === k ? x * (1 + 1e-10) : x)));
    return {};
  };
}

/**
 * The update of section 4.2.3, with the two safeguards of its source (Dennis, Gay and Welsch, 1981): the term shrinks with
 * the residuals, and is used only while it predicts better than Gauss-Newton.
 */
function structured(): HessianRule {
  let added: Vectors = [];
  return (point, previous) => {
    if (!previous || !isFinite(added)) added = point.parameters.map(() => zeros(point.parameters.length));
    if (!previous) return {};
    const s = minus(point.parameters, previous.parameters);
    const miss = (hessian: Hessian): number =>
      Math.abs(predictedGain(previous, hessian, s) - actualGain(previous, point));
    const helps = miss({ added }) < miss({}) && point.cost > 0.8 * previous.cost;
    const y = minus(point.gradient, previous.gradient);
    const wanted = point.columns.map((column, j) => dot(minus(column, previous.columns[j]), point.residuals));
    const sizing = Math.min(1, Math.abs(dot(s, wanted) / dot(s, dotEach(added, s))) || 0);
    added = added.map((row) => row.map((entry) => sizing * entry));
    if (dot(y, s) > 0) {
      const x = minus(wanted, dotEach(added, s));
      const [xs, ys] = [dot(x, s), dot(y, s)];
      const z = y.map((entry) => entry / ys);
      added = added.map((row, j) => row.map((entry, k) => entry + x[j] * z[k] + z[j] * x[k] - xs * z[j] * z[k]));
    }
    return helps && isFinite(added) ? { added } : {};
  };
}

export function hessianRuleOf(objective: Objective): HessianRule {
  const { method } = objective.problem;
  if (method === 'gauss-newton') return () => ({});
  if (method === 'newton') return (point) => ({ added: objective.curvature(point) });
  if (method === 'structured') return structured();
  return broyden(method === 'bfgs' ? 0 : method === 'dfp' ? 1 : method.broyden);
}
