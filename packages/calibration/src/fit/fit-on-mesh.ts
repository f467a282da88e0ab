import { Discretisation, solveDiscrete, SolveError, type Start } from '@x/fem';
import type { Mesh } from '@x/mesh';
import type { Fit, FitOptions } from '@x/optim';
import type { Calibration } from '../problem.js';
import { describeValues } from './failures.js';
import { cautiously, CORRECTIONS, fitFrom, type FitSettings } from './fit-from.js';
import { guardOf } from './guard.js';
import { Reduced } from './reduced.js';
import { statisticsOf, withConfidence, type FitStatistics, type FittedValues } from './statistics.js';

/** Solves the equation at the parameters from which a fit starts. */
export function startOn(
  calibration: Calibration,
  mesh: Mesh,
  parameters: readonly number[],
  { space, beforeStep }: Pick<FitSettings, 'space' | 'beforeStep'>,
  startIn?: (discretisation: Discretisation) => Start,
): Reduced {
  try {
    const discretisation = new Discretisation(calibration.at(parameters), mesh, space);
    return new Reduced(
      calibration,
      parameters,
      solveDiscrete(discretisation, startIn?.(discretisation), { beforeStep }),
    );
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
    throw new SolveError(
      error.kind,
      `The fit cannot start from ${describeValues(calibration, parameters)}: ${error.message}`,
      `${startIn ? '' : 'Try another guess. '}${error.suggestion}`,
    );
  }
}

export const guessOf = ({ parameters }: Calibration): number[] => Object.values(parameters).map(({ guess }) => guess);

/** The choices of the optimiser. */
export interface MeshFitOptions extends Pick<
  FitOptions,
  'method' | 'tolerance' | 'gradientTolerance' | 'scales' | 'radius' | 'mostIterations' | 'corrections' | 'onIteration'
> {
  /** In place of the problem's guess. */
  readonly guess?: readonly number[];
}

/** A fit on one mesh, with the solution at its parameters. */
export interface MeshFit extends Pick<Fit, 'reason' | 'cost' | 'iterations'>, FittedValues<{ readonly value: number }> {
  readonly status: 'converged' | 'limit';
  readonly discretisation: Discretisation;
  readonly state: Float64Array;
  readonly statistics: FitStatistics;
}

/** Fits once, on a mesh that has passed through `fitMesh`, and says nothing of the mesh's error. */
export function fitOnMesh(
  calibration: Calibration,
  mesh: Mesh,
  { guess = guessOf(calibration), ...options }: MeshFitOptions = {},
): MeshFit {
  const settings = { ...options, guard: guardOf(calibration, mesh), space: {} };
  const start = startOn(calibration, mesh, guess, settings);
  const fitted = fitFrom(calibration, start, {
    ...cautiously(start),
    corrections: options.method ? 0 : CORRECTIONS,
    ...settings,
  });
  const { status, reason, cost, iterations, atBound } = fitted.fit;
  const { discretisation, state } = fitted.reduced.solution;
  const statistics = statisticsOf(fitted.reduced);
  const values = withConfidence(
    calibration,
    (goal) => ({ value: discretisation.goal(goal, state) }),
    statistics,
    atBound,
  );
  return {
    status: status === 'converged' ? status : 'limit',
    reason,
    ...values,
    cost,
    iterations,
    discretisation,
    state,
    statistics,
  };
}
