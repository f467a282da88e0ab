import { checkCompatibility } from '../discrete/compatibility.js';
import type { Discretisation } from '../discrete/discretisation.js';
import { divergenceError, SolveError } from '../errors.js';
import { firstGuesses } from './first-guesses.js';
import { newton, type Solution, type SolveOptions, type Start } from './newton.js';

const SMALLEST_STRIDE = 1 / 512;
const MOST_WAYPOINTS = 60;

/** Follows R(u) = (1 - t) R(start) from t = 0 to 1. From a zero start that raises loads and Dirichlet data gradually. */
function continuation(discretisation: Discretisation, start: Float64Array, beforeStep?: () => void): Solution {
  const offset = discretisation.residual(start);
  let state = start;
  let reached = 0;
  for (let stride = 0.25, count = 0; stride >= SMALLEST_STRIDE && count < MOST_WAYPOINTS; count++) {
    const t = Math.min(1, reached + stride);
    const load = offset.map((value) => (1 - t) * value);
    const prescribed = discretisation.prescribed.map((value, dof) => t * value + (1 - t) * start[dof]);
    try {
      ({ state } = newton(discretisation, { state }, { waypoint: { load, prescribed }, beforeStep }));
    } catch (error) {
      if (!(error instanceof SolveError) || (state === start && error.kind !== 'diverged')) throw error;
      stride /= 4;
      continue;
    }
    if (t === 1) return newton(discretisation, { state }, { beforeStep });
    [reached, stride] = [t, 2 * stride];
  }
  throw divergenceError(
    `Newton's method diverged, and raising the data gradually got only ${Math.floor(100 * reached)}% of the way. The likely cause is that the problem has no stationary solution at these data`,
  );
}

function* attempts(
  discretisation: Discretisation,
  start: Start | undefined,
  options: SolveOptions,
): Generator<() => Solution> {
  const { beforeStep } = options;
  if (start) yield () => newton(discretisation, start, options);
  if (start && options.keepsStart) return;
  const guesses: Float64Array[] = [];
  for (const state of firstGuesses(discretisation)) {
    guesses.push(state);
    yield () => newton(discretisation, { state }, { beforeStep });
    // Continuation from the natural start comes before the bumps, which might lead to another branch.
    if (guesses.length === 1 && !discretisation.problem.linear)
      yield () => continuation(discretisation, state, beforeStep);
  }
  for (const state of guesses.slice(1)) yield () => continuation(discretisation, state, beforeStep);
}

/**
 * Solves the discrete problem from `start`, such as the solution on the last mesh. Without one, or if Newton's method
 * fails from there, it tries the built-in first guesses and continuation. Throws a `SolveError` if all fail.
 */
export function solveDiscrete(discretisation: Discretisation, start?: Start, options: SolveOptions = {}): Solution {
  const failures: SolveError[] = [];
  for (const attempt of attempts(discretisation, start, options)) {
    let solution: Solution;
    try {
      solution = attempt();
    } catch (error) {
      if (!(error instanceof SolveError) || error.kind === 'too-large' || discretisation.problem.linear) throw error;
      failures.push(error);
      continue;
    }
    try {
      checkCompatibility(discretisation, solution.state);
      return solution;
    } catch (error) {
      // An iteration that ended early can be out of balance by itself.
      if (!options.isLastStep) throw error;
      return solveDiscrete(discretisation, { state: solution.state }, { beforeStep: options.beforeStep });
    }
  }
  // A start that is merely unsuitable says less than one from which the iteration ran and failed.
  throw failures.findLast((failure) => failure.kind === 'diverged') ?? failures[0];
}
