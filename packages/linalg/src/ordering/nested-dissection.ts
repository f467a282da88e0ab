import { createRandom } from '../random.js';
import { type Graph, isDense } from './graph.js';
import { separate, SEPARATOR } from './separator.js';

const SMALLEST_PART = 200;

/** A subgraph, with the number that each node has in the whole. */
interface Part {
  readonly graph: Graph;
  readonly original: Int32Array;
}

function extract({ graph, original }: Part, keep: (node: number) => boolean): Part {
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

/** The stage at which each node is to be eliminated: 0 inside the last parts, `levels` for the first separator. */
export function dissect(graph: Graph, levels: number): Uint8Array {
  const stage = new Uint8Array(graph.size);
  const random = createRandom();
  const split = (part: Part, level: number): void => {
    if (part.graph.size < SMALLEST_PART) return;
    const side = separate(part.graph, random);
    for (let node = 0; node < side.length; node++) if (side[node] === SEPARATOR) stage[part.original[node]] = level;
    if (level === 1) return;
    for (const half of [0, 1]) {
      const smaller = extract(part, (node) => side[node] === half);
      split(smaller, level - 1);
    }
  };
  const whole = { graph, original: new Int32Array(graph.size).map((_, node) => node) };
  const sparsePart = extract(whole, (node) => !isDense(graph, node));
  split(sparsePart, levels);
  return stage;
}
