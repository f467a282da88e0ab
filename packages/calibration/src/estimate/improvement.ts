import { reconstructedAdjoint, type Adjoint, type Level } from '@x/dwr/internal';
import type { Goal } from '@x/fem';
import { difference, reconstruct, type Direction } from '@x/fem/internal';
import type { Observation } from '../fit/observation.js';
import type { Reduced } from '../fit/reduced.js';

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
export function byPatches(level: Level, observation: Observation): Improvement {
  const { base, higher, embedded } = level;
  const lower = base.discretisation;
  return {
    observation,
    tangent: ({ state, parameters }) =>
      withPrescribed(observation, { state: reconstruct(lower, state, higher), parameters }),
    adjoint(load, discrete, goal) {
      const adjoint = reconstructedAdjoint(level, goal, discrete);
      return { adjoint, adjointResidual: difference(load, embedded.adjointAction(adjoint)) };
    },
  };
}
