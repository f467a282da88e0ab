import type { Jacobian, Solution } from '@x/fem';
import { difference, largestMagnitude } from '../vectors.js';

const TOLERANCE = 1e-10;
const MOST_REFINEMENTS = 8;

export interface Adjoint {
  readonly adjoint: Float64Array;
  /** J'(u) - A'(u)ᵀ z: zero but for the prescribed unknowns. */
  readonly adjointResidual: Float64Array;
}

/**
 * Solves A'(u)ᵀ z = J'(u) for any number of goals. Newton's last factorisation belongs to a state near u, so it serves
 * as a preconditioner and saves another.
 */
export function adjointSolver({
  discretisation,
  state,
  jacobian: nearby,
}: Solution): (gradient: Float64Array) => Adjoint {
  const exact = discretisation.jacobian(state);
  const withResidual = (gradient: Float64Array, adjoint: Float64Array): Adjoint => ({
    adjoint,
    adjointResidual: difference(gradient, exact.apply(adjoint, true)),
  });
  const direct = (jacobian: Jacobian, gradient: Float64Array): Adjoint =>
    withResidual(gradient, jacobian.solve(gradient, true));
  return (gradient) => {
    let current = direct(nearby, gradient);
    if (nearby === exact) return current;
    let lastChange = 1;
    for (let count = 0; count < MOST_REFINEMENTS; count++) {
      const change = nearby.solve(current.adjointResidual, true);
      current = withResidual(
        gradient,
        current.adjoint.map((value, dof) => value + change[dof]),
      );
      const size = largestMagnitude(change) / (largestMagnitude(current.adjoint) || 1);
      // The error that is left is about the next change.
      if (size * (size / lastChange) <= TOLERANCE) return current;
      lastChange = size;
    }
    return direct(exact, gradient);
  };
}
