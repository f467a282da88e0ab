import type { CellShape } from '../mesh.js';
import type { Cursor } from './cursor.js';

export interface ElementType {
  readonly shape: CellShape | 'point' | 'prism' | 'pyramid';
  readonly dimension: number;
  readonly order: number;
  readonly nodeCount: number;
}

/** Elements of one type that belong to the same physical groups. */
export interface Block {
  readonly type: ElementType;
  /** Physical tags. A negative one reverses the elements in that group. */
  readonly physicalTags: readonly number[];
  readonly nodeTags: number[];
  /** Per element, where it starts in the file. */
  readonly offsets: number[];
}

/** What a Gmsh file says, whatever its version. */
export interface Contents {
  /** Node numbers by tag. */
  readonly nodes: Map<number, number>;
  /** x, y and z per node. */
  readonly coordinates: number[];
  readonly nodeOffsets: number[];
  readonly blocks: Block[];
  /** Physical names by `groupKey`. */
  readonly names: Map<string, string>;
}

export const groupKey = (dimension: number, tag: number): string => `${dimension} ${Math.abs(tag)}`;

/** Per shape its dimension, then families of Gmsh's type numbers: the first order, the nodes by order, the numbers. */
const FAMILIES: [ElementType['shape'], number, number, (order: number) => number, number[]][] = [
  ['point', 0, 1, () => 1, [15]],
  ['interval', 1, 1, (p) => p + 1, [1, 8, 26, 27, 28, 62, 63, 64, 65, 66]],
  ['triangle', 2, 1, (p) => ((p + 1) * (p + 2)) / 2, [2, 9, 21, 23, 25, 42, 43, 44, 45, 46]],
  ['triangle', 2, 3, (p) => 3 * p, [20, 22, 24, 52, 53, 54, 55, 56]],
  ['quadrilateral', 2, 1, (p) => (p + 1) ** 2, [3, 10, 36, 37, 38]],
  ['quadrilateral', 2, 2, (p) => 4 * p, [16, 39, 40, 41]],
  ['tetrahedron', 3, 1, (p) => ((p + 1) * (p + 2) * (p + 3)) / 6, [4, 11, 29, 30, 31]],
  ['hexahedron', 3, 1, (p) => (p + 1) ** 3, [5, 12, 92, 93]],
  ['hexahedron', 3, 2, () => 20, [17]],
  ['prism', 3, 1, (p) => ((p + 1) ** 2 * (p + 2)) / 2, [6, 13]],
  ['prism', 3, 2, () => 15, [18]],
  ['pyramid', 3, 1, (p) => ((p + 1) * (p + 2) * (2 * p + 3)) / 6, [7, 14]],
  ['pyramid', 3, 2, () => 13, [19]],
];

const TYPES = new Map<number, ElementType>(
  FAMILIES.flatMap(([shape, dimension, firstOrder, nodes, numbers]) =>
    numbers.map((number, i) => [number, { shape, dimension, order: firstOrder + i, nodeCount: nodes(firstOrder + i) }]),
  ),
);

export function readElementType(cursor: Cursor): ElementType {
  const number = cursor.int('an element type');
  const type = TYPES.get(number);
  if (type) return type;
  throw cursor.error(`Gmsh element type ${number} is not supported`, 'Mesh with triangles of order 1 to 10.');
}

/** Reads the coordinates of a node. */
export function readNode(cursor: Cursor, contents: Contents, tag: number): void {
  contents.coordinates.push(cursor.real('a coordinate'));
  if (contents.nodes.has(tag)) throw cursor.error(`Node ${tag} is defined twice`);
  contents.nodes.set(tag, contents.nodeOffsets.push(cursor.mark) - 1);
  contents.coordinates.push(cursor.real('a coordinate'), cursor.real('a coordinate'));
}
