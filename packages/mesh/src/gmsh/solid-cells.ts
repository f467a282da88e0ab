import { withBulges } from '../bulges.js';
import { referenceCell } from '../reference-cell.js';
import { cross, difference, sixfoldVolume } from '../tetrahedron.js';
import { entities } from '../topology.js';
import type { Contents } from './contents.js';
import type { Cursor } from './cursor.js';
import { cellsOnNodes, cornersOf, positionOf, type Cells, type Element } from './elements.js';
import { checkFlatFaces, tetrahedraOf } from './polyhedra.js';
import { findSolidFault } from './solid-faults.js';

const EDGES = referenceCell('tetrahedron').entities[1];
/** At 4 a + b, the place of the node between the corners a and b of Gmsh's tetrahedron of order 2. */
const MIDDLE_NODES = [-1, 4, 6, 7, 4, -1, 5, 9, 6, 5, -1, 8, 7, 9, 8, -1];

/** Tetrahedra, curved if of order 2. Other solids are cut into them. */
export function solidCells(cursor: Cursor, contents: Contents, elements: readonly Element[]): Cells {
  checkFlatFaces(cursor, contents, elements);
  const corners: number[] = [];
  const origins: Element[] = [];
  for (const element of elements) {
    const simple = element.type.shape === 'tetrahedron';
    for (const cell of simple ? [cornersOf(element)] : tetrahedraOf(cursor, contents, element)) {
      const [a, b, c, d] = cell;
      corners.push(a, b, ...(sixfoldVolume(contents.coordinates, cell) < 0 ? [d, c] : [c, d]));
      origins.push(element);
    }
  }
  const straight = cellsOnNodes('tetrahedron', corners, origins, contents);
  const { count, ofCell } = entities(straight.mesh, 1);
  const bulges = new Float64Array(3 * count);
  const seen = new Uint8Array(count);
  origins.forEach(({ type, nodes }, cell) => {
    if (type.shape !== 'tetrahedron' || type.order !== 2) return;
    EDGES.forEach((ends, local) => {
      const edge = ofCell[6 * cell + local];
      if (seen[edge]) return;
      seen[edge] = 1;
      const [a, b] = ends.map((end) => corners[4 * cell + end]);
      const middle = nodes[MIDDLE_NODES[4 * nodes.indexOf(a) + nodes.indexOf(b)]] ?? a;
      bulges.set(bulgeThrough([a, middle, b].map((node) => positionOf(contents, node))), 3 * edge);
    });
  });
  const mesh = withBulges(straight.mesh, bulges, (cell, local) => ofCell[6 * cell + local]);
  const fault = findSolidFault(mesh);
  if (fault) throw cursor.error(fault.message, fault.suggestion, origins[fault.cell].offset);
  return { ...straight, mesh };
}

/** The vector of `Bulges` for an edge's three nodes, or none if they lie in line. */
function bulgeThrough([start, middle, end]: readonly number[][]): number[] {
  const [chord, reach] = [difference(end, start), difference(middle, start)];
  const length = Math.hypot(...chord);
  const noise = 1e-11 * length + 4e-15 * Math.hypot(...start);
  return Math.hypot(...cross(chord, reach)) <= noise * length ? [] : reach.map((value, i) => 4 * value - 2 * chord[i]);
}
