import type { Mesh } from '@x/mesh';
import type { Problem } from '../problem/problem.js';
import { nameBoundaryParts } from './boundary-parts.js';
import { checkReferences } from './references.js';

/** Adds the problem's boundary parts to a mesh, and checks that it has every place and point that the problem names. */
export function fitMesh(problem: Problem, mesh: Mesh): Mesh {
  if (mesh.dimension !== problem.dimension) {
    throw new RangeError(`The problem is stated in ${problem.dimension}D, but the mesh is ${mesh.dimension}D`);
  }
  const named = nameBoundaryParts(mesh, problem.boundaries);
  checkReferences(problem, named);
  return named;
}
