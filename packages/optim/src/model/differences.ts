import { dot, norm, zeros, type Vector } from '../dense.js';
import { clamp, type Problem } from './problem.js';

/** A function near a point. */
export interface Neighbourhood {
  problem: Problem;
  parameters: Vector;
  values: Vector;
  /** Undefined where it fails. */
  valuesAt(parameters: Vector): Vector | undefined;
}

interface Slope {
  column: Vector;
  step: number;
  /** An estimate, relative to the column. */
  error: number;
}

/** Changes of the values at the offsets a and b of one parameter. */
interface Stencil {
  a: number;
  b: number;
  atA: Vector;
  atB: Vector;
}

/** Central if bounds and failures allow it, and else one-sided. */
function stencilOf(
  { problem, parameters, values, valuesAt }: Neighbourhood,
  j: number,
  step: number,
): Stencil | undefined {
  const here = parameters[j];
  const [below, above] = [here - problem.lower[j], problem.upper[j] - here];
  const h = Math.min(Math.max(step, 4 * Number.EPSILON * Math.abs(here)), Math.max(below, above) / 2);
  const changeAt = (to: number): number[] | undefined => valuesAt(parameters.with(j, to))?.map((v, i) => v - values[i]);
  for (const offsets of [
    [h, -h],
    [h, 2 * h],
    [-h, -2 * h],
  ]) {
    if (offsets.some((offset) => offset > above || -offset > below)) continue;
    const [first, second] = offsets.map((offset) => clamp(problem, j, here + offset));
    if (first === here || second === here || first === second) continue;
    const atA = changeAt(first);
    const atB = atA && changeAt(second);
    if (atA && atB) return { a: first - here, b: second - here, atA, atB };
  }
  return undefined;
}

/** The derivatives of the parabola through the stencil, times a and a². */
function derivativesOf({ a, b, atA, atB }: Stencil): { first: number[]; second: number[] } {
  const ratio = b / a;
  const second = atA.map((change, i) => (2 * (change - atB[i] / ratio)) / (1 - ratio));
  return { first: atA.map((change, i) => change - second[i] / 2), second };
}

/**
 * A column of the Jacobian, to second order. The step is adapted until it balances the noise against the bend of the
 * parabola, because the size of a parameter says little about the distance over which the model changes.
 */
export function slopeOf(around: Neighbourhood, j: number, noise: Vector, known?: number): Slope | undefined {
  const { accuracy, weights } = around.problem;
  const size = (list: Vector): number => norm(list.map((entry, i) => entry * weights[i]));
  let step = known ?? Math.cbrt(accuracy) * (Math.abs(around.parameters[j]) || 1);
  // About zero an odd function shows no bend, however long the step. Only a second step reveals that.
  let unconfirmed = known === undefined && around.parameters[j] === 0;
  let best: Slope | undefined;
  for (let attempt = 0, blanks = 0, bestRate = 0; attempt < 10; attempt++) {
    const stencil = stencilOf(around, j, step);
    if (!stencil) {
      if (best) break;
      step /= 100;
      continue;
    }
    const { first, second } = derivativesOf(stencil);
    const signal = size(first) + size(second);
    const floor = size(noise.map((entry, i) => (first[i] || second[i] ? entry : 0)));
    const rounding = signal ? Math.min(1, floor / signal) : 1;
    const bend = signal && Math.max(0, size(second) - 4 * floor) / signal;
    const slope = {
      column: first.map((entry) => entry / stencil.a),
      step: Math.abs(stencil.a),
      error: rounding + bend ** 2,
    };
    if (unconfirmed && rounding < 1e-6 && bend < 0.1) {
      const finer = slopeOf(around, j, noise, slope.step / 100);
      const gap = finer ? size(finer.column.map((entry, i) => entry - slope.column[i])) : 0;
      if (finer && size(finer.column) < 1e-3 * size(slope.column)) return { ...slope, column: zeros(first.length) };
      unconfirmed = gap > 1e-4 * size(slope.column);
      if (unconfirmed) {
        best = { ...slope, error: 1 };
        step = slope.step / 100;
        continue;
      }
    }
    // Unstated noise looks like a bend, but does not fall with the step. Chasing it would give huge slopes.
    const resolved = slope.error < 1e-4 || signal / slope.step < bestRate / 2;
    const better =
      best &&
      (slope.step < best.step ? resolved && (bend > 0.1 || slope.error < best.error) : slope.error < best.error);
    if (!best || better) [best, bestRate] = [slope, signal / slope.step];
    if (slope.error <= 30 * accuracy ** (2 / 3) || (!signal && ++blanks > (known ? 1 : 4))) break;
    const balanced = bend ? Math.cbrt(rounding / bend ** 2) : rounding / accuracy ** (2 / 3);
    // At an extremum the bend never falls, and the step must not shrink into the noise.
    const least = Math.min(1, Math.sqrt(rounding / accuracy ** 0.25));
    const factor = Math.min(1e4, Math.max(balanced, least, 1e-4));
    if ((factor > 0.3 && factor < 3) || (factor > 1 && slope.step < step / 2)) break;
    step = slope.step * factor;
  }
  return best;
}

/** The Hessian of the weighted sum of the values, from n(n + 3)/2 evaluations. A step of 0 leaves a parameter out. */
export function secondDifferences(around: Neighbourhood, weights: Vector, steps: Vector): number[][] {
  const { problem, parameters, values, valuesAt } = around;
  const stencils = steps.map((step, j) => (step ? stencilOf(around, j, step) : undefined));
  const hessian = steps.map(() => zeros(steps.length));
  stencils.forEach((one, j) => {
    if (!one) return;
    hessian[j][j] = dot(weights, derivativesOf(one).second) / one.a / one.a;
    stencils.slice(0, j).forEach((other, k) => {
      if (!other) return;
      const corner = parameters.with(j, parameters[j] + one.a).with(k, parameters[k] + other.a);
      const mixed = valuesAt(corner.map((entry, l) => clamp(problem, l, entry)))?.map(
        (value, i) => value - values[i] - one.atA[i] - other.atA[i],
      );
      if (mixed) hessian[j][k] = hessian[k][j] = dot(weights, mixed) / one.a / other.a;
    });
  });
  return hessian;
}
