import { Discretisation, solveDiscrete, type Jacobian, type Problem, type Solution } from '@x/fem';
import type { Mesh, Refinement } from '@x/mesh';

/** The solutions on one mesh: u_h, and the one of one degree more that stands in for the exact solution. */
export interface Level {
  readonly base: Solution;
  readonly enriched: Solution;
  /** u_h as a member of the enriched space, where its residual does not vanish. */
  readonly embedded: { readonly state: Float64Array; readonly residual: Float64Array; readonly jacobian: Jacobian };
}

/** The best solution on the last mesh, and the way from that mesh to the present one. */
export interface Predecessor {
  readonly discretisation: Discretisation;
  readonly state: Float64Array;
  readonly refinement: Refinement;
}

export function solveLevel(problem: Problem, mesh: Mesh, predecessor?: Predecessor, beforeStep?: () => void): Level {
  const lower = new Discretisation(problem, mesh, { quadratureEnrichment: 1 });
  const start =
    predecessor && !problem.linear
      ? { state: lower.interpolate(predecessor.discretisation, predecessor.state, predecessor.refinement) }
      : undefined;
  const base = solveDiscrete(lower, start, { beforeStep });

  const higher = new Discretisation(problem, mesh, { enrichment: 1 });
  const state = higher.interpolate(lower, base.state);
  const embedded = { state, residual: higher.residual(state), jacobian: higher.jacobian(state) };
  return { base, enriched: solveDiscrete(higher, embedded, { beforeStep }), embedded };
}
