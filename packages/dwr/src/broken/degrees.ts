import { referenceCell, type Mesh } from '@x/mesh';
import { interiorFaces } from '@x/mesh/internal';

export const HIGHEST_DEGREE = 12;
const LARGEST_STEP = 2;

/** A cell's residual holds its jumps, so its own degree helps little beside a neighbour that lags far behind. That one is raised. */
export function withoutLargeSteps(mesh: Mesh, degrees: Uint8Array): Uint8Array {
  const facets = referenceCell(mesh.shape).entities[mesh.dimension - 1].length;
  const cells = interiorFaces(mesh).sides.map((side) => Math.floor(side / facets));
  const raised = degrees.slice();
  cells.forEach((cell, k) => (raised[cell] = Math.max(raised[cell], degrees[cells[k ^ 1]] - LARGEST_STEP)));
  return raised;
}
