import { Discretisation, type Solution } from '@x/fem';
import { normsAtVertices, stiffnessAtVertices } from '@x/fem/internal';
import type { Mesh } from '@x/mesh';
import { topDegree, type Level } from '../level.js';
import type { Adjoints, NextResidual } from './weighing.js';

/** Per vertex, sizes of errors in a goal. They are products of norms, so nothing in them cancels. */
export interface Saturation {
  /** Of u_h. */
  readonly base: Float64Array;
  /**
   * The share of that which the enriched solution keeps: near 0 where all is smooth, near 1 at a singularity. It cannot
   * be measured for a reconstruction.
   */
  readonly kept: Float64Array | undefined;
  /** The least error that the residuals of the enriched solution and adjoint can stand for. */
  readonly floor: Float64Array | undefined;
  /** The product of the primal and the adjoint residual of u_h, which no error elsewhere pollutes. */
  readonly roughness: Float64Array;
}

/** A residual that grows more than this with the degree was small by accident. */
const MOST_GROWTH = 3;

/** The stiffness is sampled, and can come out low. */
const FLOOR_SHARE = 0.5;

export const growth = (before: number, after: number): number =>
  after < MOST_GROWTH * before ? after / before : MOST_GROWTH;

/** Σ over the fields of a residual's norm times its weight's, at each vertex or cell. */
export function paired(residuals: readonly Float64Array[], weights: readonly Float64Array[]): Float64Array {
  const products = new Float64Array(weights[0].length);
  residuals.forEach((norms, field) => {
    for (let vertex = 0; vertex < products.length; vertex++) products[vertex] += norms[vertex] * weights[field][vertex];
  });
  return products;
}

/** A function can be even or odd on an interval or a quadrilateral, and then every other degree sees nothing of it. */
export const testingEnrichment = ({ shape }: Mesh): number => (shape === 'triangle' || shape === 'tetrahedron' ? 2 : 3);

const highestSpaces = new WeakMap<Discretisation, Discretisation>();

/** The space that tests functions of the enriched one. */
export function highestSpace({ higher }: Level): Discretisation {
  const { problem, mesh } = higher;
  const enrichment = testingEnrichment(mesh);
  const space = highestSpaces.get(higher) ?? new Discretisation(problem, mesh, { enrichment, quadratureEnrichment: 1 });
  highestSpaces.set(higher, space);
  return space;
}

const stiffnesses = new WeakMap<Solution, Float64Array[]>();

function stiffnessOf(enriched: Solution): Float64Array[] {
  const stiffness =
    stiffnesses.get(enriched) ?? stiffnessAtVertices(enriched.discretisation, enriched.jacobian, enriched.state);
  stiffnesses.set(enriched, stiffness);
  return stiffness;
}

/**
 * Measures, vertex by vertex, the saturation that the estimator otherwise has to assume. The residuals of the enriched
 * solution and adjoint, tested with a higher degree, are compared with those of u_h and z_h; this needs no solve.
 */
export function saturationProbe(
  level: Level,
  nextResidual: NextResidual = (highest) =>
    highest.residual(highest.withDirichletValues(highest.interpolate(level.higher, level.improved))),
): (adjoints: Adjoints, nextAdjoint: NextResidual) => Saturation {
  const { higher, embedded, improved, enriched } = level;
  const primalWeights = normsAtVertices(higher, topDegree(level, improved));
  const primalResidual = normsAtVertices(higher, embedded.residual);
  const highest = enriched && highestSpace(level);
  const next = highest && { highest, primal: normsAtVertices(highest, nextResidual(highest)) };
  const stiffness = enriched ? stiffnessOf(enriched) : [];
  const leastPrimalError = stiffness.map((sizes, field) =>
    sizes.map((size, vertex) => (size > 0 ? (FLOOR_SHARE * (next?.primal[field][vertex] ?? 0)) / size : 0)),
  );

  return (adjoints, nextAdjoint) => {
    const adjointWeights = normsAtVertices(higher, topDegree(level, adjoints.improved.adjoint));
    const adjointResidual = normsAtVertices(higher, adjoints.base.adjointResidual);
    const [primal, dual] = [paired(primalResidual, adjointWeights), paired(adjointResidual, primalWeights)];
    const sizes = primal.map((size, vertex) => (size + dual[vertex]) / 2);
    const known = { base: sizes, roughness: paired(primalResidual, adjointResidual) };
    if (!next) return { ...known, kept: undefined, floor: undefined };
    const nextPrimal = paired(next.primal, adjointWeights);
    const nextAdjointResidual = normsAtVertices(next.highest, nextAdjoint(next.highest));
    const nextDual = paired(nextAdjointResidual, primalWeights);
    const nextSize = (v: number): number =>
      (nextPrimal[v] * growth(dual[v], nextDual[v]) + nextDual[v] * growth(primal[v], nextPrimal[v])) / 2;
    return {
      ...known,
      kept: sizes.map((size, vertex) => (size > 0 ? nextSize(vertex) / size : 0)),
      floor: paired(nextAdjointResidual, leastPrimalError),
    };
  };
}
