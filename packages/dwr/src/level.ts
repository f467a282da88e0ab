import { Discretisation, solveDiscrete, type Problem, type Solution, type Start } from '@x/fem';
import { difference, dot, reconstruct } from '@x/fem/internal';
import type { Mesh, Refinement } from '@x/mesh';

/** The functions on one mesh: u_h, and the one of one degree more that stands in for the exact solution. */
export interface Level {
  readonly base: Solution;
  /** The enriched space. */
  readonly higher: Discretisation;
  /** u_h as a member of that space, where its residual does not vanish. */
  readonly embedded: {
    readonly state: Float64Array;
    readonly residual: Float64Array;
    adjointAction(adjoint: Float64Array): Float64Array;
  };
  /** u⁺: the solution in the enriched space, or a reconstruction from u_h. */
  readonly improved: Float64Array;
  /** Absent for a reconstruction. */
  readonly enriched?: Solution;
}

/** The best solution on the last mesh, and the way from that mesh to the present one. */
export interface Predecessor {
  readonly mesh: Mesh;
  readonly state: Float64Array;
  readonly refinement: Refinement;
}

/** By how much the last step of Newton's method may change a goal, in each of the two solves. */
export interface NewtonTolerance {
  readonly goal: string;
  readonly base: number;
  readonly enriched: number;
}

export interface LevelOptions {
  readonly reconstructs: boolean;
  readonly predecessor?: Predecessor;
  /** In place of that: a first guess of u_h on this mesh. */
  readonly guess?: Float64Array;
  /** Without them Newton's method goes on to round-off. */
  readonly newtonTolerances?: readonly NewtonTolerance[];
  readonly beforeStep?: () => void;
}

export const enrichedSpace = (problem: Problem, mesh: Mesh): Discretisation =>
  new Discretisation(problem, mesh, { enrichment: 1 });

function solveFrom(
  discretisation: Discretisation,
  start: Start | undefined,
  which: 'base' | 'enriched',
  { newtonTolerances, beforeStep }: LevelOptions,
): Solution {
  if (!start || !newtonTolerances) return solveDiscrete(discretisation, start, { beforeStep });
  // J'(δu) is the iteration error, with no adjoint solve (Endtmayer, Langer and Wick, lemma 4.1).
  const gradients: Float64Array[] = [];
  const isLastStep = (step: Float64Array): boolean =>
    newtonTolerances.every((tolerance, k) => {
      gradients[k] ??= discretisation.linearisedGoal(tolerance.goal, start.state).gradient;
      return Math.abs(dot(gradients[k], step)) <= tolerance[which];
    });
  return solveDiscrete(discretisation, start, { beforeStep, isLastStep });
}

export function solveLevel(problem: Problem, mesh: Mesh, options: LevelOptions): Level {
  const { predecessor } = options;
  const lower = new Discretisation(problem, mesh, { quadratureEnrichment: 1 });
  const start =
    predecessor && !problem.linear
      ? {
          state: lower.interpolate(enrichedSpace(problem, predecessor.mesh), predecessor.state, predecessor.refinement),
        }
      : options.guess && { state: options.guess };
  return levelOf(solveFrom(lower, start, 'base', options), options);
}

export function levelOf(base: Solution, options: LevelOptions): Level {
  const { discretisation: lower } = base;
  const higher = enrichedSpace(lower.problem, lower.mesh);
  const state = higher.interpolate(lower, base.state);
  const residual = higher.residual(state);
  if (options.reconstructs) {
    const improved = higher.withDirichletValues(reconstruct(lower, base.state, higher));
    const embedded = {
      state,
      residual,
      adjointAction: (adjoint: Float64Array) => higher.adjointAction(state, adjoint),
    };
    return { base, higher, embedded, improved };
  }
  const jacobian = higher.jacobian(state);
  const enriched = solveFrom(higher, { state, residual, jacobian }, 'enriched', options);
  const embedded = { state, residual, adjointAction: (adjoint: Float64Array) => jacobian.apply(adjoint, true) };
  return { base, higher, embedded, improved: enriched.state, enriched };
}

/** The part of an enriched function that the base space cannot hold: w - i_h w. */
export function topDegree({ base: { discretisation: lower }, higher }: Level, values: Float64Array): Float64Array {
  return difference(values, higher.interpolate(lower, lower.interpolate(higher, values)));
}
