import type { Goal } from '@x/fem';
import { dataErrors, difference, dot } from '@x/fem/internal';
import type { Level } from '../level.js';
import { adjointSolver, reconstructedAdjoint, type Adjoint } from './adjoint.js';
import type { Saturation } from './saturation.js';
import { weigher, type Adjoints, type Weighing } from './weighing.js';

/** The terms of Endtmayer, Langer and Wick, equation (7). They add up to the estimate. */
export interface Split {
  /** Half the primal residual weighted with the adjoint's error, and half the adjoint residual with the primal's. */
  readonly primal: number;
  readonly adjoint: number;
  readonly iteration: number;
  readonly remainder: number;
  /** With discontinuous elements, the share of the remainder that the goal's linearisation leaves. The rest is the form's. */
  readonly goalRemainder?: number;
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
  /** Of an `Extension`'s goal. The figures above include its second pair. */
  readonly extended?: { readonly companion: Weighing | undefined; readonly isDoubtful: boolean };
}

/**
 * The primal-plus-adjoint estimator. `rounding` is the error that floating point leaves, relative to the size
 * of what is summed for a goal.
 */
export function estimator(level: Level, rounding: number): (goal: Goal) => Estimate {
  const { base, higher, embedded, improved: state, enriched } = level;
  const { discretisation: lower } = base;
  const solveBaseAdjoint = adjointSolver(base);
  const solveEnrichedAdjoint = enriched && adjointSolver(enriched);
  const weigh = weigher(level);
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
    const lifted = higher.interpolate(lower, lowerAdjoint);
    const adjoints = {
      base: withResidual(lifted),
      improved:
        solveEnrichedAdjoint?.(atImproved.gradient, lifted) ??
        withResidual(reconstructedAdjoint(level, goal, lowerAdjoint)),
    };

    const { primal, adjoint, iteration, perVertex, saturation } = weigh(adjoints, (highest) => {
      const at = highest.interpolate(higher, state);
      const action = highest.adjointAction(at, highest.interpolate(higher, adjoints.improved.adjoint));
      return difference(highest.linearisedGoal(goal, at).gradient, action);
    });
    // A reconstruction solves nothing, so of the remainder only the goal's own curvature is known.
    const firstOrder = enriched ? primal + adjoint + iteration : dot(baseGradient, change);
    const remainder = atImproved.value - discrete - firstOrder;
    const unsolved = enriched ? dot(enriched.residual, adjoints.improved.adjoint) : dot(base.residual, lowerAdjoint);
    return {
      goal,
      discrete,
      value: enriched ? atImproved.value : discrete + primal + adjoint + iteration + remainder,
      split: { primal, adjoint, iteration, remainder },
      perVertex,
      saturation,
      dataErrors: dataErrors(higher, { state, ...adjoints.improved }, goal),
      noise: rounding * atImproved.magnitude + 2 * Math.abs(unsolved),
      magnitude: atImproved.magnitude,
      adjoints,
    };
  };
}
