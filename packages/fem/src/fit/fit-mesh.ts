import type { Mesh } from '@x/mesh';
import type { Problem } from '../problem/problem.js';
import { nameBoundaryParts } from './boundary-parts.js';
import { withVerticesAtJumps } from './breakpoints.js';
import { withFacesAtJumps } from './jumps.js';
import { checkReferences } from './references.js';

/**
 * Adds the problem's boundary parts to a mesh, and checks that it has every place and point that the problem names.
 * Unless `keepCells` is set, facets end wherever a part does, and intervals and tetrahedra follow the jumps of the data.
 */
export function fitMesh(problem: Problem, mesh: Mesh, { keepCells = false } = {}): Mesh {
  if (mesh.dimension !== problem.dimension) {
    throw new RangeError(`The problem is stated in ${problem.dimension}D, but the mesh is ${mesh.dimension}D`);
  }
  const start = mesh.shape === 'interval' && !keepCells ? withVerticesAtJumps(problem, mesh) : mesh;
  const { mesh: cut, followed } =
    mesh.shape === 'tetrahedron' && !keepCells ? withFacesAtJumps(problem, mesh) : { mesh: start, followed: [] };
  const named = nameBoundaryParts(cut, problem.boundaries, { keepCells, followed });
  checkReferences(problem, named);
  return named;
}
