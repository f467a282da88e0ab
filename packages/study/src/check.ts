import { validate } from './input/validate.js';
import type { NetworkSummary } from './network/check.js';
import {
  expressionOf,
  hasMesh,
  hasNetwork,
  hasSimulator,
  isCalibration,
  isUncertain,
  type Problem,
  type Simulator,
  type Tolerance,
} from './problem.js';
import type { Result } from './result.js';
import { checkEquation, type EquationSummary } from './mesh/check.js';
import type { FileOptions } from './input/files.js';
import { goalTolerances, toleranceOf } from './tolerances.js';

/** What was understood of a problem. */
export interface Summary extends Pick<Problem, 'parameters'> {
  readonly kind: Result['kind'];
  readonly title: string | undefined;
  /** How many, with the rows of files counted, and what reading them gave cause to say. */
  readonly measurements?: { readonly count: number; readonly warnings: readonly string[] };
  /** Random parameters are at central values here, and unknown ones near their guess. */
  readonly equation?: EquationSummary;
  readonly network?: NetworkSummary;
  readonly simulator?: Simulator;
  readonly goals: readonly { readonly name: string; readonly of: string; readonly tolerance: Tolerance }[];
  readonly probabilities: readonly { readonly name: string; readonly of: string }[];
}

function kindOf(problem: Problem): Result['kind'] {
  if (problem.network !== undefined) return 'network';
  if (problem.parameters) return problem.measurements ? 'calibration' : 'uncertain';
  return problem.time ? 'transient' : 'stationary';
}

/** Validates a problem and meshes it, without solving or calling a simulator. Throws a `ProblemError` for bad input. */
export async function check(given: Problem, options: FileOptions = {}): Promise<Summary> {
  const problem = validate(given);
  const { atCentre } = await import('./uncertain/fixed-problem.js');
  if (isUncertain(problem)) (await import('./uncertain/expressions.js')).readExpressions(problem);
  if (hasSimulator(problem)) (await import('#runners')).checkFiles(problem, options);
  const fit = isCalibration(problem)
    ? await (await import('./calibration/prepare.js')).prepareFit(problem, options)
    : undefined;
  return {
    kind: kindOf(problem),
    title: problem.title,
    parameters: problem.parameters,
    ...(fit && { measurements: { count: fit.calibration.measurements.length, warnings: fit.warnings } }),
    ...(hasMesh(problem) && {
      equation: await checkEquation(
        fit?.draft ?? atCentre(problem),
        options,
        problem.parameters ? undefined : goalTolerances(problem),
      ),
    }),
    ...(hasNetwork(problem) && {
      network: await (await import('./network/check.js')).checkNetwork(atCentre(problem), options),
    }),
    ...(hasSimulator(problem) && { simulator: problem.model }),
    goals: Object.entries(problem.goals).map(([name, goal]) => ({
      name,
      of: expressionOf(goal),
      tolerance: toleranceOf(problem, name),
    })),
    probabilities: Object.entries(problem.probabilities ?? {}).map(([name, event]) => ({
      name,
      of: expressionOf(event),
    })),
  };
}
