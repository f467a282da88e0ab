import type { CellShape } from '../mesh.js';
import type { Cursor } from './cursor.js';

export interface ElementType {
  readonly shape: CellShape | 'point' | 'prism' | 'pyramid';
  readonly dimension: number;
  readonly order: number;
  readonly nodeCount: number;
  readonly cornerCount: number;
  /** Whether it has nodes inside its faces too, and not only on its edges. */
  readonly complete: boolean;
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
  /** The highest dimension in the geometry, meshed or not; 0 if the file does not say. */
  drawnDimension: number;
}

export const groupKey = (dimension: number, tag: number): string => `${dimension} ${Math.abs(tag)}`;

/** Per shape its dimension, its nodes by order, and Gmsh's type numbers from order 1 on. */
const COMPLETE: [ElementType['shape'], number, (order: number) => number, number[]][] = [
  ['point', 0, () => 1, [15]],
  ['interval', 1, (p) => p + 1, [1, 8, 26, 27, 28, 62, 63, 64, 65, 66]],
  ['triangle', 2, (p) => ((p + 1) * (p + 2)) / 2, [2, 9, 21, 23, 25, 42, 43, 44, 45, 46]],
  ['quadrilateral', 2, (p) => (p + 1) ** 2, [3, 10, 36, 37, 38, 47, 48, 49, 50, 51]],
  ['tetrahedron', 3, (p) => ((p + 1) * (p + 2) * (p + 3)) / 6, [4, 11, 29, 30, 31, 71, 72, 73, 74, 75]],
  ['hexahedron', 3, (p) => (p + 1) ** 3, [5, 12, 92, 93, 94, 95, 96, 97, 98]],
  ['prism', 3, (p) => ((p + 1) ** 2 * (p + 2)) / 2, [6, 13, 90, 91, 106, 107, 108, 109, 110]],
  ['pyramid', 3, (p) => ((p + 1) * (p + 2) * (2 * p + 3)) / 6, [7, 14, 118, 119, 120, 121, 122, 123, 124]],
];

/** Types with nodes only on their edges: the number of edges, the first order, and the type numbers from there on. */
const INCOMPLETE: Partial<Record<ElementType['shape'], [number, number, number[]]>> = {
  triangle: [3, 3, [20, 22, 24, 52, 53, 54, 55, 56]],
  quadrilateral: [4, 2, [16, 39, 40, 41, 57, 58, 59, 60, 61]],
  tetrahedron: [6, 3, [137, 32, 33, 79, 80, 81, 82, 83]],
  hexahedron: [12, 2, [17, 99, 100, 101, 102, 103, 104, 105]],
  prism: [9, 2, [18, 111, 112, 113, 114, 115, 116, 117]],
  pyramid: [8, 2, [19, 125, 126, 127, 128, 129, 130, 131]],
};

const TYPES = new Map<number, ElementType>();
for (const [shape, dimension, nodes, numbers] of COMPLETE) {
  const family = { shape, dimension, cornerCount: nodes(1) };
  numbers.forEach((number, i) =>
    TYPES.set(number, { ...family, order: i + 1, nodeCount: nodes(i + 1), complete: true }),
  );
  const [edgeCount, firstOrder, others] = INCOMPLETE[shape] ?? [0, 0, []];
  others.forEach((number, i) => {
    const order = firstOrder + i;
    TYPES.set(number, { ...family, order, nodeCount: nodes(1) + edgeCount * (order - 1), complete: false });
  });
}

export function readElementType(cursor: Cursor): ElementType {
  const number = cursor.int('an element type');
  const type = TYPES.get(number);
  if (type) return type;
  throw cursor.error(`Gmsh element type ${number} is not supported`, 'Mesh with triangles or tetrahedra.');
}

/** Reads the coordinates of a node. */
export function readNode(cursor: Cursor, contents: Contents, tag: number): void {
  contents.coordinates.push(cursor.real('a coordinate'));
  if (contents.nodes.has(tag)) throw cursor.error(`Node ${tag} is defined twice`);
  contents.nodes.set(tag, contents.nodeOffsets.push(cursor.mark) - 1);
  contents.coordinates.push(cursor.real('a coordinate'), cursor.real('a coordinate'));
}
