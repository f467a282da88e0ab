import { dataErrors, liftingOf, reconstruct, shareAmongVertices, type Goal } from '@x/fem';
import type { Level } from '../level.js';
import { difference, total, weightedTotal } from '../vectors.js';
import { adjointSolver, type Adjoint } from './adjoint.js';
import { saturationProbe, type Saturation } from './saturation.js';

/** The terms of Endtmayer, Langer and Wick, equation (7). They add up to the estimate. */
export interface Split {
  /** Half the primal residual weighted with the adjoint's error, and half the adjoint residual with the primal's. */
  readonly primal: number;
  readonly adjoint: number;
  readonly iteration: number;
  readonly remainder: number;
}

/** A goal's adjoints in the enriched space: z_h, and z⁺ that stands in for the exact one. */
export interface Adjoints {
  readonly base: Adjoint;
  readonly improved: Adjoint;
}

/** The dual-weighted residual for one goal on one mesh. */
export interface Estimate {
  readonly goal: Goal;
  /** J(u_h). */
  readonly discrete: number;
  /** `discrete` plus the split. With enriched weights that is J of the enriched solution. */
  readonly value: number;
  readonly split: Split;
  /** The primal and the adjoint part, shared among the vertices, with signs. */
  readonly perVertex: Float64Array;
  readonly saturation: Saturation;
  /** Per cell, the size of what the residual cannot see. */
  readonly dataErrors: Float64Array;
  /** The error in `value` from rounding and from stopping Newton's method. */
  readonly noise: number;
  /** The size of all that is summed for the goal. */
  readonly magnitude: number;
  readonly adjoints: Adjoints;
}

/** Half of each residual, times its weight, per unknown of the enriched space. */
export function weightedResiduals(
  { higher, embedded }: Level,
  { base, improved }: Adjoints,
  weights: { readonly state: Float64Array; readonly adjoint: Float64Array },
): { primal: Float64Array; adjoint: Float64Array } {
  return {
    primal: weights.adjoint.map((weight, dof) => (-embedded.residual[dof] * weight) / 2),
    // The two solutions interpolate the Dirichlet data differently, so on the boundary the residual of z⁺ joins in.
    adjoint: weights.state.map(
      (weight, dof) =>
        ((base.adjointResidual[dof] + (higher.constrained[dof] ? improved.adjointResidual[dof] : 0)) * weight) / 2,
    ),
  };
}

/** z⁺ from the values of z_h alone. */
function reconstructedAdjoint({ base, higher, embedded }: Level, goal: Goal, adjoint: Float64Array): Float64Array {
  const lower = base.discretisation;
  const smooth = reconstruct(lower, difference(adjoint, liftingOf(lower, goal, base.state)), higher);
  return liftingOf(higher, goal, embedded.state).map((lift, dof) => (higher.constrained[dof] ? 0 : smooth[dof] + lift));
}

/**
 * The primal-plus-adjoint estimator. The partition of unity acts on nodal values, so that both residuals are plain
 * vectors and the localisation needs no further assembly. `rounding` is the error that floating point leaves, relative
 * to the size of what is summed for a goal.
 */
export function estimator(level: Level, rounding: number): (goal: Goal) => Estimate {
  const { base, higher, embedded, improved: state, enriched } = level;
  const { discretisation: lower } = base;
  const solveBaseAdjoint = adjointSolver(base);
  const solveEnrichedAdjoint = enriched && adjointSolver(enriched);
  const probeSaturation = saturationProbe(level);
  const change = difference(state, embedded.state);

  return (goal) => {
    const { value: discrete, gradient: lowerGradient } = lower.linearisedGoal(goal, base.state);
    const lowerAdjoint = solveBaseAdjoint(lowerGradient).adjoint;
    const baseGradient = higher.linearisedGoal(goal, embedded.state).gradient;
    const withResidual = (adjoint: Float64Array): Adjoint => ({
      adjoint,
      adjointResidual: difference(baseGradient, embedded.adjointAction(adjoint)),
    });
    const atImproved = higher.linearisedGoal(goal, state);
    const adjoints = {
      base: withResidual(higher.interpolate(lower, lowerAdjoint)),
      improved:
        solveEnrichedAdjoint?.(atImproved.gradient) ?? withResidual(reconstructedAdjoint(level, goal, lowerAdjoint)),
    };

    const weights = { state: change, adjoint: difference(adjoints.improved.adjoint, adjoints.base.adjoint) };
    const parts = weightedResiduals(level, adjoints, weights);
    const [primal, adjoint] = [total(parts.primal), total(parts.adjoint)];
    const iteration = -weightedTotal(embedded.residual, adjoints.base.adjoint);
    // A reconstruction solves nothing, so of the remainder only the goal's own curvature is known.
    const firstOrder = enriched ? primal + adjoint + iteration : weightedTotal(baseGradient, change);
    const remainder = atImproved.value - discrete - firstOrder;
    const unsolved = enriched
      ? weightedTotal(enriched.residual, adjoints.improved.adjoint)
      : weightedTotal(base.residual, lowerAdjoint);
    return {
      goal,
      discrete,
      value: enriched ? atImproved.value : discrete + primal + adjoint + iteration + remainder,
      split: { primal, adjoint, iteration, remainder },
      perVertex: shareAmongVertices(
        higher,
        parts.primal.map((part, dof) => part + parts.adjoint[dof]),
      ),
      saturation: probeSaturation(goal, adjoints),
      dataErrors: dataErrors(higher, { state, ...adjoints.improved }, goal),
      noise: rounding * atImproved.magnitude + 2 * Math.abs(unsolved),
      magnitude: atImproved.magnitude,
      adjoints,
    };
  };
}
