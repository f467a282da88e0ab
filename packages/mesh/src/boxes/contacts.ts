import { sequence } from '../arrays.js';
import { BOUNDARY, type Mesh } from '../mesh.js';
import { referenceCell } from '../reference-cell.js';
import { refine } from '../refine/refine.js';
import { entities, oppositeSides } from '../topology.js';

/** Gives each group of simplices that hang together by facets around a vertex a vertex of its own. Drops unused ones. */
function withOwnVertices(mesh: Mesh): Mesh {
  const { cells, dimension } = mesh;
  const size = dimension + 1;
  const facets = referenceCell(mesh.shape).entities[dimension - 1];
  const leaders = sequence(cells.length);
  const leaderOf = (corner: number): number => {
    while (leaders[corner] !== corner) corner = leaders[corner] = leaders[leaders[corner]];
    return corner;
  };
  oppositeSides(mesh).forEach((other, side) => {
    if (other < side) return;
    for (const local of facets[side % size]) {
      const corner = side - (side % size) + local;
      leaders[leaderOf(cells.indexOf(cells[corner], other - (other % size)))] = leaderOf(corner);
    }
  });
  const numbers = new Int32Array(cells.length).fill(-1);
  const vertices: number[] = [];
  const renumbered = cells.map((vertex, corner) => {
    const leader = leaderOf(corner);
    if (numbers[leader] >= 0) return numbers[leader];
    vertices.push(...mesh.vertices.subarray(dimension * vertex, dimension * (vertex + 1)));
    return (numbers[leader] = vertices.length / dimension - 1);
  });
  return {
    ...mesh,
    vertexCount: vertices.length / dimension,
    vertices: Float64Array.from(vertices),
    cells: renumbered,
  };
}

/** Parts the cells that touch only at a point or along an edge, so that nothing flows through there. */
export function separateContacts(joined: Mesh): Mesh {
  const mesh = withOwnVertices(joined);
  if (mesh.dimension === 1) return mesh;
  // An edge is known by its ends. If both are rightly shared, it takes a vertex between them to part its cells.
  const { count, ofCell } = entities(mesh, 1);
  const faces = new Uint8Array(count);
  const edges = referenceCell(mesh.shape).entities[1];
  for (const side of mesh.sides.get(BOUNDARY) ?? []) {
    edges.forEach((ends, edge) => (faces[ofCell[6 * (side >> 2) + edge]] += Number(!ends.includes(side & 3))));
  }
  const bisections = new Uint8Array(mesh.cellCount);
  ofCell.forEach((edge, use) => (bisections[Math.floor(use / 6)] ||= faces[edge] > 2 ? 3 : 0));
  return bisections.some(Boolean) ? withOwnVertices(refine(mesh, bisections).mesh) : mesh;
}
