import { exactJacobian, type Solution } from '@x/fem';
import { difference } from '../vectors.js';

export interface Adjoint {
  readonly adjoint: Float64Array;
  /** J'(u) - A'(u)ᵀ z: zero but for the prescribed unknowns. */
  readonly adjointResidual: Float64Array;
}

/** Solves A'(u)ᵀ z = J'(u) for any number of goals. */
export function adjointSolver(solution: Solution): (gradient: Float64Array, guess?: Float64Array) => Adjoint {
  const jacobian = exactJacobian(solution);
  return (gradient, guess) => {
    const adjoint = jacobian.solve(gradient, true, { guess });
    return { adjoint, adjointResidual: difference(gradient, jacobian.apply(adjoint, true)) };
  };
}
