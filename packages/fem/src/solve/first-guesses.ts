import { multiply, subtract, sum, ZERO, type Scalar } from '@x/expr';
import { Discretisation } from '../discrete/discretisation.js';
import { interpolateData } from '../discrete/nodal-values.js';
import { equationParts } from '../problem/problem.js';
import { jet } from '../problem/symbols.js';
import { componentNumbers } from '../space/space.js';
import { range } from '../vectors.js';
import { newton } from './newton.js';

/** The fields' `initial` values, and `others` where there are none. */
function withInitialValues({ problem, context }: Discretisation, others: Float64Array): Float64Array {
  const state = others.slice();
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

/**
 * Starts for Newton's method, most natural first: zero; the harmonic extension of the Dirichlet data, for coefficients
 * that are undefined at zero; and that plus or minus a smooth bump, for Jacobians that vanish on constants.
 */
export function* firstGuesses(discretisation: Discretisation): Generator<Float64Array> {
  const { space, constrained, problem } = discretisation;
  yield withInitialValues(discretisation, new Float64Array(constrained.length));
  if (problem.linear) return;
  const harmonic = poissonSolution(discretisation, 0);
  if (harmonic.some(Boolean)) yield withInitialValues(discretisation, harmonic);

  const bump = poissonSolution(discretisation, 1).map((value, dof) => value - harmonic[dof]);
  const numbers = componentNumbers(space);
  const heights = new Float64Array(space.components.length);
  const levels = new Float64Array(space.components.length);
  numbers.forEach((component, dof) => {
    heights[component] = Math.max(heights[component], Math.abs(bump[dof]));
    levels[component] = Math.max(levels[component], Math.abs(harmonic[dof]));
  });
  for (const sign of [1, -1]) {
    const state = harmonic.slice();
    numbers.forEach((c, dof) => (state[dof] += (sign * (levels[c] || 1) * bump[dof]) / (heights[c] || 1)));
    yield state;
  }
}
