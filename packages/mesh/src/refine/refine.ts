import { MeshError } from '../error.js';
import type { Mesh } from '../mesh.js';
import { next, previous } from '../topology.js';
import { Forest } from './forest.js';
import { collectLeaves } from './leaves.js';

export interface Refinement {
  readonly mesh: Mesh;
  /** Per new cell, the old cell that it lies in. Ascending. */
  readonly parents: Int32Array;
  /** Per new cell, the reference coordinates of its vertices in the parent. */
  readonly corners: Float64Array;
}

const MAX_REQUESTED_CELLS = 2 ** 26;

/**
 * Newest-vertex bisection with conforming closure, in linear time. Each cell is bisected at least `bisections[cell]`
 * times; two halve its size. Then the cells at each vertex are halved `grading[vertex]` more times. Bisection stops
 * where it would reach a cell that is only about a hundred roundings of its coordinates wide.
 *
 * Old vertices keep their numbers, names carry over, and new vertices of curved edges lie on the curve.
 */
export function refine(
  mesh: Mesh,
  bisections: ArrayLike<number>,
  { grading }: { grading?: ArrayLike<number> } = {},
): Refinement {
  if (mesh.shape !== 'triangle') {
    throw new MeshError(`Refining ${mesh.shape} cells is not supported yet`, 'Use a mesh of triangles.');
  }
  checkCounts('bisections', bisections, mesh.cellCount);
  if (grading) checkCounts('grading', grading, mesh.vertexCount);
  let requested = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) requested += bisections[cell] > 0 ? 2 ** bisections[cell] : 1;
  if (requested > MAX_REQUESTED_CELLS) {
    throw new MeshError(`The refinement would give at least ${requested} cells`, 'Ask for fewer bisections.');
  }

  const peaks = mesh.refinementEdges ?? longestEdges(mesh);
  const forest = new Forest(mesh, peaks);
  for (let cell = 0; cell < mesh.cellCount; cell++) forest.deepen(cell, bisections[cell]);
  if (grading) grade(forest, grading);
  return collectLeaves(mesh, peaks, forest);
}

function checkCounts(name: string, counts: ArrayLike<number>, length: number): void {
  if (counts.length !== length) throw new RangeError(`${name} has ${counts.length} entries; it needs ${length}`);
  for (let i = 0; i < length; i++) {
    if (!Number.isFinite(counts[i])) throw new RangeError(`${name}[${i}] is ${counts[i]}; it must be a count`);
  }
}

function grade(forest: Forest, grading: ArrayLike<number>): void {
  const requests: [node: number, vertex: number][] = [];
  for (let node = 0; node < forest.nodeCount; node++) {
    for (let k = 0; k < 3 && forest.children[node] === 0; k++) {
      const vertex = forest.corners[3 * node + k];
      if (vertex < grading.length && grading[vertex] > 0) requests.push([node, vertex]);
    }
  }
  for (const [node, vertex] of requests) forest.deepen(node, 2 * grading[vertex], vertex);
}

function longestEdges({ cells, vertices, cellCount }: Mesh): Uint8Array {
  const edges = new Uint8Array(cellCount);
  for (let cell = 0; cell < cellCount; cell++) {
    let longest = 0;
    for (let side = 3 * cell; side < 3 * cell + 3; side++) {
      const a = 2 * cells[next(side)];
      const b = 2 * cells[previous(side)];
      const squared = (vertices[a] - vertices[b]) ** 2 + (vertices[a + 1] - vertices[b + 1]) ** 2;
      // The margin keeps round-off from deciding between equal edges.
      if (squared <= longest * (1 + 1e-8)) continue;
      longest = squared;
      edges[cell] = side % 3;
    }
  }
  return edges;
}
