import { machineBytes } from '#machine';
import type { Problem as DefinedProblem, SolveError } from '@x/fem';
import { checkMemory } from '@x/fem/internal';
import type { Mesh } from '@x/mesh';
import { ProblemError } from '../errors.js';
import type { MeshProblem } from '../problem.js';

const MOST_BYTES = 16e9;
const SHARE_OF_MACHINE = 0.75;

/** In time, `limits.memory` is for the stored solutions alone. */
export function memoryOf({ limits, time }: MeshProblem): number {
  return limits?.memory && !time ? 1e6 * limits.memory : Math.min(MOST_BYTES, SHARE_OF_MACHINE * machineBytes());
}

export function checkSize({ method }: MeshProblem, defined: DefinedProblem, mesh: Mesh): void {
  try {
    checkMemory(defined, mesh, Number(method?.estimator !== 'none' && (method?.weights ?? 'enriched') === 'enriched'));
  } catch (error) {
    const { message, suggestion } = error as SolveError;
    throw new ProblemError(message, { path: ['mesh'], onKey: true }, suggestion);
  }
}
