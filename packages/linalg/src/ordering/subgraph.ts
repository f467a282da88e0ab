import type { Graph } from './graph.js';

/** A subgraph, with the number that each node has in the whole. */
export interface Subgraph {
  readonly graph: Graph;
  readonly original: Int32Array;
}

export function extract({ graph, original }: Subgraph, keep: (node: number) => boolean): Subgraph {
  const renumbered = new Int32Array(graph.size);
  let size = 0;
  let bound = 0;
  for (let node = 0; node < graph.size; node++) {
    renumbered[node] = keep(node) ? size++ : -1;
    if (renumbered[node] >= 0) bound += graph.start[node + 1] - graph.start[node];
  }
  const start = new Int32Array(size + 1);
  const neighbours = new Int32Array(bound);
  const weight = new Int32Array(size);
  const kept = new Int32Array(size);
  for (let node = 0, count = 0; node < graph.size; node++) {
    const own = renumbered[node];
    if (own < 0) continue;
    for (let k = graph.start[node], end = graph.start[node + 1]; k < end; k++) {
      const other = renumbered[graph.neighbours[k]];
      if (other >= 0) neighbours[count++] = other;
    }
    start[own + 1] = count;
    weight[own] = graph.weight[node];
    kept[own] = original[node];
  }
  return { graph: { size, start, neighbours, weight }, original: kept };
}

export function whole(graph: Graph): Subgraph {
  const original = new Int32Array(graph.size);
  for (let node = 0; node < graph.size; node++) original[node] = node;
  return { graph, original };
}
