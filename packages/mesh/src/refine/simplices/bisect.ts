import { withRoom } from '../../arrays.js';
import type { Mesh } from '../../mesh.js';
import { leastHeight } from '../../tetrahedron.js';
import type { Refinement, RefineOptions } from '../refinement.js';
import { RESOLUTION, SMALLEST_HEIGHT } from '../resolution.js';
import { growTo } from '../trees.js';
import { SimplexForest } from './forest.js';
import { collectLeaves } from './leaves.js';
import { edgeOfMark, longestEdgeMarks, markOfChild } from './marks.js';

/** Within this factor of the resolution, a cell also asks whether its neighbours, which may be flatter, can follow. */
const CAUTION = 2 ** 20;

/** Bisects intervals, or marked tetrahedra with conforming closure. */
export function bisectSimplices(
  mesh: Mesh,
  bisections: ArrayLike<number>,
  { depths, grading }: RefineOptions,
): Refinement {
  const bisector = new Bisector(mesh);
  const { forest } = bisector;
  for (let cell = 0; cell < mesh.cellCount; cell++) bisector.deepen(cell, bisections[cell]);
  if (depths) growTo(bisector, new Uint8Array(mesh.cellCount).keys(), depths, 1);
  const requests: [node: number, depth: number, vertex: number][] = [];
  for (let node = 0; grading && node < forest.nodeCount; node++) {
    for (let k = 0; k <= mesh.dimension && forest.children[node] === 0; k++) {
      const vertex = forest.corner(node, k);
      if (vertex < grading.length && grading[vertex] > 0)
        requests.push([node, mesh.dimension * grading[vertex], vertex]);
    }
  }
  for (const request of requests) bisector.deepen(...request);
  const { nodes, ...refinement } = collectLeaves(mesh, forest);
  if (mesh.dimension === 1) return refinement;
  const refinementMarks = new Uint16Array(nodes.length).map((_, cell) => bisector.marks[nodes[cell]]);
  return { ...refinement, mesh: { ...refinement.mesh, refinementMarks } };
}

class Bisector {
  readonly forest: SimplexForest;
  marks: Int32Array;
  /** Nodes that may have a hanging vertex. */
  private readonly suspects: number[] = [];

  constructor(mesh: Mesh) {
    this.forest = new SimplexForest(mesh);
    this.marks = new Int32Array(mesh.cellCount);
    if (mesh.dimension === 3) this.marks.set(mesh.refinementMarks ?? longestEdgeMarks(mesh));
  }

  get children(): Int32Array {
    return this.forest.children;
  }

  /** Makes the node's descendants at least `depth` bisections deep: all, or those that touch a vertex. */
  deepen(node: number, depth: number, vertex = -1): void {
    const { forest, suspects } = this;
    if (depth <= 0 || (vertex >= 0 && !this.touches(node, vertex))) return;
    if (forest.children[node] === 0) {
      if (!this.canBisect(node)) return;
      this.bisect(node);
      // This ends on any mesh, as bisecting every cell three times conforms.
      for (let suspect = suspects.pop(); suspect !== undefined; suspect = suspects.pop()) {
        if (forest.children[suspect] === 0 && this.hangs(suspect)) this.bisect(suspect);
      }
    }
    this.deepen(forest.children[node], depth - 1, vertex);
    this.deepen(forest.children[node] + 1, depth - 1, vertex);
  }

  private bisect(node: number): void {
    const { forest, suspects } = this;
    const mark = this.marks[node];
    const local = edgeOfMark(mark);
    const edge = forest.edge(node, local);
    const whole = forest.middles[edge] === 0;
    const child = forest.split(node, local, 0.5);
    this.marks = withRoom(this.marks, forest.nodeCount);
    if (forest.dimension === 1) return;
    this.marks[child] = markOfChild(mark, forest.localEdges[local][1]);
    this.marks[child + 1] = markOfChild(mark, forest.localEdges[local][0]);
    if (whole) forest.leavesAround(edge, suspects);
    suspects.push(child, child + 1);
  }

  private touches(node: number, vertex: number): boolean {
    for (let k = 0; k <= this.forest.dimension; k++) if (this.forest.corner(node, k) === vertex) return true;
    return false;
  }

  private hangs(node: number): boolean {
    const { forest } = this;
    for (let e = 0; e < 6; e++) if (forest.middles[forest.edge(node, e)] !== 0) return true;
    return false;
  }

  private canBisect(node: number): boolean {
    const { forest } = this;
    const room = this.room(node);
    if (room > CAUTION) return true;
    return forest.localEdges.every((_, e) =>
      forest.leavesAround(forest.edge(node, e), []).every((leaf) => this.room(leaf) > 1),
    );
  }

  /** The node's least height, as a multiple of the least that may be split. */
  private room(node: number): number {
    const { vertices, corners, dimension } = this.forest;
    const base = (dimension + 1) * node;
    let reach = 0;
    for (let i = 0; i < dimension; i++) reach = Math.max(reach, Math.abs(vertices[dimension * corners[base] + i]));
    const least = Math.max(RESOLUTION * reach, SMALLEST_HEIGHT);
    if (dimension === 1) return (vertices[corners[base + 1]] - vertices[corners[base]]) / least;
    return leastHeight(vertices, corners, base) / least;
  }
}
