import { calibrate, fitOnMesh, type Calibration, type CalibrationOptions, type FitStatistics } from '@x/calibration';
import { nodalFields } from '@x/fem';
import type { Mesh } from '@x/mesh';
import { runStages, type Stage } from '../stages.js';
import type { SolveOptions } from '../options.js';
import type { CalibrationProblem } from '../problem.js';
import type { FitSummary, ParameterResult, Result } from '../result.js';
import { goalTolerances } from '../tolerances.js';
import { prepareFit } from './prepare.js';

/** A misfit that noise explains less often than this is reported. */
const UNLIKELY = 1e-3;
/** And without sigmas, one that leaves this share of the data's sum of squares. */
const POOR = 0.25;

function summarise(
  { measurements }: Calibration,
  parameters: Readonly<Record<string, ParameterResult>>,
  { chiSquare, degreesOfFreedom, pValue, covariance, fitted }: FitStatistics,
): Pick<Stage, 'details' | 'warnings'> {
  const fit: FitSummary = {
    chiSquare,
    degreesOfFreedom,
    pValue,
    covariance,
    measurements: measurements.map(({ of, value, sigma }, k) => ({
      of,
      value,
      ...(sigma !== undefined && { sigma }),
      fitted: fitted[k],
    })),
  };
  const sumOfSquares = measurements.reduce((sum, { value, sigma = 1 }) => sum + (value / sigma) ** 2, 0);
  const isPoor = pValue === null ? chiSquare > POOR * sumOfSquares && sumOfSquares > 0 : pValue < UNLIKELY;
  const warnings = [
    ...Object.entries(parameters).flatMap(([name, { atBound }]) =>
      atBound ? `The fit ends at a bound of ${name}.` : [],
    ),
    ...(isPoor
      ? [
          `The misfit is ${pValue === null ? 'as large as half the data' : 'far larger than the sigmas explain'}. The model may be wrong, or the fit a local minimum; try another guess. The confidence intervals do not hold.`,
        ]
      : []),
  ];
  return { details: { parameters, fit }, warnings };
}

function fitOnce(calibration: Calibration, mesh: Mesh, { optimiser }: CalibrationOptions): Stage {
  const { status, reason, goals, parameters, iterations, discretisation, state, statistics } = fitOnMesh(
    calibration,
    mesh,
    { method: optimiser },
  );
  const unchecked = <Own extends { value: number }>(
    all: Readonly<Record<string, Own>>,
  ): Record<string, Own & Omit<ParameterResult, 'atBound' | 'confidence'>> =>
    Object.fromEntries(
      Object.entries(all).map(([name, own]) => [
        name,
        { ...own, error: null, discrete: own.value, estimate: null, parts: {} },
      ]),
    );
  return {
    ...(status === 'converged' ? { status: 'unchecked' } : { status, reason }),
    cycle: {
      dofs: discretisation.dofs,
      cells: mesh.cellCount,
      iterations,
      goals: unchecked(goals),
      parameters: unchecked(parameters),
    },
    ...summarise(calibration, unchecked(parameters), statistics),
    fields: () => ({ mesh, solution: nodalFields(discretisation, state), goals: {} }),
  };
}

function* fitStages(calibration: Calibration, first: Mesh, options: CalibrationOptions): Generator<Stage> {
  for (const { status, reason, mesh, fields, statistics, dofs, ...rest } of calibrate(calibration, first, options)) {
    const { details, warnings } = summarise(calibration, rest.parameters, statistics);
    const cycle = { dofs, cells: mesh.cellCount, ...rest };
    // A coarse mesh has a misfit of its own.
    yield {
      status,
      reason,
      cycle,
      details,
      warnings: status === 'running' ? [] : warnings,
      fields: () => ({ mesh, ...fields() }),
    };
  }
}

export async function solveCalibration(problem: CalibrationProblem, options: SolveOptions): Promise<Result> {
  const start = performance.now();
  const { title, limits, method = {} } = problem;
  const tolerances = goalTolerances(problem, options.tolerance);
  const { calibration, mesh, warnings } = await prepareFit(problem, options);
  // The keys have been checked against the kind of problem.
  const choices = { ...(method as CalibrationOptions), tolerances, limits };
  const stages =
    method.estimator === 'none' ? [fitOnce(calibration, mesh, choices)] : fitStages(calibration, mesh, choices);
  return runStages(stages, { kind: 'calibration', title, warnings, start }, options);
}
