import type { Discretisation } from '../discrete/discretisation.js';
import { impose, isImposed, largestWhereFree, liftTo } from '../discrete/held.js';
import type { Accuracy, Jacobian } from '../discrete/jacobian.js';
import { divergenceError, SolveError } from '../errors.js';
import { componentNumbers } from '../space/space.js';
import { addScaled, negate } from '../vectors.js';
import { relativeNorm, searchLine, type Trial } from './damping.js';

/** A solved state, with what the last iteration knew of it. */
export interface Solution {
  readonly discretisation: Discretisation;
  readonly state: Float64Array;
  readonly residual: Float64Array;
  /** Already factorised, and taken at a state close to this one. */
  readonly jacobian: Jacobian;
  readonly iterations: number;
  readonly factorisations: number;
}

/** A state with its residual and Jacobian, where the caller has them already. */
export interface Start {
  readonly state: Float64Array;
  readonly residual?: Float64Array;
  readonly jacobian?: Jacobian;
}

/** When Newton's method ends or gives up. */
export interface SolveOptions {
  /** May throw, to end a solve that takes too long. */
  readonly beforeStep?: () => void;
  /**
   * Whether a nonlinear solve may end with this step, which is then still taken. Without it, or while the steps are
   * large, the iteration goes on to round-off.
   */
  readonly isLastStep?: (step: Float64Array) => boolean;
  /** Tries no other start, which would cost much and might lead to another branch. */
  readonly keepsStart?: boolean;
}

interface NewtonOptions extends SolveOptions {
  /** Solves R(u) = `load` with other Dirichlet values, and less strictly: one step of a continuation. */
  readonly waypoint?: { readonly load: Float64Array; readonly prescribed: Float64Array };
}

const TOLERANCE = 1e-13;
/** An iterative solver takes a linear problem to 1e-10 of its first step, so it leaves nothing above this share. */
const SOLVED = 1e-9;
/** It takes a nonlinear step to this share, which is less than a kept Jacobian leaves. */
const INEXACT_STEP = 1e-4;
const WAYPOINT_TOLERANCE = 1e-4;
/** Corrections this small that no longer shrink are rounding errors. */
const NOISE = 1e-7;
/** So is a residual that has fallen by this factor, even if the solution is all zero and has no digits to gain. */
const SETTLED = 1e-12;
/** The factorisation is kept while it shrinks the correction by this factor. */
const FAST_CONTRACTION = 0.1;
/** Far from the solution, a step says little about the error that is left. */
const LARGEST_LAST_STEP = 1e-2;
const MOST_FACTORISATIONS = 60;
const MOST_WAYPOINT_FACTORISATIONS = 8;

function divergence(reason: string): SolveError {
  return divergenceError(
    `Newton's method diverged: ${reason}. The likely cause is that the problem has no solution at these data, or none near the first guess`,
  );
}

function illConditioned(): SolveError {
  return new SolveError(
    'singular',
    'The system is singular to working precision: solving it does not reduce its residual',
    'Look for a resonance (a coefficient at an eigenvalue), a field that the Dirichlet data do not fix, or coefficients that differ by more than about 1e10.',
  );
}

/**
 * Damped Newton with Deuflhard's natural monotonicity test, which does not depend on how equations are scaled. The
 * Dirichlet values enter through the linearised equation, so the start need not satisfy them. For a linear problem
 * this is iterative refinement.
 */
export function newton(
  discretisation: Discretisation,
  start: Start,
  { waypoint, beforeStep, isLastStep }: NewtonOptions = {},
): Solution {
  const { constrained, problem } = discretisation;
  const { prescribed } = waypoint ?? discretisation;
  const residualAt = (at: Float64Array): Float64Array => {
    const defect = discretisation.residual(at);
    return waypoint ? addScaled(defect, -1, waypoint.load) : defect;
  };
  const largestFree = (defect: Float64Array): number => largestWhereFree(defect, constrained);
  let { state } = start;
  let residual = start.residual ?? residualAt(state);
  let jacobian = start.jacobian ?? discretisation.jacobian(state);
  const settled = SETTLED * largestFree(residual);

  let firstStep: Float64Array | undefined;
  const correction = (at: Float64Array, defect: Float64Array): Float64Array => {
    const lift = isImposed(prescribed, at, constrained) ? undefined : liftTo(prescribed, at, constrained);
    const total = lift ? addScaled(jacobian.apply(lift), 1, defect) : defect;
    const accuracy: Accuracy = {
      relative: problem.linear ? undefined : INEXACT_STEP,
      absolute: (largestIn) => Math.max(TOLERANCE * largestIn(at), firstStep ? SOLVED * largestIn(firstStep) : 0),
    };
    const opposite = jacobian.solve(total, false, accuracy);
    const change = lift ? addScaled(lift, -1, opposite) : negate(opposite);
    if (problem.linear) firstStep ??= change;
    return change;
  };
  const tryStep = (step: Float64Array, damping: number): Trial => {
    const next = addScaled(state.slice(), damping, step);
    if (damping === 1) impose(prescribed, next, constrained);
    const defect = residualAt(next);
    return { state: next, residual: defect, step: correction(next, defect), damping };
  };

  let step = correction(state, residual);
  let fresh = true;
  for (let iterations = 0, factorisations = 1; ; iterations++) {
    beforeStep?.();
    const solution = (): Solution => ({ discretisation, state, residual, jacobian, iterations, factorisations });
    const norm = relativeNorm(discretisation.space, componentNumbers(discretisation.space), state, step);
    const size = norm(step);
    if (size === 0 || (iterations > 0 && size <= (waypoint ? WAYPOINT_TOLERANCE : TOLERANCE))) return solution();
    const isSettled = (trial: Trial): boolean => problem.linear && largestFree(trial.residual) <= settled;
    const trial = searchLine(
      (damping) => tryStep(step, damping),
      (candidate) => (isSettled(candidate) ? 0 : norm(candidate.step) / size),
      fresh && size > NOISE && !problem.linear,
    );
    const contraction = trial ? norm(trial.step) / size : Infinity;
    const isLast = !problem.linear && trial?.damping === 1 && size <= LARGEST_LAST_STEP && isLastStep?.(step);
    if (trial) ({ state, residual, step } = trial);
    if (isLast) return { ...solution(), iterations: iterations + 1 };
    if (contraction > 0.5 && (size <= NOISE || (trial && isSettled(trial)))) return solution();
    if (!trial && problem.linear) throw illConditioned();
    if (!trial && fresh) throw divergence(`no damping of step ${iterations + 1} brings it closer`);

    fresh = !problem.linear && size > NOISE && (trial?.damping !== 1 || contraction > FAST_CONTRACTION);
    if (!fresh) continue;
    if (++factorisations > (waypoint ? MOST_WAYPOINT_FACTORISATIONS : MOST_FACTORISATIONS)) {
      throw divergence(`it has not settled after ${iterations + 1} steps`);
    }
    jacobian.release();
    jacobian = discretisation.jacobian(state);
    step = correction(state, residual);
  }
}
