import type { Level } from '@x/dwr';
import { liftingOf, reconstruct, type Direction, type Goal } from '@x/fem';
import type { Observation } from '../fit/observation.js';
import type { Adjoint, Reduced } from '../fit/reduced.js';
import { combined, difference } from '../vectors.js';

/** What stands in for the exact functions, with the parameters held at those of the discrete fit. */
export interface Improvement {
  /** Where the loads of the adjoints are taken. */
  readonly observation: Observation;
  tangent(lower: Direction): Float64Array;
  /** `lower` is the discrete adjoint of `goal`. */
  adjoint(load: Float64Array, lower: Float64Array, goal: Goal): Adjoint;
}

export const bySolving = (enriched: Reduced): Improvement => ({
  observation: enriched.observation,
  tangent: ({ parameters }) => enriched.along(parameters),
  adjoint: (load) => enriched.adjoint(load),
});

/** Puts the derivative of the Dirichlet values in place. */
export function withPrescribed(
  { discretisation, sensitivity }: Observation,
  { state, parameters }: Direction,
): Float64Array {
  return sensitivity
    .prescribedAlong(parameters)
    .map((value, dof) => (discretisation.constrained[dof] ? value : state[dof]));
}

/** Vexler, section 5.4. `observation` is that of u_h in the enriched space. */
export function byPatches({ base, higher, embedded }: Level, observation: Observation): Improvement {
  const lower = base.discretisation;
  return {
    observation,
    tangent: ({ state, parameters }) =>
      withPrescribed(observation, { state: reconstruct(lower, state, higher), parameters }),
    adjoint(load, discrete, goal) {
      // The adjoint of a reaction is smooth only without its lifting.
      const smooth = reconstruct(lower, difference(discrete, liftingOf(lower, goal, base.state)), higher);
      const adjoint = combined(smooth, [liftingOf(higher, goal, embedded.state)], [1]).map((value, dof) =>
        higher.constrained[dof] ? 0 : value,
      );
      return { adjoint, adjointResidual: difference(load, embedded.adjointAction(adjoint)) };
    },
  };
}
