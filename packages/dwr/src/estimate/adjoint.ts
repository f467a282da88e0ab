import type { Goal, Solution } from '@x/fem';
import { difference, exactJacobian, liftingOf, reconstruct } from '@x/fem/internal';
import type { Level } from '../level.js';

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

/** z⁺ from the values of z_h alone. The adjoint of a reaction is smooth only without its lifting. */
export function reconstructedAdjoint(
  { base, higher, embedded }: Level,
  goal: Goal,
  adjoint: Float64Array,
): Float64Array {
  const lower = base.discretisation;
  const smooth = reconstruct(lower, difference(adjoint, liftingOf(lower, goal, base.state)), higher);
  return liftingOf(higher, goal, embedded.state).map((lift, dof) => (higher.constrained[dof] ? 0 : smooth[dof] + lift));
}
