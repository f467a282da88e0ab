import { Discretisation, solveDiscrete, SolveError, type DiscretisationOptions, type Solution } from '@x/fem';
import { combination } from '@x/fem/internal';
import { fit, type Fit, type FitOptions, type Model } from '@x/optim';
import type { Calibration } from '../problem.js';
import { undetermined } from './failures.js';
import type { MeshFitOptions } from './fit-on-mesh.js';
import type { Guard } from './guard.js';
import { leastSquaresOf } from './least-squares.js';
import { Reduced } from './reduced.js';

export interface FitSettings extends Omit<MeshFitOptions, 'guess'> {
  readonly guard: Guard;
  readonly space: DiscretisationOptions;
  readonly beforeStep?: () => void;
}

export interface Fitted {
  readonly fit: Fit;
  readonly reduced: Reduced;
}

/** Of a solution, relative to its size. */
const SOLVE_ACCURACY = 1e-11;
const RANK_TOLERANCE = 1e-8;
const FIRST_STEP = 0.3;
export const CORRECTIONS = 8;

/** Newton's method starts from the tangents' prediction, and from no other guess, so that the fit stays on one branch. */
function solveNear(
  near: Reduced,
  discretisation: Discretisation,
  parameters: readonly number[],
  beforeStep?: () => void,
): Solution {
  if (discretisation.problem.linear) return solveDiscrete(discretisation, undefined, { beforeStep });
  const { state } = near.solution;
  const changes = parameters.map((value, j) => value - near.parameters[j]);
  const predicted = combination([state, ...near.tangents], [1, ...changes]);
  const options = { beforeStep, keepsStart: true };
  try {
    return solveDiscrete(discretisation, { state: predicted }, options);
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
    return solveDiscrete(discretisation, { state }, options);
  }
}

/**
 * Measures steps in the sizes of the guess, and starts with a short one. A parameter that has little effect at the guess
 * would otherwise leap, onto a plateau or another branch. A guess of zero has the size that would explain the misfit.
 */
export function cautiously({ observation, jacobian, parameters }: Reduced): Pick<FitOptions, 'scales' | 'radius'> {
  const { data, sigmas } = leastSquaresOf(observation.calibration);
  const lengthOf = (entry: (i: number) => number): number =>
    Math.sqrt(data.reduce((sum, _, i) => sum + (entry(i) / (sigmas?.[i] ?? 1)) ** 2, 0));
  const misfit = lengthOf((i) => observation.values[i] - data[i]);
  const scales = parameters.map((value, j) => {
    const explaining = misfit / lengthOf((i) => jacobian[i][j]);
    return Math.abs(value) || (explaining > 0 && explaining < Infinity ? explaining : 1);
  });
  return { scales, radius: FIRST_STEP };
}

/** The least-squares fit in the space of `start`. A step at which the equation cannot be solved is shortened. */
export function fitFrom(
  calibration: Calibration,
  start: Reduced,
  { guard, space, beforeStep, ...options }: FitSettings,
): Fitted {
  const { mesh } = start.solution.discretisation;
  let near = start;
  /** The optimiser takes any error for a bad step, but this one must end the fit. */
  let fatal: { error: unknown } | undefined;
  const watched = <Result>(work: () => Result): Result => {
    if (fatal) throw fatal.error;
    try {
      return work();
    } catch (error) {
      if (!(error instanceof SolveError) || error.kind === 'too-large') fatal = { error };
      throw error;
    }
  };
  const reducedAt = (parameters: readonly number[]): Reduced => {
    if (parameters.every((value, j) => value === near.parameters[j])) return near;
    const problem = calibration.at(parameters);
    guard(problem);
    return new Reduced(
      calibration,
      parameters,
      solveNear(near, new Discretisation(problem, mesh, space), parameters, beforeStep),
    );
  };
  const model: Model = (parameters) => {
    const reduced = watched(() => reducedAt(parameters));
    return {
      values: reduced.observation.values,
      jacobian: () =>
        watched(() => {
          const { jacobian } = reduced;
          near = reduced;
          return jacobian;
        }),
      curvature: (weights) => watched(() => reduced.curvature(weights)),
    };
  };
  // A derivative that fails here has no shorter step to fall back on.
  if (!start.jacobian.flat().every(Number.isFinite))
    throw new SolveError(
      'not-finite',
      'A derivative by the parameters is not finite',
      'Choose a guess at which the equation and the measurements are smooth in them.',
    );
  const found = fit(model, {
    ...leastSquaresOf(calibration),
    guess: start.parameters,
    valueAccuracy: SOLVE_ACCURACY,
    rankTolerance: RANK_TOLERANCE,
    mostIterations: 200,
    ...options,
  });
  if (fatal) throw fatal.error;
  if (found.status === 'unidentifiable') throw undetermined(calibration, found);
  return { fit: found, reduced: reducedAt(found.parameters) };
}
