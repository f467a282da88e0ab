import { useThreads } from '@x/linalg';
import { validate } from './input/validate.js';
import type { SolveOptions } from './options.js';
import { hasNetwork, isCalibration, isUncertain, type MeshProblem, type Problem } from './problem.js';
import type { Result } from './result.js';
import { solveOnMesh } from './mesh/solve.js';

/** Throws a `ProblemError` for bad input, and a `SolveError` if the equation or a sample cannot be solved. */
export async function solve(given: Problem, options: SolveOptions = {}): Promise<Result> {
  const problem = validate(given);
  if (isUncertain(problem)) return (await import('./uncertain/solve.js')).solveUncertain(problem, options);
  if (hasNetwork(problem)) return (await import('./network/solve.js')).solveNetwork(problem, options);
  const before = useThreads(options.threads ?? 1);
  try {
    if (isCalibration(problem))
      return await (await import('./calibration/solve.js')).solveCalibration(problem, options);
    return await solveOnMesh(problem as MeshProblem, options);
  } finally {
    useThreads(before);
  }
}
