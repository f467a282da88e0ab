import { BoxTree } from '../box-tree.js';
import type { Mesh } from '../mesh.js';
import { referenceCell } from '../reference-cell.js';
import { nearestPoint } from './nearest-point.js';

const trees = new WeakMap<Mesh, BoxTree>();

/** The bounding boxes of the cells, curved edges included. Cached. */
export function cellTree(mesh: Mesh): BoxTree {
  const known = trees.get(mesh);
  if (known) return known;
  const { cells, vertices, curves, bulges, dimension: d } = mesh;
  const { vertexCount } = referenceCell(mesh.shape);
  const boxes = new Float64Array(2 * d * mesh.cellCount);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    for (let i = 0; i < d; i++) {
      let low = Infinity;
      let high = -Infinity;
      let bulge = 0;
      for (let corner = cell * vertexCount; corner < (cell + 1) * vertexCount; corner++) {
        const coordinate = vertices[cells[corner] * d + i];
        if (coordinate < low) low = coordinate;
        if (coordinate > high) high = coordinate;
        if (!curves || curves.ofSide[corner] < 0) continue;
        const curve = curves.ofSide[corner];
        for (let k = curves.starts[curve] + i; k < curves.starts[curve + 1]; k += 2) {
          bulge += Math.abs(curves.coefficients[k]) / 4;
        }
      }
      for (let edge = 0; bulges && bulges.ofCell[cell] >= 0 && edge < 6; edge++) {
        bulge += Math.abs(bulges.vectors[bulges.ofCell[cell] + 3 * edge + i]) / 4;
      }
      boxes[2 * d * cell + i] = low - bulge;
      boxes[2 * d * cell + d + i] = high + bulge;
    }
  }
  const tree = new BoxTree(boxes, d);
  trees.set(mesh, tree);
  return tree;
}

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
