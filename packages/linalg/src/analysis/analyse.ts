import { checkLength, checkPattern, type SparsePattern } from '../matrix.js';
import { frontOperations, order } from '../ordering/order.js';
import type { Graph } from '../ordering/graph.js';
import { extract, whole } from '../ordering/subgraph.js';
import { buildFrontTree, type FrontTree } from './front-tree.js';
import { compress, type SymmetricPattern } from './symmetric-pattern.js';

/** The ordering and the fronts of one pattern. It serves Cholesky and LU, for any values on that pattern. */
export interface Analysis {
  readonly size: number;
  /** The entries of a Cholesky factor. LU has twice as many, and more if pivots are delayed. */
  readonly factorEntries: number;
  /** The floating-point operations of Cholesky. LU needs twice as many, and more if pivots are delayed. */
  readonly operations: number;
}

interface Plan {
  readonly analysed: SparsePattern;
  readonly symmetrised: SymmetricPattern;
  readonly tree: FrontTree;
}

const plans = new WeakMap<Analysis, Plan>();

/** The graph of the unknowns that are not held, and those unknowns. */
function freePart(graph: Graph, size: number, held: Uint8Array | undefined): { graph: Graph; unknowns: Int32Array } {
  const unknowns = new Int32Array(size);
  const weight = new Int32Array(graph.size);
  let count = 0;
  for (let node = 0, unknown = 0; node < graph.size; node++) {
    for (const end = unknown + graph.weight[node]; unknown < end; unknown++) {
      if (held?.[unknown]) continue;
      unknowns[count++] = unknown;
      weight[node]++;
    }
  }
  const free = count < size ? extract(whole({ ...graph, weight }), (node) => weight[node] > 0).graph : graph;
  return { graph: free, unknowns: unknowns.subarray(0, count) };
}

/**
 * Analyses a pattern. The result refers to the pattern's arrays, which must not change afterwards. Unknowns with a 1
 * in `held` are left out, with their equations: solves ignore them in the right-hand side and return 0 for them.
 */
export function analyse(pattern: SparsePattern, { held }: { held?: Uint8Array } = {}): Analysis {
  checkPattern(pattern);
  if (held) checkLength('held', held, pattern.size);
  const { size, rowStart, columns } = pattern;
  const { symmetrised, graph: all } = compress(pattern);
  const { graph, unknowns } = freePart(all, size, held);
  const tree = buildFrontTree(graph, order(graph), unknowns, size);
  let factorEntries = 0;
  let operations = 0;
  for (let front = 0; front < tree.parent.length; front++) {
    const pivots = tree.pivotStart[front + 1] - tree.pivotStart[front];
    const boundary = tree.boundaryStart[front + 1] - tree.boundaryStart[front];
    factorEntries += pivots * (boundary + (pivots + 1) / 2);
    operations += frontOperations(pivots, boundary);
  }
  const analysis = { size, factorEntries, operations };
  plans.set(analysis, { analysed: { size, rowStart, columns }, symmetrised, tree });
  return analysis;
}

function areEqual(first: Int32Array, second: Int32Array): boolean {
  if (first === second) return true;
  if (first.length !== second.length) return false;
  for (let i = 0; i < first.length; i++) if (first[i] !== second[i]) return false;
  return true;
}

/** What the analysis hides, after a check that it belongs to the pattern. */
export function planFor(pattern: SparsePattern, analysis: Analysis): Plan {
  const plan = plans.get(analysis);
  if (!plan) throw new TypeError('The analysis must be an object that analyse() returned, not a copy.');
  const { size, rowStart, columns } = plan.analysed;
  if (size !== pattern.size || !areEqual(rowStart, pattern.rowStart) || !areEqual(columns, pattern.columns)) {
    throw new RangeError('The analysis was made for another pattern than that of this matrix.');
  }
  return plan;
}
