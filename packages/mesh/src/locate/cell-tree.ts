import { BoxTree } from '../box-tree.js';
import type { Mesh } from '../mesh.js';
import { referenceCell } from '../reference-cell.js';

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
