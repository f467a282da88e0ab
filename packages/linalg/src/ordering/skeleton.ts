import { sortByKey } from '../matrix.js';
import { type Graph, isDense } from './graph.js';
import { extract, type Subgraph, whole } from './subgraph.js';

/**
 * A node covers a neighbour if it is joined to all of that neighbour's other neighbours. The skeleton holds the nodes
 * that none covers, dense ones aside. For Lagrange elements of any degree these are the mesh's vertices.
 * A covered node shares out its weight among the skeleton nodes that cover it.
 */
export interface Skeleton extends Subgraph {
  /** Pairs of a skeleton node and a node that it covers, both numbered as in the whole graph. */
  readonly covers: readonly number[];
}

function byFallingDegree({ size, start }: Graph): Int32Array {
  const key = new Int32Array(size);
  for (let node = 0; node < size; node++) key[node] = size - (start[node + 1] - start[node]);
  return sortByKey(key, size + 1);
}

/** Also counts, for each node, those that cover it. */
function findCovers(graph: Graph, coverCount: Int32Array): number[] {
  const { size, start, neighbours } = graph;
  const covers: number[] = [];
  const nextTo = new Int32Array(size).fill(-1);
  const order = byFallingDegree(graph);
  for (let i = 0; i < size; i++) {
    const node = order[i];
    if (coverCount[node] > 0 || isDense(graph, node)) continue;
    const first = start[node];
    const last = start[node + 1];
    nextTo[node] = node;
    for (let k = first; k < last; k++) nextTo[neighbours[k]] = node;
    for (let k = first; k < last; k++) {
      const other = neighbours[k];
      const end = start[other + 1];
      let j = start[other];
      if (nextTo[neighbours[end - 1]] !== node) continue;
      while (j < end && nextTo[neighbours[j]] === node) j++;
      if (j < end) continue;
      coverCount[other]++;
      covers.push(node, other);
    }
  }
  return covers;
}

export function findSkeleton(graph: Graph): Skeleton {
  const coverCount = new Int32Array(graph.size);
  const covers = findCovers(graph, coverCount);
  const shares = new Float64Array(graph.weight);
  for (let k = 0; k < covers.length; k += 2)
    shares[covers[k]] += graph.weight[covers[k + 1]] / coverCount[covers[k + 1]];
  const { graph: bare, original } = extract(whole(graph), (node) => coverCount[node] === 0 && !isDense(graph, node));
  for (let i = 0; i < bare.size; i++) bare.weight[i] = Math.round(shares[original[i]]);
  return { graph: bare, original, covers };
}
