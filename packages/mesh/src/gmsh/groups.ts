import { append, sortedSet } from '../arrays.js';
import { formatPoint } from '../error.js';
import { BOUNDARY, type Mesh } from '../mesh.js';
import { next, oppositeSides, previous } from '../topology.js';
import { groupKey, type Contents } from './contents.js';
import type { Cursor } from './cursor.js';
import { nodesOfBlock, type Cells } from './triangles.js';

/** What a file's own group called `boundary` is renamed to, unless it is the whole boundary. */
const FILE_BOUNDARY = 'file_boundary';

/** The mesh with the file's physical groups as its regions, sides and points. */
export function withGroups({ mesh, ofBlock, vertexOfNode }: Cells, cursor: Cursor, contents: Contents): Mesh {
  const [points, sides, regions] = [0, 1, 2].map(() => new Map<string, number[]>());
  const findSide = sideFinder(mesh);
  for (const block of contents.blocks) {
    const { dimension, nodeCount } = block.type;
    for (const tag of block.physicalTags) {
      const name = contents.names.get(groupKey(dimension, tag)) ?? String(Math.abs(tag));
      const cells = ofBlock.get(block);
      if (cells) {
        for (const cell of cells) append(regions, name, cell);
        continue;
      }
      const nodes = nodesOfBlock(cursor, contents, block);
      if (dimension === 0) {
        // A named point may be no part of the mesh, as the centre of a hole.
        points.set(name, [
          ...(points.get(name) ?? []),
          ...nodes.map((node) => vertexOfNode[node]).filter((v) => v >= 0),
        ]);
        continue;
      }
      block.offsets.forEach((offset, element) => {
        const ends = [nodes[element * nodeCount], nodes[element * nodeCount + 1]];
        const [from, to] = (tag < 0 ? ends.reverse() : ends).map((node) => vertexOfNode[node]);
        const side = findSide(from, to) ?? findSide(to, from);
        if (side !== undefined) return append(sides, name, side);
        const [start, end] = ends.map((node) => formatPoint(contents.coordinates.slice(3 * node, 3 * node + 2)));
        throw cursor.error(
          `The physical curve '${name}' runs from ${start} to ${end}, where the triangles have no edge`,
          'Embed the curve with Curve{…} In Surface{…}, or add the surface beside it to a Physical Surface.',
          offset,
        );
      });
    }
  }

  // A name that covers an edge in both directions keeps the first.
  const opposite = oppositeSides(mesh);
  for (const [name, members] of sides) {
    const kept = new Set<number>();
    for (const side of members) if (!kept.has(opposite[side])) kept.add(side);
    sides.set(name, [...kept]);
  }
  const own = sides.get(BOUNDARY);
  if (own && own.length === mesh.sides.get(BOUNDARY)?.length && own.every((side) => opposite[side] < 0)) {
    sides.delete(BOUNDARY);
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

/** Looks up the side that runs from one vertex to another, with its cell on the left. */
function sideFinder({ cells, vertexCount }: Mesh): (from: number, to: number) => number | undefined {
  const latest = new Int32Array(vertexCount).fill(-1);
  const earlier = new Int32Array(cells.length);
  for (let side = 0; side < cells.length; side++) {
    earlier[side] = latest[cells[next(side)]];
    latest[cells[next(side)]] = side;
  }
  return (from, to) => {
    for (let side = from < 0 ? -1 : latest[from]; side >= 0; side = earlier[side]) {
      if (cells[previous(side)] === to) return side;
    }
    return undefined;
  };
}
