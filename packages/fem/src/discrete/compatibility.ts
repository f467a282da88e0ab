import { SolveError } from '../errors.js';
import { componentNumbers, componentOf } from '../space/space.js';
import { dot, total } from '../vectors.js';
import { dataErrors } from './data-errors.js';
import type { Discretisation } from './discretisation.js';

/** How many times larger than its estimated discretisation error an imbalance must be to count as real. */
const MARGIN = 30;
const ROUNDING = 1e-10;

/**
 * A zero mean gives a solution even where there is none: its multiplier then acts as a uniform source. Throws if that
 * source is more than quadrature and the interpolated Dirichlet data can explain.
 */
export function checkCompatibility(discretisation: Discretisation, state: Float64Array): void {
  const { space, zeroMeans } = discretisation;
  if (zeroMeans.length === 0) return;
  const numbers = componentNumbers(space);
  const jacobian = discretisation.jacobian(state);
  const residual = discretisation.residual(state.slice().fill(0, space.size));
  // Signs without pattern keep the terms of each row from cancelling.
  const termSizes = jacobian.apply(state.map((value, dof) => value * Math.sin(dof * dof))).map(Math.abs);
  for (const { field, component } of zeroMeans) {
    const number = space.components.indexOf(componentOf(space, field, component));
    const adjoint = state.map((_, dof) => Number(numbers[dof] === number));
    const imbalance = dot(residual, adjoint);
    const errors = dataErrors(discretisation, { state, adjoint, adjointResidual: jacobian.apply(adjoint, true) });
    const explained = MARGIN * total(errors) + ROUNDING * dot(termSizes, adjoint);
    if (Math.abs(imbalance) <= explained) continue;
    throw new SolveError(
      'incompatible',
      `The problem has no solution in which "${field}" has a zero mean: its sources and boundary fluxes are out of balance by ${Math.abs(imbalance).toPrecision(3)}`,
      'With a free constant, what enters the domain must leave it; check the data. If the equation already fixes the level of the field, remove "zeroMean".',
    );
  }
}
