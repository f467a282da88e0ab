import type { LinearisedGoal } from '../discrete/discretisation.js';
import { divergenceError, SolveError } from '../errors.js';
import { relativeNorm, searchLine, type Trial } from '../solve/damping.js';
import { addScaled } from '../vectors.js';
import { Adjoints } from './adjoints.js';
import type { Operator, SolverKind } from './operator.js';
import type { BrokenSystem } from './system.js';

export interface BrokenSolution {
  readonly system: BrokenSystem;
  readonly state: Float64Array;
  readonly residual: Float64Array;
  /** Taken at a state close to this one, as the goals' gradients and the adjoints are. */
  readonly operator: Operator;
  readonly goals: readonly LinearisedGoal[];
  readonly adjoints: readonly Float64Array[];
  /** By goal, a bound on the error that is left by the iteration. */
  readonly algebraic: readonly number[];
  /** False where the start was kept. */
  readonly isSolved: boolean;
  readonly steps: number;
  readonly linearIterations: number;
}

export interface IterationOptions {
  readonly solver?: SolverKind;
  /** The algebraic error that a goal may keep. Without it the iteration goes on to round-off. */
  readonly allowed?: (goal: number, value: number, state: Float64Array, adjoint: Float64Array) => number;
  /** A matrix to start with, and first guesses of the adjoints. */
  readonly operator?: Operator;
  readonly adjoints?: readonly Float64Array[];
  /** Takes the start as it is, and solves for the adjoints alone. */
  readonly keepsStart?: boolean;
  /** May throw, to end a solve that takes too long. */
  readonly beforeStep?: () => void;
}

/** Of a step, relative to the solution. Above `FAR` the last state tells nothing. Below `NEAR` the matrix is as good as the last; below `NOISE` rounding may rule. */
const [FAR, NEAR, NOISE, EXACT] = [1e-2, 1e-3, 1e-8, 1e-15];
const MOST_STEPS = { newton: 100, other: 2000 };
const SMALLEST_DAMPING = 1e-6;
/** A relaxed step may let the next one grow by this. */
const MOST_GROWTH = 3;
/** A few steps from a good start do not show a slow mode, as near a fold. */
const LEAST_GAIN = 10;

/**
 * Damped iteration with the problem's linearisation (Dolejší and Congreve, 8), until the algebraic error of each goal is
 * small enough (40). Far from the solution Newton's steps are damped by the natural monotonicity test. All others are
 * relaxed by Aitken's rule, which finds the damping that Kačanov's and Zarantonello's methods need.
 */
