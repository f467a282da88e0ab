import { Discretisation, normsAtVertices } from '@x/fem';
import type { Level } from './level.js';
import { difference } from './vectors.js';

/** Per vertex, sizes of errors in a goal. They are products of norms, so nothing in them cancels. */
export interface Saturation {
  /** Of u_h. */
  readonly base: Float64Array;
  /** The share of that which the enriched solution keeps: near 0 where all is smooth, near 1 at a singularity. */
  readonly kept: Float64Array;
  /** The product of the primal and the adjoint residual of u_h, which no error elsewhere pollutes. */
  readonly roughness: Float64Array;
}

/** A residual that grows more than this with the degree was small by accident. */
const MOST_GROWTH = 3;

const growth = (before: number, after: number): number => (after < MOST_GROWTH * before ? after / before : MOST_GROWTH);

/** Σ over the fields of a residual's norm times its weight's, at each vertex. */
function paired(residuals: readonly Float64Array[], weights: readonly Float64Array[]): Float64Array {
  const products = new Float64Array(weights[0].length);
  residuals.forEach((norms, field) => {
    for (let vertex = 0; vertex < products.length; vertex++) products[vertex] += norms[vertex] * weights[field][vertex];
  });
  return products;
}

/**
 * Measures, vertex by vertex, the saturation that the estimator otherwise has to assume. The residuals of the enriched
 * solution and adjoint, tested with one more degree, are compared with those of u_h and z_h; this needs no solve.
 */
export function saturationProbe({
  base,
  enriched,
  embedded,
}: Level): (goal: string, adjoint: Float64Array, baseAdjointResidual: Float64Array) => Saturation {
  const { discretisation: lower } = base;
  const { discretisation: higher } = enriched;
  const highest = new Discretisation(higher.problem, higher.mesh, { enrichment: 2, quadratureEnrichment: 1 });
  const topDegree = (values: Float64Array): Float64Array[] =>
    normsAtVertices(higher, difference(values, higher.interpolate(lower, lower.interpolate(higher, values))));
  const state = highest.interpolate(higher, enriched.state);
  const primalWeights = topDegree(enriched.state);
  const primalResidual = normsAtVertices(higher, embedded.residual);
  const nextPrimalResidual = normsAtVertices(highest, highest.residual(highest.withDirichletValues(state)));

  return (goal, adjoint, baseAdjointResidual) => {
    const adjointWeights = topDegree(adjoint);
    const adjointResidual = normsAtVertices(higher, baseAdjointResidual);
    const action = highest.adjointAction(state, highest.interpolate(higher, adjoint));
    const nextAdjointResidual = normsAtVertices(
      highest,
      difference(highest.linearisedGoal(goal, state).gradient, action),
    );
    const [primal, nextPrimal] = [primalResidual, nextPrimalResidual].map((norms) => paired(norms, adjointWeights));
    const [dual, nextDual] = [adjointResidual, nextAdjointResidual].map((norms) => paired(norms, primalWeights));
    const sizes = primal.map((size, vertex) => (size + dual[vertex]) / 2);
    const nextSize = (v: number): number =>
      (nextPrimal[v] * growth(dual[v], nextDual[v]) + nextDual[v] * growth(primal[v], nextPrimal[v])) / 2;
    return {
      base: sizes,
      kept: sizes.map((size, vertex) => (size > 0 ? nextSize(vertex) / size : 0)),
      roughness: paired(primalResidual, adjointResidual),
    };
  };
}
