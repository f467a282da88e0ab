import type { Mesh } from '../mesh.js';
import { cellTree } from './cell-tree.js';
import { nearestPoint } from './nearest-point.js';

/** Seven significant digits of the point or of the mesh's width, but never more than a thousandth of that width. */
function tolerance(bounds: readonly number[], point: readonly number[]): number {
  const width = Math.min(...point.map((_, i) => bounds[point.length + i] - bounds[i]));
  return Math.min(1e-6 * Math.max(width, ...point.map(Math.abs)), 1e-3 * width);
}

/**
 * The cell that holds a point, and the point's reference coordinates there. A point that misses the mesh only by the
 * rounding of its seventh digit, or by `reach`, is moved to the nearest point of the mesh; any other gives undefined.
 */
export function locate(
  mesh: Mesh,
  point: readonly number[],
  reach?: number,
): { cell: number; reference: number[] } | undefined {
  if (point.length !== mesh.dimension) {
    throw new RangeError(`A point in this mesh has ${mesh.dimension} coordinates, not ${point.length}`);
  }
  if (!point.every(Number.isFinite)) return undefined;
  const tree = cellTree(mesh);
  const reference = new Float64Array(mesh.dimension);
  let found: { cell: number; reference: number[] } | undefined;
  let nearest = reach ?? tolerance(tree.bounds, point);
  tree.search([...point, ...point], nearest, (cell) => {
    const distance = nearestPoint(mesh, cell, point, reference);
    if (distance < nearest) {
      nearest = distance;
      found = { cell, reference: Array.from(reference) };
    }
    return nearest === 0 ? -1 : nearest;
  });
  return found;
}
