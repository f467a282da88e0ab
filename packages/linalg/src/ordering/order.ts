import type { Graph } from './graph.js';
import { type Elimination, minimumDegree } from './minimum-degree.js';
import { dissect } from './nested-dissection.js';

function sumOfSquares(n: number): number {
  return (n * (n + 1) * (2 * n + 1)) / 6;
}

/** Cholesky's operations in one front: the squared lengths of its columns. */
export function frontOperations(pivots: number, boundary: number): number {
  return sumOfSquares(pivots + boundary) - sumOfSquares(boundary);
}

function operationsOf({ fronts, pivots, boundary }: Elimination): number {
  let operations = 0;
  for (let i = 0; i < fronts.length; i++) operations += frontOperations(pivots[fronts[i]], boundary[fronts[i]]);
  return operations;
}

/** Dissection takes time in proportion to the edges. It repays that above this many operations for each of them. */
const DISSECTION_PAYS = 20_000;
const DISSECTION_LEVELS = 6;

/** Minimum degree, or nested dissection where the factorisation is costly enough for that to be faster overall. */
export function order(graph: Graph): Elimination {
  const greedy = minimumDegree(graph);
  const operations = operationsOf(greedy);
  if (operations <= DISSECTION_PAYS * (graph.neighbours.length + graph.size)) return greedy;
  const dissected = minimumDegree(graph, dissect(graph, DISSECTION_LEVELS));
  return operationsOf(dissected) < operations ? dissected : greedy;
}
