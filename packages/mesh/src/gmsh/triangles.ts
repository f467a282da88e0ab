import { bendOfPolynomial, reversed, withBends, type Bend } from '../bend.js';
import { formatPoint } from '../error.js';
import type { Mesh } from '../mesh.js';
import { next, oppositeSides, plainMesh, previous } from '../topology.js';
import type { Block, Contents } from './contents.js';
import type { Cursor } from './cursor.js';
import { findFault } from './faults.js';

/** The mesh of a file's cells, before its groups are added. */
export interface Cells {
  readonly mesh: Mesh;
  /** Per block of cells, the cell of each element. */
  readonly ofBlock: ReadonlyMap<Block, Int32Array>;
  /** Per node its vertex, or -1 if it is no corner of a cell. */
  readonly vertexOfNode: Int32Array;
}

/** The node numbers of a block's elements. */
export function nodesOfBlock(cursor: Cursor, { nodes }: Contents, { type, nodeTags, offsets }: Block): Int32Array {
  return Int32Array.from(nodeTags, (tag, i) => {
    const node = nodes.get(tag);
    if (node !== undefined) return node;
    const offset = offsets[Math.floor(i / type.nodeCount)];
    throw cursor.error(`An element uses node ${tag}, which the file does not define`, undefined, offset);
  });
}

/** Orients the triangles, merges those that are repeated for several groups, and keeps their curved edges. */
export function buildTriangles(cursor: Cursor, contents: Contents, blocks: readonly Block[]): Cells {
  const { coordinates } = contents;
  const nodeCount = contents.nodeOffsets.length;
  const corners: number[] = [];
  const offsets: number[] = [];
  const bends = new Map<number, Bend>();
  const ofBlock = new Map<Block, Int32Array>();
  // Cells chained by their lowest node, to find repeats.
  const latestCell = new Int32Array(nodeCount).fill(-1);
  const earlierCell: number[] = [];

  for (const block of blocks) {
    const nodes = nodesOfBlock(cursor, contents, block);
    const { nodeCount: stride, order } = block.type;
    const cellOfElement = (offset: number, element: number): number => {
      const first = element * stride;
      const [a, b, c] = [nodes[first], nodes[first + 1], nodes[first + 2]];
      const lowest = Math.min(a, b, c);
      const isCorner = (node: number): boolean => node === a || node === b || node === c;
      for (let cell = latestCell[lowest]; cell >= 0; cell = earlierCell[cell]) {
        if (isCorner(corners[3 * cell]) && isCorner(corners[3 * cell + 1]) && isCorner(corners[3 * cell + 2]))
          return cell;
      }
      const cell = offsets.push(offset) - 1;
      earlierCell.push(latestCell[lowest]);
      latestCell[lowest] = cell;
      const span = (to: number, axis: number): number => coordinates[3 * to + axis] - coordinates[3 * a + axis];
      const clockwise = span(b, 0) * span(c, 1) < span(b, 1) * span(c, 0);
      corners.push(a, clockwise ? c : b, clockwise ? b : c);
      // Gmsh lists the inner nodes of the edges ab, bc and ca after the corners.
      for (let edge = 0; order > 1 && edge < 3; edge++) {
        const inner = nodes.subarray(first + 3 + edge * (order - 1), first + 3 + (edge + 1) * (order - 1));
        const bend = bendThrough([nodes[first + edge], ...inner, nodes[first + ((edge + 1) % 3)]], coordinates);
        const oriented = clockwise ? reversed(bend) : bend;
        if (oriented) bends.set(3 * cell + (clockwise ? (4 - edge) % 3 : (edge + 2) % 3), oriented);
      }
      return cell;
    };
    ofBlock.set(block, Int32Array.from(block.offsets, cellOfElement));
  }

  const vertexOfNode = new Int32Array(nodeCount).fill(-1);
  for (const node of corners) vertexOfNode[node] = 0;
  const used = Array.from(vertexOfNode.keys()).filter((node) => vertexOfNode[node] === 0);
  checkPlane(cursor, contents, used);
  const vertices = new Float64Array(2 * used.length);
  used.forEach((node, vertex) => {
    vertexOfNode[node] = vertex;
    vertices[2 * vertex] = coordinates[3 * node];
    vertices[2 * vertex + 1] = coordinates[3 * node + 1];
  });
  const straight = plainMesh(
    'triangle',
    vertices,
    Int32Array.from(corners, (node) => vertexOfNode[node]),
  );
  // Both cells at an edge get the very same curve, even if their orders differ.
  const opposite = oppositeSides(straight);
  for (const [side, bend] of bends) {
    const twin = opposite[side];
    const facing = twin >= 0 && corners[next(side)] === corners[previous(twin)];
    if (facing) bends.set(twin, reversed(bend) ?? bend);
  }
  const mesh = withBends(straight, bends);
  const fault = findFault(mesh);
  if (fault) throw cursor.error(fault.message, fault.suggestion, offsets[fault.cell]);
  return { mesh, ofBlock, vertexOfNode };
}

function checkPlane(cursor: Cursor, { coordinates, nodeOffsets }: Contents, nodes: readonly number[]): void {
  const spread = (node: number, axis: number): number =>
    Math.abs(coordinates[3 * node + axis] - coordinates[3 * nodes[0] + axis]);
  const extent = nodes.reduce((greatest, node) => Math.max(greatest, spread(node, 0), spread(node, 1)), 0);
  const level = coordinates[3 * nodes[0] + 2];
  const stray = nodes.find((node) => spread(node, 2) > 1e-9 * extent + 1e-14 * Math.abs(level));
  if (stray === undefined) return;
  const place = formatPoint(coordinates.slice(3 * stray, 3 * stray + 3));
  throw cursor.error(
    `The mesh is not in a plane z = constant: there is a node at ${place}, and another at z = ${level}`,
    'Draw the domain in the xy-plane. Surfaces in space are not supported; if this is the skin of a solid, nor are solids yet.',
    nodeOffsets[stray],
  );
}

/** The polynomial through an edge's evenly spaced nodes, or undefined if they lie on its chord. */
function bendThrough(nodes: readonly number[], coordinates: readonly number[]): Bend | undefined {
  const order = nodes.length - 1;
  const [x, y] = [coordinates[3 * nodes[0]], coordinates[3 * nodes[0] + 1]];
  const [dx, dy] = [coordinates[3 * nodes[order]] - x, coordinates[3 * nodes[order] + 1] - y];
  const length = Math.hypot(dx, dy);
  const values = nodes.flatMap((node, k) => [
    coordinates[3 * node] - x - (dx * k) / order,
    coordinates[3 * node + 1] - y - (dy * k) / order,
  ]);
  const noise = 1e-11 * length + 4e-15 * (Math.abs(x) + Math.abs(y));
  if (nodes.every((_, k) => Math.abs(dx * values[2 * k + 1] - dy * values[2 * k]) <= noise * length)) return undefined;

  // Newton's divided differences at t = -1, …, 1, then his form expanded into powers.
  for (let level = 1; level <= order; level++) {
    for (let i = 2 * order + 1; i >= 2 * level; i--) values[i] = ((values[i] - values[i - 2]) * order) / (2 * level);
  }
  for (let k = order - 1; k >= 0; k--) {
    for (let i = 2 * k; i < 2 * order; i++) values[i] -= ((2 * k) / order - 1) * values[i + 2];
  }
  return bendOfPolynomial(values, length);
}
