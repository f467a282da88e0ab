import { dataErrors, shareAmongVertices } from '@x/fem';
import { adjointSolver } from './adjoint.js';
import type { Level } from './level.js';
import { saturationProbe, type Saturation } from './saturation.js';
import { difference, total, weightedTotal } from './vectors.js';

/** The dual-weighted residual for one goal on one mesh. */
export interface Estimate {
  /** J(u_h). */
  readonly discrete: number;
  /** J of the enriched solution: `discrete` plus the three parts. */
  readonly value: number;
  /** η_h, η_k and the remainder of Endtmayer, Langer and Wick, equation (7). */
  readonly parts: { readonly space: number; readonly iteration: number; readonly linearisation: number };
  /** `parts.space`, shared among the vertices, with signs. */
  readonly perVertex: Float64Array;
  readonly saturation: Saturation;
  /** Per cell, the size of what the residual cannot see. */
  readonly dataErrors: Float64Array;
  /** The error in `value` from rounding and from stopping Newton's method. */
  readonly noise: number;
  /** In the enriched space. */
  readonly adjoint: Float64Array;
}

/**
 * The primal-plus-adjoint estimator with weights from the enriched space. The partition of unity acts on nodal values,
 * so that both residuals are plain vectors and the localisation needs no further assembly. `rounding` is the
 * error that floating point leaves, relative to the size of what is summed for a goal.
 */
export function estimator(level: Level, rounding: number): (goal: string) => Estimate {
  const { base, enriched, embedded } = level;
  const { discretisation: lower } = base;
  const { discretisation: higher, state } = enriched;
  const [solveBaseAdjoint, solveEnrichedAdjoint] = [adjointSolver(base), adjointSolver(enriched)];
  const probeSaturation = saturationProbe(level);

  return (goal) => {
    const atBase = lower.linearisedGoal(goal, base.state);
    const baseAdjoint = higher.interpolate(lower, solveBaseAdjoint(atBase.gradient).adjoint);
    const { value, gradient, magnitude } = higher.linearisedGoal(goal, state);
    const { adjoint, adjointResidual } = solveEnrichedAdjoint(gradient);
    const baseAdjointResidual = difference(
      higher.linearisedGoal(goal, embedded.state).gradient,
      embedded.jacobian.apply(baseAdjoint, true),
    );

    // ½ρ(z⁺ - z_h) + ½ρ*(u⁺ - u_h). The two solutions interpolate the Dirichlet data differently, so the enriched
    // adjoint's residual on the boundary joins in.
    const contributions = state.map((enrichedValue, dof) => {
      const primalPart = -embedded.residual[dof] * (adjoint[dof] - baseAdjoint[dof]);
      const weight = baseAdjointResidual[dof] + (higher.constrained[dof] ? adjointResidual[dof] : 0);
      return (primalPart + weight * (enrichedValue - embedded.state[dof])) / 2;
    });
    const perVertex = shareAmongVertices(higher, contributions);
    const space = total(perVertex);
    const iteration = -weightedTotal(embedded.residual, baseAdjoint);
    const discrete = atBase.value;
    return {
      discrete,
      value,
      parts: { space, iteration, linearisation: value - discrete - space - iteration },
      perVertex,
      saturation: probeSaturation(goal, adjoint, baseAdjointResidual),
      dataErrors: dataErrors(higher, { state, adjoint, adjointResidual }, goal),
      noise: rounding * magnitude + 2 * Math.abs(weightedTotal(enriched.residual, adjoint)),
      adjoint,
    };
  };
}
