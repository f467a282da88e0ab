import type { Graph } from './graph.js';
import { type Elimination, minimumDegree } from './minimum-degree.js';

function sumOfSquares(n: number): number {
  return (n * (n + 1) * (2 * n + 1)) / 6;
}

/** Cholesky's operations in one front: the squared lengths of its columns. */
export function frontOperations(pivots: number, boundary: number): number {
  return sumOfSquares(pivots + boundary) - sumOfSquares(boundary);
}

export function order(graph: Graph): Elimination {
  return minimumDegree(graph);
}