export function iterate(system: BrokenSystem, start: Float64Array, options: IterationOptions = {}): BrokenSolution {
  const { solver = 'direct', allowed, beforeStep } = options;
  const { linearisation, problem } = system.broken;
  const isNewton = linearisation === 'newton';
  const isConstant = problem.linear;
  const numbers = system.space.componentNumbers();
  const adjoints = new Adjoints(system, solver, options.adjoints);
  let state = start;
  // A given matrix comes with its penalty.
  if (!options.operator) system.fitPenalty(state, true);
  let residual = system.residual(state);
  let operator = options.operator ?? system.operator(state);
  let linearIterations = 0;
  /** How far the state has moved since the matrix, and since the goals' gradients, were taken. */
  let [sinceMatrix, sinceGoals] = [0, Infinity];
  let isOwnMatrix = !options.operator;
  if (solver === 'bicg' && isConstant) adjoints.linearise(state);
  const correction = (defect: Float64Array): Float64Array =>
    adjoints.solveBeside(
      operator,
      defect.map((entry) => -entry),
    );
  const tryStep = (step: Float64Array, damping: number): Trial => {
    const next = addScaled(state.slice(), damping, step);
    const defect = system.residual(next);
    return { state: next, residual: defect, step: correction(defect), damping };
  };
  const refresh = (): Float64Array => {
    linearIterations += operator.iterations;
    if (!options.operator && system.fitPenalty(state, sinceMatrix > FAR)) residual = system.residual(state);
    operator = system.operator(state);
    [sinceMatrix, sinceGoals, isOwnMatrix] = [0, Infinity, true];
    return correction(residual);
  };

  let step = correction(residual);
  let [damping, contraction, least, idle] = [1, 0, Infinity, 0];
  /** Where steps fall short, Aitken's damping tells by how much, and the adjoint of the same matrix is as much too small. */
  let gain = LEAST_GAIN;
  for (let steps = 0; ; steps++) {
    beforeStep?.();
    const norm = relativeNorm(system.space, numbers, state, step);
    const size = norm(step);
    idle = size < 0.7 * least ? 0 : idle + 1;
    least = Math.min(least, size);
    const isFinal =
      options.keepsStart || size <= EXACT || (size <= NOISE && idle >= (isNewton && solver === 'direct' ? 1 : 20));
    if (isFinal || (allowed && size <= NEAR)) {
      if (sinceGoals > NEAR / 10) {
        adjoints.linearise(state);
        adjoints.improve(operator, NEAR);
        sinceGoals = 0;
      }
      const algebraic = adjoints
        .algebraicErrors(residual)
        .map((error) => (isNewton ? error : (gain * error) / (1 - Math.min(contraction, 0.99))));
      if (
        isFinal ||
        algebraic.every((error, g) => error <= (allowed?.(g, adjoints.goals[g].value, state, adjoints.vectors[g]) ?? 0))
      ) {
        if (sinceGoals > 0) adjoints.linearise(state);
        adjoints.improve(operator);
        const { goals, vectors } = adjoints;
        return {
          system,
          state,
          residual,
          operator,
          goals,
          adjoints: vectors,
          algebraic,
          isSolved: !options.keepsStart,
          steps,
          linearIterations: linearIterations + operator.iterations,
        };
      }
    }
    if (steps >= MOST_STEPS[isNewton && solver === 'direct' ? 'newton' : 'other'] || idle > 50)
      throw stalled(system, steps);

    const isSearched = isNewton && !isConstant && size > NEAR;
    const trial = isSearched
      ? searchLine(
          (share) => tryStep(step, share),
          (candidate) => norm(candidate.step) / size,
          true,
        )
      : relaxed(
          (share) => tryStep(step, share),
          damping,
          (candidate) => norm(candidate.step) / size,
          size <= NOISE || isConstant,
        );
    if (!trial && sinceMatrix === 0 && isOwnMatrix) throw stalled(system, steps);
    if (!trial) {
      step = refresh();
      continue;
    }
    contraction = norm(trial.step) / size;
    damping = isSearched || (isNewton && (contraction < 0.1 || solver !== 'direct')) ? 1 : aitken(step, trial, norm);
    if (size > NOISE) gain = Math.max(gain, damping);
    ({ state, residual, step } = trial);
    sinceMatrix += trial.damping * size;
    sinceGoals += trial.damping * size;
    const isSlow = contraction > (isNewton ? 0.5 : 1) && size > NOISE;
    const isStale = isSlow || (sinceMatrix > NEAR && (contraction > 0.1 || norm(step) <= NEAR));
    if (!isConstant && isStale && (linearisation !== 'zarantonello' || sinceMatrix > FAR)) step = refresh();
  }
}

/** The damping that would have made the last step's successor smallest. */
function aitken(step: Float64Array, { step: next, damping }: Trial, norm: (vector: Float64Array) => number): number {
  const [before, after, change] = [step, next, addScaled(next.slice(), -1, step)].map((vector) => norm(vector) ** 2);
  const best = (damping * (before - after + change)) / (2 * change);
  return best > 0 ? Math.min(Math.max(best, damping / 100), 100 * damping) : 1;
}

function relaxed(
  tryStep: (damping: number) => Trial,
  first: number,
  contractionOf: (trial: Trial) => number,
  takesAny: boolean,
): Trial | undefined {
  for (let damping = first; damping >= SMALLEST_DAMPING * first; damping /= 4) {
    try {
      const trial = tryStep(damping);
      if (takesAny || contractionOf(trial) <= MOST_GROWTH) return trial;
    } catch (error) {
      if (!(error instanceof SolveError && error.kind === 'not-finite')) throw error;
    }
  }
  return undefined;
}

function stalled({ broken: { problem, linearisation } }: BrokenSystem, steps: number): SolveError {
  if (problem.linear && linearisation === 'newton')
    return new SolveError(
      'singular',
      'Solving the system does not reduce its residual',
      'Look for a resonance, or for a field that the Dirichlet data do not fix. If "method.solver" is given, remove it.',
    );
  const name = { newton: "Newton's", kacanov: "Kačanov's", zarantonello: "Zarantonello's" }[linearisation];
  const cause =
    linearisation === 'newton'
      ? 'the problem has no solution at these data, or none near the first guess'
      : 'this linearisation does not suit the equation, as with strong convection or a pressure';
  return divergenceError(`${name} method diverged after ${steps + 1} steps. The likely cause is that ${cause}`);
}
