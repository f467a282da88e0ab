import type { Discretisation } from '@x/fem';
import { difference, dot, plus, shareAmongVertices, total } from '@x/fem/internal';
import type { Level } from '../level.js';
import type { Adjoint } from './adjoint.js';
import { saturationProbe, type Saturation } from './saturation.js';

/** A goal's adjoints in the enriched space: z_h, and z⁺ that stands in for the exact one. */
export interface Adjoints {
  readonly base: Adjoint;
  readonly improved: Adjoint;
}

/** The residual of an enriched function, tested with a space of a higher degree still. */
export type NextResidual = (highest: Discretisation) => Float64Array;

/** A solution and an adjoint, each residual weighted with the other's error. */
export interface Weighing {
  readonly level: Level;
  readonly adjoints: Adjoints;
  readonly primal: number;
  readonly adjoint: number;
  readonly iteration: number;
  /** The primal and the adjoint part, shared among the vertices, with signs. */
  readonly perVertex: Float64Array;
  readonly saturation: Saturation;
}

/** Half of each residual, times its weight, per unknown of the enriched space. */
export function weightedResiduals(
  { higher, embedded }: Level,
  { base, improved }: Adjoints,
  weights: { readonly state: Float64Array; readonly adjoint: Float64Array },
): { primal: Float64Array; adjoint: Float64Array } {
  const primal = new Float64Array(weights.adjoint.length);
  const adjoint = new Float64Array(weights.state.length);
  for (let dof = 0; dof < primal.length; dof++) {
    primal[dof] = (-embedded.residual[dof] * weights.adjoint[dof]) / 2;
    // The two solutions interpolate the Dirichlet data differently, so on the boundary the residual of z⁺ joins in.
    const residual = base.adjointResidual[dof] + (higher.constrained[dof] ? improved.adjointResidual[dof] : 0);
    adjoint[dof] = (residual * weights.state[dof]) / 2;
  }
  return { primal, adjoint };
}

export const weightsOf = (
  { improved, embedded }: Level,
  adjoints: Adjoints,
): { state: Float64Array; adjoint: Float64Array } => ({
  state: difference(improved, embedded.state),
  adjoint: difference(adjoints.improved.adjoint, adjoints.base.adjoint),
});

/**
 * The partition of unity acts on nodal values, so that both residuals are plain vectors and the localisation needs no
 * further assembly. `nextPrimal` is by default the equation's residual.
 */
export function weigher(
  level: Level,
  nextPrimal?: NextResidual,
): (adjoints: Adjoints, nextAdjoint: NextResidual) => Weighing {
  const probeSaturation = saturationProbe(level, nextPrimal);
  return (adjoints, nextAdjoint) => {
    const parts = weightedResiduals(level, adjoints, weightsOf(level, adjoints));
    return {
      level,
      adjoints,
      primal: total(parts.primal),
      adjoint: total(parts.adjoint),
      iteration: -dot(level.embedded.residual, adjoints.base.adjoint),
      perVertex: shareAmongVertices(level.higher, plus(parts.primal, parts.adjoint)),
      saturation: probeSaturation(adjoints, nextAdjoint),
    };
  };
}
