import type { Scalar } from '@x/expr';
import { multiply, subtract, sum, ZERO } from '@x/expr/internal';
import { Discretisation } from '../discrete/discretisation.js';
import { interpolateData } from '../discrete/nodal-values.js';
import { SolveError } from '../errors.js';
import { equationParts } from '../problem/problem.js';
import { jet } from '../problem/symbols.js';
import { componentNumbers } from '../space/space.js';
import { addScaled, dot, largestMagnitude, range } from '../vectors.js';
import { newton } from './newton.js';

/** The bump's height is sought within so many powers of ten of 1. */
const DECADES = 12;

/** The fields' `initial` values, and `others` or zero where there are none. */
export function withInitialValues(discretisation: Discretisation, others?: Float64Array): Float64Array {
  const { problem, context, constrained } = discretisation;
  const state = others?.slice() ?? new Float64Array(constrained.length);
  for (const guess of problem.initial)
    interpolateData(guess, context, problem.scope, (dof, value) => (state[dof] = value));
  return state;
}

/** Solves -Δu = `source` with the problem's Dirichlet data. A component without any becomes the constant `source`. */
function poissonSolution({ problem, mesh, options, space, constrained }: Discretisation, source: 0 | 1): Float64Array {
  const integrands = space.components.map(({ field, index }) => {
    const product = (axes: number[]): Scalar =>
      multiply(jet('field', field, index, axes), jet('test', field, index, axes));
    const held = problem.dirichlet.some((condition) => condition.field === field && condition.component === index);
    const operator = held ? sum(range(mesh.dimension).map((axis) => product([axis]))) : product([]);
    return subtract(operator, source ? jet('test', field, index) : ZERO);
  });
  const terms = [{ domain: { place: undefined }, integrand: sum(integrands) }];
  const fields = problem.fields.map((field) => ({ ...field, zeroMean: false, constrains: undefined }));
  const poisson = new Discretisation({ ...problem, fields, ...equationParts(terms, mesh.dimension) }, mesh, options);
  const state = new Float64Array(constrained.length);
  state.set(newton(poisson, { state: new Float64Array(space.size) }).state);
  return state;
}

/** The solution of -Δu = 1 that is zero on the Dirichlet places, with each component scaled to a height of 1. */
function bumpOver(discretisation: Discretisation, harmonic: Float64Array): Float64Array {
  const bump = addScaled(poissonSolution(discretisation, 1), -1, harmonic);
  const numbers = componentNumbers(discretisation.space);
  const heights = new Float64Array(discretisation.space.components.length);
  numbers.forEach((component, dof) => (heights[component] = Math.max(heights[component], Math.abs(bump[dof]))));
  return bump.map((value, dof) => value / (heights[numbers[dof]] || 1));
}

/** The multiple of the bump, with the given sign, at which the equation holds when tested with the bump itself. */
function balancingHeight(
  discretisation: Discretisation,
  harmonic: Float64Array,
  bump: Float64Array,
  sign: number,
): number | undefined {
  const imbalance = (exponent: number): number => {
    try {
      return dot(discretisation.residual(addScaled(harmonic.slice(), sign * 10 ** exponent, bump)), bump);
    } catch (error) {
      if (error instanceof SolveError) return NaN;
      throw error;
    }
  };
  let below = imbalance(-DECADES);
  for (let exponent = 1 - DECADES; exponent <= DECADES; exponent++) {
    const above = imbalance(exponent);
    if (below * above < 0) {
      let root = exponent - 0.5;
      for (let step = 0.25; step > 0.01; step /= 2) root += imbalance(root) * below > 0 ? step : -step;
      return sign * 10 ** root;
    }
    below = above;
  }
  return undefined;
}

/**
 * Starts for Newton's method, most natural first: zero; the harmonic extension of the Dirichlet data, for coefficients
 * that are undefined at zero; and that plus a smooth bump, for Jacobians that vanish on constants or at zero.
 */
export function* firstGuesses(discretisation: Discretisation): Generator<Float64Array> {
  const { problem } = discretisation;
  yield withInitialValues(discretisation);
  if (problem.linear) return;
  const harmonic = poissonSolution(discretisation, 0);
  if (harmonic.some(Boolean)) yield withInitialValues(discretisation, harmonic);
  const bump = bumpOver(discretisation, harmonic);
  for (const sign of [1, -1]) {
    const height = balancingHeight(discretisation, harmonic, bump, sign);
    if (height !== undefined) yield addScaled(harmonic.slice(), height, bump);
  }
  yield addScaled(harmonic.slice(), largestMagnitude(harmonic) || 1, bump);
}
