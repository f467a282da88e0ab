import { sortByKey } from '../matrix.js';
import type { Graph } from '../ordering/graph.js';
import type { Elimination } from '../ordering/minimum-degree.js';

/** The fronts in postorder. A position is the place of an unknown in the elimination order. */
export interface FrontTree {
  readonly unknownAt: Int32Array;
  /** −1 for an unknown that is held. */
  readonly positionOf: Int32Array;
  /** Front f eliminates the positions from `pivotStart[f]` up to `pivotStart[f + 1]`. */
  readonly pivotStart: Int32Array;
  /** Its other rows are the ascending positions in `boundary` from `boundaryStart[f]` up to `boundaryStart[f + 1]`. */
  readonly boundaryStart: Int32Array;
  readonly boundary: Int32Array;
  /** −1 for a root. */
  readonly parent: Int32Array;
}

/** Weighs the zeros that joining a child to its parent would store against the cost of a front of its own. */
function paysToMerge(childPivots: number, childBoundary: number, parentSize: number): boolean {
  const zeros = childPivots * (parentSize - childBoundary);
  return zeros * (20 + 0.1 * parentSize) <= 400 + childBoundary * (10 + 0.5 * childBoundary);
}

/** Relaxed amalgamation, in place: a merged front becomes an ordinary node of its parent. */
function amalgamate({ fronts, parent, pivots, boundary }: Elimination): void {
  for (let i = 0; i < fronts.length; i++) {
    const child = fronts[i];
    const above = parent[child];
    if (above < 0 || !paysToMerge(pivots[child], boundary[child], pivots[above] + boundary[above])) continue;
    pivots[above] += pivots[child];
    pivots[child] = 0;
  }
}

/** Numbers the fronts in postorder, and gives every node the number of its front. */
function numberFronts({ fronts, parent, pivots }: Elimination): { frontOf: Int32Array; parent: Int32Array } {
  const subtree = new Int32Array(parent.length);
  let count = 0;
  for (let i = 0; i < fronts.length; i++) {
    const front = fronts[i];
    if (pivots[front] > 0) subtree[front]++;
    if (parent[front] >= 0) subtree[parent[front]] += subtree[front];
    else count += subtree[front];
  }
  const frontOf = new Int32Array(parent.length).fill(-1);
  const frontParent = new Int32Array(count);
  const freeBelow = new Int32Array(count);
  for (let i = fronts.length - 1, freeForRoots = count; i >= 0; i--) {
    const front = fronts[i];
    const above = parent[front] < 0 ? -1 : frontOf[parent[front]];
    if (pivots[front] === 0) {
      frontOf[front] = above;
      continue;
    }
    const number = (above < 0 ? freeForRoots : freeBelow[above]) - 1;
    if (above < 0) freeForRoots -= subtree[front];
    else freeBelow[above] -= subtree[front];
    frontOf[front] = freeBelow[number] = number;
    frontParent[number] = above;
  }
  for (let node = 0; node < parent.length; node++) {
    let known = node;
    while (frontOf[known] < 0) known = parent[known];
    for (let step = node; step !== known; step = parent[step]) frontOf[step] = frontOf[known];
  }
  return { frontOf, parent: frontParent };
}

/**
 * A node is in the boundary of every front on the way from an earlier neighbour's front up to its own.
 * Advances `next` of each such front by the node's weight, and writes the positions if `boundary` is given.
 */
function traceBoundaries(
  { size, start, neighbours, weight }: Graph,
  order: Int32Array,
  frontOf: Int32Array,
  parent: Int32Array,
  next: Int32Array,
  boundary?: Int32Array,
): void {
  const visitor = new Int32Array(parent.length).fill(-1);
  for (let i = 0, position = 0; i < size; i++) {
    const node = order[i];
    const own = frontOf[node];
    const unknowns = weight[node];
    for (let k = start[node], end = start[node + 1]; k < end; k++) {
      for (let front = frontOf[neighbours[k]]; front < own && visitor[front] !== node; front = parent[front]) {
        visitor[front] = node;
        if (boundary) for (let j = 0, place = next[front]; j < unknowns; j++) boundary[place + j] = position + j;
        next[front] += unknowns;
      }
    }
    position += unknowns;
  }
}

/** Replaces counts by the sums of those before them. */
function accumulate(counts: Int32Array): void {
  for (let i = 0, sum = 0; i < counts.length; i++) {
    const count = counts[i];
    counts[i] = sum;
    sum += count;
  }
}

/** Uses up the elimination. The nodes of the graph stand for runs of `unknowns`, which are among `size` in all. */
export function buildFrontTree(graph: Graph, elimination: Elimination, unknowns: Int32Array, size: number): FrontTree {
  amalgamate(elimination);
  const { frontOf, parent } = numberFronts(elimination);
  const order = sortByKey(frontOf, parent.length);

  const firstUnknown = new Int32Array(graph.size + 1);
  firstUnknown.set(graph.weight);
  accumulate(firstUnknown);
  const unknownAt = new Int32Array(firstUnknown[graph.size]);
  const positionOf = new Int32Array(size).fill(-1);
  const pivotStart = new Int32Array(parent.length + 1);
  for (let i = 0, position = 0; i < graph.size; i++) {
    const node = order[i];
    for (let k = firstUnknown[node]; k < firstUnknown[node + 1]; k++) {
      positionOf[unknowns[k]] = position;
      unknownAt[position++] = unknowns[k];
    }
    pivotStart[frontOf[node] + 1] = position;
  }

  const boundaryStart = new Int32Array(parent.length + 1);
  traceBoundaries(graph, order, frontOf, parent, boundaryStart);
  accumulate(boundaryStart);
  const boundary = new Int32Array(boundaryStart[parent.length]);
  traceBoundaries(graph, order, frontOf, parent, boundaryStart.slice(), boundary);
  return { unknownAt, positionOf, pivotStart, boundaryStart, boundary, parent };
}
