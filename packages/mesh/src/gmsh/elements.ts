import { formatPoint } from '../error.js';
import type { CellShape, Mesh } from '../mesh.js';
import { referenceCell } from '../reference-cell.js';
import { plainMesh } from '../topology.js';
import type { Block, Contents, ElementType } from './contents.js';
import type { Cursor } from './cursor.js';

/** One element of the file, however often it is repeated for several groups. */
export interface Element {
  readonly type: ElementType;
  /** Node numbers, the corners first. */
  readonly nodes: readonly number[];
  readonly offset: number;
  physicalTags: readonly number[];
}

/** The mesh of a file's cells, before its groups are added. */
export interface Cells {
  readonly mesh: Mesh;
  /** Per cell, the element that it is, or is a part of. */
  readonly origins: readonly Element[];
  /** Per node its vertex, or -1 if it is no corner of a cell. */
  readonly vertexOfNode: Int32Array;
}

/** What is wrong with a mesh, and a cell at which it shows. */
export interface Fault {
  readonly cell: number;
  readonly message: string;
  readonly suggestion: string;
}

export const cornersOf = ({ type, nodes }: Element): number[] => nodes.slice(0, type.cornerCount);
export const positionOf = ({ coordinates }: Contents, node: number): number[] =>
  coordinates.slice(3 * node, 3 * node + 3);

export function elementsOfBlock(cursor: Cursor, contents: Contents, block: Block): Element[] {
  const { type, nodeTags, physicalTags } = block;
  return block.offsets.map((offset, i) => {
    const nodes = nodeTags.slice(i * type.nodeCount, (i + 1) * type.nodeCount).map((tag) => {
      const node = contents.nodes.get(tag);
      if (node !== undefined) return node;
      throw cursor.error(`An element uses node ${tag}, which the file does not define`, undefined, offset);
    });
    return { type, nodes, offset, physicalTags };
  });
}

/** The elements of one dimension. Those with the same corners are merged. */
export function distinctElements(cursor: Cursor, contents: Contents, dimension: number): Element[] {
  const elements: Element[] = [];
  // Chained by their lowest corner.
  const latest = new Int32Array(contents.nodeOffsets.length).fill(-1);
  const earlier: number[] = [];
  for (const block of contents.blocks.filter(({ type }) => type.dimension === dimension)) {
    for (const element of elementsOfBlock(cursor, contents, block)) {
      const corners = cornersOf(element);
      const lowest = Math.min(...corners);
      const repeats = ({ type, nodes }: Element): boolean =>
        type.shape === block.type.shape && nodes.every((node, k) => k >= corners.length || corners.includes(node));
      let twin = latest[lowest];
      while (twin >= 0 && !repeats(elements[twin])) twin = earlier[twin];
      if (twin >= 0) elements[twin].physicalTags = [...elements[twin].physicalTags, ...block.physicalTags];
      else {
        earlier.push(latest[lowest]);
        latest[lowest] = elements.push(element) - 1;
      }
    }
  }
  return elements;
}

/** The straight mesh of cells that are given by nodes. */
export function cellsOnNodes(
  shape: CellShape,
  corners: readonly number[],
  origins: readonly Element[],
  { coordinates }: Contents,
): Cells {
  const { dimension } = referenceCell(shape);
  const vertexOfNode = new Int32Array(coordinates.length / 3).fill(-1);
  for (const node of corners) vertexOfNode[node] = 0;
  const vertices: number[] = [];
  for (let node = 0; node < vertexOfNode.length; node++) {
    if (vertexOfNode[node] < 0) continue;
    vertexOfNode[node] = vertices.length / dimension;
    for (let axis = 0; axis < dimension; axis++) vertices.push(coordinates[3 * node + axis]);
  }
  const cells = Int32Array.from(corners, (node) => vertexOfNode[node]);
  return { mesh: plainMesh(shape, Float64Array.from(vertices), cells), origins, vertexOfNode };
}

/** A node that leaves the plane or the line of the first one, on which only `dimension` coordinates vary. */
export function strayNode(
  { coordinates }: Contents,
  elements: readonly Element[],
  dimension: number,
): number | undefined {
  const nodes = elements.flatMap((element) => element.nodes);
  const spread = (node: number, axis: number): number =>
    Math.abs(coordinates[3 * node + axis] - coordinates[3 * nodes[0] + axis]);
  const extent = nodes.reduce((greatest, node) => Math.max(greatest, spread(node, 0), spread(node, dimension - 1)), 0);
  const strays = (node: number, axis: number): boolean =>
    spread(node, axis) > 1e-9 * extent + 1e-14 * Math.abs(coordinates[3 * node + axis]);
  return nodes.find((node) => strays(node, dimension) || strays(node, 2));
}

/** The corners of a cell, as messages show them. */
export function describeCell({ cells, vertices, dimension: d, cellCount }: Mesh, cell: number): string {
  const size = cells.length / cellCount;
  const corners = Array.from(cells.subarray(size * cell, size * (cell + 1)), (vertex) =>
    formatPoint(Array.from(vertices.subarray(d * vertex, d * (vertex + 1)))),
  );
  return `[${corners.join(', ')}]`;
}
