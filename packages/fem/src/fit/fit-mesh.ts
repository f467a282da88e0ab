import type { Mesh } from '@x/mesh';
import type { Problem } from '../problem/problem.js';
import { nameBoundaryParts } from './boundary-parts.js';
import { checkReferences } from './references.js';

/**
 * Adds the problem's boundary parts to a mesh, and checks that it has every place and point that the problem names.
 * Unless `keepCells` is set, the mesh gets a vertex wherever a part ends.
 */
export function fitMesh(problem: Problem, mesh: Mesh, { keepCells = false } = {}): Mesh {
  if (mesh.dimension !== problem.dimension) {
    throw new RangeError(`The problem is stated in ${problem.dimension}D, but the mesh is ${mesh.dimension}D`);
  }
  const named = nameBoundaryParts(mesh, problem.boundaries, keepCells);
  checkReferences(problem, named);
  return named;
}
