import { MeshError } from '../error.js';
import { refuseHangingTriangles } from '../halved-edges.js';
import type { CellShape, Mesh } from '../mesh.js';
import { quarterQuadrilaterals } from './quadrilaterals/quarter.js';
import type { Refinement, RefineOptions } from './refinement.js';
import { bisectSimplices } from './simplices/bisect.js';
import { bisectTriangles } from './triangles/bisect.js';

const MAX_REQUESTED_CELLS = 2 ** 26;

type Refiner = (mesh: Mesh, bisections: ArrayLike<number>, options: RefineOptions) => Refinement;
const REFINERS: Partial<Record<CellShape, Refiner>> = {
  interval: bisectSimplices,
  triangle: bisectTriangles,
  tetrahedron: bisectSimplices,
  quadrilateral: quarterQuadrilaterals,
};

/**
 * Bisects each cell at least `bisections[cell]` times, in linear time; as many bisections as the mesh has dimensions
 * halve a cell's size. Simplices stay conforming. Quadrilaterals are quartered for every two bisections begun, and get
 * at most one hanging vertex per edge. Cells only about a hundred roundings of their coordinates wide are left alone.
 *
 * Names carry over, new vertices of curved edges lie on the curve, and old vertices keep their numbers unless cells
 * are joined.
 */
export function refine(mesh: Mesh, bisections: ArrayLike<number>, options: RefineOptions = {}): Refinement {
  const refiner = REFINERS[mesh.shape];
  if (!refiner) throw new MeshError(`A mesh of ${mesh.shape} cells cannot be refined`, 'Use tetrahedra.');
  refuseHangingTriangles(mesh, 'refine');
  const { grading, coarsen, patches } = options;
  if ((coarsen || patches) && mesh.shape !== 'quadrilateral') {
    throw new MeshError(`A mesh of ${mesh.shape} cells has no patches and cannot be coarsened`, 'Use quadrilaterals.');
  }
  checkCounts('bisections', bisections, mesh.cellCount);
  if (grading) checkCounts('grading', grading, mesh.vertexCount);
  if (coarsen) checkCounts('coarsen', coarsen, mesh.cellCount);
  let requested = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) requested += bisections[cell] > 0 ? 2 ** bisections[cell] : 1;
  if (requested > MAX_REQUESTED_CELLS) {
    throw new MeshError(`The refinement would give at least ${requested} cells`, 'Ask for fewer bisections.');
  }
  return refiner(mesh, bisections, options);
}

function checkCounts(name: string, counts: ArrayLike<number>, length: number): void {
  if (counts.length !== length) throw new RangeError(`${name} has ${counts.length} entries; it needs ${length}`);
  for (let i = 0; i < length; i++) {
    if (!Number.isFinite(counts[i])) throw new RangeError(`${name}[${i}] is ${counts[i]}; it must be a count`);
  }
}

/** The coarsest refinement that holds cells of these `depths`. */
export const grow = (mesh: Mesh, depths: Uint8Array): Refinement =>
  refine(mesh, new Uint8Array(mesh.cellCount), { depths });

/** Halves the size of every cell. */
export const refineUniformly = (mesh: Mesh): Refinement =>
  refine(mesh, new Uint8Array(mesh.cellCount).fill(mesh.dimension));
