import type { AdaptOptions, Cycle, GoalValue } from '@x/dwr';
import { adaptExtended, checkMethod, clock, DEFAULT_LIMITS, isDiscontinuous } from '@x/dwr/internal';
import { InputError, SolveError, type Problem } from '@x/fem';
import type { Mesh } from '@x/mesh';
import { Fitter, type FitMethod, type FitRecord } from './estimate/fitter.js';
import { describeGroup } from './fit/failures.js';
import { guessOf } from './fit/fit-on-mesh.js';
import { meshFor } from './fit/narrow-data.js';
import { Starts } from './fit/starts.js';
import { withConfidence, type FitStatistics, type FittedValues } from './fit/statistics.js';
import type { Calibration } from './problem.js';

const BLIND =
  'the fit has moved a narrow feature of the data to cells that are too large for it, so the bars may not hold';

/** Those of `adapt`, and the choices of the fit. */
export interface CalibrationOptions extends AdaptOptions, FitMethod {}

/** Each `error` bounds what the mesh does to the value. */
export interface CalibrationCycle extends Omit<Cycle, 'goals'>, FittedValues<GoalValue> {
  /** Of the optimiser, in the space of the stated degree. */
  readonly iterations: number;
  readonly statistics: FitStatistics;
}

/** Throws an `InputError`, whose path is `method` and the key, for a choice that does not serve a fit. */
export function checkFitMethod(method: CalibrationOptions, problem: Problem, mesh: Mesh): void {
  checkMethod(method, problem, mesh);
  if (isDiscontinuous(method, problem, mesh))
    throw new InputError(
      'A fit needs continuous elements',
      { path: ['method'], onKey: true },
      'Remove the choices that ask for others.',
    );
  const allowed = {
    localisation: ['filtering'],
    weights: ['enriched', 'patch'],
    goals: ['separate'],
    newton: ['residual'],
  };
  for (const [key, choices] of Object.entries(allowed)) {
    const given = method[key as keyof typeof allowed];
    if (given !== undefined && !choices.includes(given))
      throw new InputError(
        `"${key}: ${given}" does not serve a fit`,
        { path: ['method', key] },
        `Choose ${choices.map((choice) => `"${choice}"`).join(' or ')}, or remove it.`,
      );
  }
}

function describe(
  calibration: Calibration,
  cycle: Cycle,
  { fit, discreteFit, statistics, suspects, isStuck }: FitRecord,
): CalibrationCycle {
  const valueOf = (name: string): GoalValue => cycle.goals[name];
  const doubt = isStuck
    ? 'the fit has found no minimum, so the bars do not hold'
    : suspects.length > 0 &&
      `${cycle.reason}; on this mesh the measurements ${describeGroup(suspects)}, so the bars may not hold`;
  return {
    ...cycle,
    ...(doubt && cycle.status !== 'running' && { status: 'limit', reason: doubt }),
    ...withConfidence(calibration, valueOf, statistics, fit.atBound),
    iterations: discreteFit.iterations,
    statistics,
  };
}

function* cyclesFrom(
  calibration: Calibration,
  mesh: Mesh,
  { optimiser, hessian, ...options }: CalibrationOptions,
  start: readonly number[] | undefined,
  { mostDofs, begun }: { mostDofs: number; begun: number },
): Generator<CalibrationCycle, void> {
  const { goalNames, parameterGoals } = calibration;
  const riders = goalNames.length === 0 ? [] : parameterGoals.filter((name) => !goalNames.includes(name));
  const tolerances = { ...Object.fromEntries(riders.map((name) => [name, Infinity])), ...options.tolerances };
  const extension = new Fitter(calibration, mesh, { optimiser, hessian }, start ?? guessOf(calibration));
  let last: CalibrationCycle | undefined;
  const problem = start ? calibration.at(start) : calibration.draft;
  const first = meshFor(problem, mesh, mostDofs);
  for (const cycle of adaptExtended(problem, first, { ...options, tolerances }, extension, begun)) {
    const next = describe(calibration, cycle, extension.records.get(cycle.mesh) as FitRecord);
    // A cycle that comes again is known by its goals.
    yield (last = last?.mesh === next.mesh ? { ...next, goals: last.goals } : next);
  }
}

/** Yields the cycles of one start, and returns the next start if that one comes to nothing. */
function* attempt(
  cycles: Iterable<CalibrationCycle>,
  starts: Starts,
): Generator<CalibrationCycle, readonly number[] | undefined> {
  let isFirst = true;
  try {
    for (const cycle of cycles) {
      const values = Object.values(cycle.parameters).map(({ value }) => value);
      const isBlind = cycle.status !== 'running' && starts.isBlind(cycle.mesh, values);
      const hasMoved = (isFirst && starts.hasMoved(values)) || (isBlind && cycle.status === 'converged');
      const next = hasMoved ? starts.afterMove(values) : undefined;
      if (next) return next;
      isFirst = false;
      yield isBlind ? { ...cycle, status: 'limit', reason: BLIND } : cycle;
    }
  } catch (error) {
    if (isFirst && error instanceof SolveError) return starts.afterFailure(error);
    throw error;
  }
  return undefined;
}

/**
 * Fits, estimates and refines until every goal's bar meets its tolerance, and yields each cycle. Parameters get bars too,
 * but steer the mesh only as goals. The mesh must have passed through `fitMesh` with the problem's `draft`.
 */
export function* calibrate(
  calibration: Calibration,
  mesh: Mesh,
  options: CalibrationOptions = {},
): Generator<CalibrationCycle, void> {
  checkFitMethod(options, calibration.draft, mesh);
  // All starts share the limits.
  const { dofs: mostDofs = DEFAULT_LIMITS.dofs, seconds = DEFAULT_LIMITS.seconds } = options.limits ?? {};
  const begun = clock();
  const starts = new Starts(calibration, mesh, { mostDofs, isOver: () => clock() >= begun + seconds });
  let start: readonly number[] | undefined;
  do {
    start = yield* attempt(cyclesFrom(calibration, mesh, options, start, { mostDofs, begun }), starts);
  } while (start);
}
