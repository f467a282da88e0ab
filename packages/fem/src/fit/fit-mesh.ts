import type { Mesh } from '@x/mesh';
import type { Problem } from '../problem/problem.js';
import { nameBoundaryParts } from './boundary-parts.js';
import { withFacesAtJumps } from './jumps.js';
import { checkReferences } from './references.js';

/**
 * Adds the problem's boundary parts to a mesh, and checks that it has every place and point that the problem names.
 * Unless `keepCells` is set, facets end wherever a part does, and tetrahedra follow the planes on which data jump.
 */
export function fitMesh(problem: Problem, mesh: Mesh, { keepCells = false } = {}): Mesh {
  if (mesh.dimension !== problem.dimension) {
    throw new RangeError(`The problem is stated in ${problem.dimension}D, but the mesh is ${mesh.dimension}D`);
  }
  const { mesh: cut, followed } =
    mesh.shape === 'tetrahedron' && !keepCells ? withFacesAtJumps(problem, mesh) : { mesh, followed: [] };
  const named = nameBoundaryParts(cut, problem.boundaries, { keepCells, followed });
  checkReferences(problem, named);
  return named;
}
