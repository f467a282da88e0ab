import type { Graph } from './graph.js';

export interface Coarsening {
  readonly graph: Graph;
  /** How many edges of the finest graph each edge stands for. */
  readonly edgeWeight: Int32Array;
  /** The coarse node of each node of the graph before. */
  readonly coarseOf: Int32Array;
}

/** Nodes are visited at random within windows of this length, which keeps memory access local. */
const WINDOW = 1024;

/** Pairs each node with the free neighbour that it is most strongly tied to, or else with itself. */
function match(graph: Graph, edgeWeight: Int32Array, heaviest: number, random: () => number): Int32Array {
  const { size, start, neighbours, weight } = graph;
  const visits = new Int32Array(size);
  for (let node = 0; node < size; node++) {
    const place = node - Math.floor(random() * ((node % WINDOW) + 1));
    visits[node] = visits[place];
    visits[place] = node;
  }
  const partner = new Int32Array(size).fill(-1);
  for (let i = 0; i < size; i++) {
    const node = visits[i];
    if (partner[node] >= 0) continue;
    let best = node;
    let strongest = 0;
    for (let k = start[node], end = start[node + 1]; k < end; k++) {
      const other = neighbours[k];
      if (partner[other] >= 0 || weight[node] + weight[other] > heaviest) continue;
      const strength = edgeWeight[k] / weight[other];
      if (strength <= strongest) continue;
      best = other;
      strongest = strength;
    }
    partner[node] = best;
    partner[best] = node;
  }
  return partner;
}

/** Contracts a heavy-edge matching. No new node weighs more than `heaviest`. */
export function coarsen(fine: Graph, fineEdgeWeight: Int32Array, heaviest: number, random: () => number): Coarsening {
  const partner = match(fine, fineEdgeWeight, heaviest, random);
  const coarseOf = new Int32Array(fine.size);
  let size = 0;
  for (let node = 0; node < fine.size; node++) {
    if (partner[node] >= node) coarseOf[node] = coarseOf[partner[node]] = size++;
  }
  const start = new Int32Array(size + 1);
  const weight = new Int32Array(size);
  const neighbours = new Int32Array(fine.start[fine.size]);
  const edgeWeight = new Int32Array(neighbours.length);
  const lastEdgeTo = new Int32Array(size).fill(-1);
  let count = 0;
  for (let node = 0; node < fine.size; node++) {
    if (partner[node] < node) continue;
    const own = coarseOf[node];
    const first = count;
    for (let member = node; ; member = partner[node]) {
      weight[own] += fine.weight[member];
      for (let k = fine.start[member], end = fine.start[member + 1]; k < end; k++) {
        const other = coarseOf[fine.neighbours[k]];
        if (other === own) continue;
        if (lastEdgeTo[other] < first) neighbours[(lastEdgeTo[other] = count++)] = other;
        edgeWeight[lastEdgeTo[other]] += fineEdgeWeight[k];
      }
      if (member === partner[node]) break;
    }
    start[own + 1] = count;
  }
  return { graph: { size, start, neighbours, weight }, edgeWeight, coarseOf };
}
