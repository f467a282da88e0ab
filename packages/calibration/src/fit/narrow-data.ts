import type { Problem } from '@x/fem';
import { countDofs, resolveData } from '@x/fem/internal';
import { refine, type Mesh } from '@x/mesh';

/** By dimension. */
const FURTHER_BISECTIONS = [2, 1, 0];
/** Cells that need splitting this often are blind to the data, and not merely on the coarse side. */
const BLIND_DEPTH = 3;

/** Cells that merely see narrow data still integrate them poorly, and a fit would trade on that error. */
export function meshFor(problem: Problem, coarse: Mesh, mostDofs: number): Mesh {
  const { mesh, depths, unresolved } = resolveData(problem, coarse, mostDofs);
  const bisections = depths.map((depth) => (depth > 0 ? FURTHER_BISECTIONS[coarse.dimension - 1] : 0));
  if (unresolved || !bisections.some(Boolean)) return mesh;
  const finer = refine(mesh, bisections).mesh;
  return countDofs(problem, finer) > mostDofs ? mesh : finer;
}

export function isBlindTo(problem: Problem, mesh: Mesh, mostDofs: number): boolean {
  return resolveData(problem, mesh, mostDofs).depths.some((depth) => depth >= BLIND_DEPTH);
}
