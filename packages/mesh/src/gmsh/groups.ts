import { append, sortedSet } from '../arrays.js';
import { formatPoint } from '../error.js';
import { BOUNDARY, type Mesh } from '../mesh.js';
import { OUTWARD_FACETS } from '../reference-cell.js';
import { oppositeSides } from '../topology.js';
import { groupKey, type Contents } from './contents.js';
import type { Cursor } from './cursor.js';
import { cornersOf, elementsOfBlock, positionOf, type Cells } from './elements.js';

/** What a file's own group called `boundary` is renamed to, unless it is the whole boundary. */
const FILE_BOUNDARY = 'file_boundary';

/** The mesh with the file's physical groups as its regions, sides and points. Curves in a solid name nothing. */
export function withGroups({ mesh, origins, vertexOfNode }: Cells, cursor: Cursor, contents: Contents): Mesh {
  const [points, sides, regions] = [0, 1, 2].map(() => new Map<string, number[]>());
  const nameOf = (dimension: number, tag: number): string =>
    contents.names.get(groupKey(dimension, tag)) ?? String(Math.abs(tag));
  origins.forEach(({ physicalTags }, cell) => {
    for (const tag of physicalTags) append(regions, nameOf(mesh.dimension, tag), cell);
  });
  const findSides = sideFinder(mesh);
  for (const block of contents.blocks) {
    const { dimension } = block.type;
    if (dimension > 0 && dimension !== mesh.dimension - 1) continue;
    for (const tag of block.physicalTags) {
      const name = nameOf(dimension, tag);
      if (dimension === 0 && !points.has(name)) points.set(name, []);
      for (const element of elementsOfBlock(cursor, contents, block)) {
        const nodes = tag < 0 ? cornersOf(element).reverse() : cornersOf(element);
        const vertices = nodes.map((node) => vertexOfNode[node]);
        // A named point may be no part of the mesh, as the centre of a hole.
        if (dimension === 0 && vertices[0] >= 0) append(points, name, vertices[0]);
        const found = dimension === mesh.dimension - 1 ? findSides(vertices) : [];
        for (const side of found) append(sides, name, side);
        if (found.length > 0 || dimension === 0) continue;
        const places = nodes.map((node) => formatPoint(positionOf(contents, node).slice(0, mesh.dimension)));
        const [message, suggestion] =
          dimension === 1
            ? [
                `The physical curve '${name}' runs from ${places[0]} to ${places[1]}, where the cells have no edge`,
                'Embed the curve with Curve{…} In Surface{…}, or add the surface beside it to a Physical Surface.',
              ]
            : [
                `The physical surface '${name}' spans [${places.join(', ')}], where the cells have no face`,
                'Embed the surface with Surface{…} In Volume{…}, or add the volume beside it to a Physical Volume.',
              ];
        throw cursor.error(message, suggestion, element.offset);
      }
    }
  }

  // A name that covers a facet from both sides keeps the first.
  const opposite = oppositeSides(mesh);
  for (const [name, members] of sides) {
    const kept = new Set<number>();
    for (const side of members) if (!kept.has(opposite[side])) kept.add(side);
    sides.set(name, [...kept]);
  }
  const own = sides.get(BOUNDARY);
  if (own && own.length === mesh.sides.get(BOUNDARY)?.length && own.every((side) => opposite[side] < 0)) {
    sides.delete(BOUNDARY);
    if (mesh.dimension === 1) points.delete(BOUNDARY);
  }
  let spare = FILE_BOUNDARY;
  while ([...contents.names.values()].includes(spare)) spare += '_';
  const finished = (groups: Map<string, number[]>): [string, Int32Array][] =>
    Array.from(groups, ([name, members]) => [name === BOUNDARY ? spare : name, sortedSet(members)]);
  return {
    ...mesh,
    regions: new Map(finished(regions)),
    sides: new Map([...mesh.sides, ...finished(sides)]),
    points: new Map(finished(points)),
  };
}

/**
 * Looks up the sides that make up a point, an edge or a face, or none. Of two opposite sides it takes the one whose
 * outward normal is that of the element: along x, to the right of an edge, or by the right-hand rule.
 */
function sideFinder({ shape, cells, vertexCount }: Mesh): (vertices: readonly number[]) => number[] {
  const facets = shape === 'hexahedron' ? [] : OUTWARD_FACETS[shape];
  const verticesOf = (side: number): number[] =>
    facets[side % facets.length].map((local) => cells[side - (side % facets.length) + local]);
  const latest = new Int32Array(vertexCount).fill(-1);
  const earlier = new Int32Array(cells.length);
  for (let side = 0; side < cells.length; side++) {
    const lowest = Math.min(...verticesOf(side));
    earlier[side] = latest[lowest];
    latest[lowest] = side;
  }
  const findOne = (vertices: readonly number[]): number => {
    let found = -1;
    for (let side = latest[Math.min(...vertices)] ?? -1; side >= 0; side = earlier[side]) {
      const own = verticesOf(side);
      if (!own.every((vertex) => vertices.includes(vertex))) continue;
      found = side;
      const outward = own.length === 1 ? side % 2 === 1 : own[own.indexOf(vertices[0]) + 1] === vertices[1];
      if (outward || (own.length === 3 && own[2] === vertices[0] && own[0] === vertices[1])) break;
    }
    return found;
  };
  return (corners) => {
    const vertices = [...new Set(corners)];
    const [a, b, c, d] = vertices;
    const ways =
      vertices.length < 4
        ? [[vertices]]
        : [
            [
              [a, b, c],
              [a, c, d],
            ],
            [
              [a, b, d],
              [b, c, d],
            ],
          ];
    return ways.map((parts) => parts.map(findOne)).find((sides) => !sides.includes(-1)) ?? [];
  };
}
