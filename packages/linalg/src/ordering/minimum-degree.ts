import { withWorkspace } from '../wasm/workspace.js';
import { type Graph, isDense, totalWeight } from './graph.js';

/** An assembly tree. A front is named after its first node, and the arrays are indexed by node. */
export interface Elimination {
  /** The fronts, children before parents. */
  readonly fronts: Int32Array;
  /** For a front its parent, or −1. Any other node leads, by way of other such nodes, to its front. */
  readonly parent: Int32Array;
  /** The unknowns that a front eliminates; 0 for other nodes. */
  readonly pivots: Int32Array;
  /** The unknowns that a front passes on to its parent, dense nodes aside. */
  readonly boundary: Int32Array;
}

/** Nodes for each call of a kernel. A running WebAssembly function is never replaced by its optimised form. */
const SLICE = 512;

function inSlices(count: number, work: (from: number, to: number) => void): void {
  for (let from = 0; from < count; from += SLICE) work(from, Math.min(count, from + SLICE));
}

/** Runs assembly/minimum-degree.ts. Nodes of weight 0 are left out. */
function eliminateGreedily(graph: Graph, stage: Uint8Array): Elimination {
  return withWorkspace((workspace) => {
    const { size } = graph;
    const edges = graph.start[size];
    const total = totalWeight(graph);
    // Address 0 means no node to the kernels, so an array of numbers goes first.
    const [start, weight, stages, fronts, neighbours] = [0, 1, 2, 3, 4].map((array) => 4 * array * (size + 1));
    const space = neighbours + 4 * edges;
    workspace.claim(space + workspace.kernels.orderingBytes(size, edges, total));
    const { kernels, integers } = workspace;
    integers.set(graph.start, start / 4);
    integers.set(graph.weight, weight / 4);
    integers.set(stage, stages / 4);
    integers.set(graph.neighbours, neighbours / 4);

    kernels.startOrdering(space, size, edges, total, fronts);
    inSlices(size, (from, to) => kernels.loadNodes(from, to, start, neighbours, weight, stages));
    for (let current = 0, last = largest(stage); current <= last; current++) {
      inSlices(size, (from, to) => kernels.admitStage(from, to, current));
      while (kernels.eliminateQueued(SLICE, current));
    }

    const [parent, pivots, boundary] = [start, weight, stages];
    inSlices(size, (from, to) => kernels.storeNodes(from, to, parent, pivots, boundary));
    const read = (address: number, length: number): Int32Array => integers.slice(address / 4, address / 4 + length);
    return {
      fronts: read(fronts, kernels.frontCount()),
      parent: read(parent, size),
      pivots: read(pivots, size),
      boundary: read(boundary, size),
    };
  });
}

function largest(stage: Uint8Array): number {
  let result = 0;
  for (let node = 0; node < stage.length; node++) result = Math.max(result, stage[node]);
  return result;
}

/** Orders the graph greedily, stage by stage if `stage` gives one for each node. Dense nodes form the last front. */
export function minimumDegree(graph: Graph, stage: Uint8Array = new Uint8Array(graph.size)): Elimination {
  const dense: number[] = [];
  for (let node = 0; node < graph.size; node++) if (isDense(graph, node)) dense.push(node);
  if (dense.length === 0) return eliminateGreedily(graph, stage);

  const weight = graph.weight.slice();
  for (const node of dense) weight[node] = 0;
  const { fronts, parent, pivots, boundary } = eliminateGreedily({ ...graph, weight }, stage);
  const [root] = dense;
  for (let node = 0; node < graph.size; node++) if (parent[node] < 0 && node !== root) parent[node] = root;
  for (const node of dense) pivots[root] += graph.weight[node];
  boundary[root] = 0;
  const withRoot = new Int32Array(fronts.length + 1).fill(root);
  withRoot.set(fronts);
  return { fronts: withRoot, parent, pivots, boundary };
}
