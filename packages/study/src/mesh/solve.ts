import type { Problem as DefinedProblem } from '@x/fem';
import type { Mesh } from '@x/mesh';
import type { SolveOptions } from '../options.js';
import type { MeshProblem } from '../problem.js';
import type { Result } from '../result.js';
import { goalTolerances } from '../tolerances.js';
import { prepare } from './prepare.js';
import { runStages } from '../stages.js';
import { stationaryStages } from './stationary.js';

export const stagesFor = async ({ time }: DefinedProblem): Promise<typeof stationaryStages> =>
  time ? (await import('./transient.js')).transientStages : stationaryStages;

/** `guard` may throw, before anything is solved. */
export async function solveOnMesh(
  problem: MeshProblem,
  options: SolveOptions,
  guard?: (defined: DefinedProblem, mesh: Mesh) => void,
): Promise<Result> {
  const start = performance.now();
  const { title, limits, method = {} } = problem;
  const tolerances = goalTolerances(problem, options.tolerance);
  const { defined, mesh, warnings } = await prepare(problem, options, tolerances);
  guard?.(defined, mesh);
  const stagesOf = await stagesFor(defined);
  const kind = defined.time ? 'transient' : 'stationary';
  return runStages(stagesOf(defined, mesh, method, { tolerances, limits }), { kind, title, warnings, start }, options);
}
