import { createRandom } from '../random.js';
import type { Graph } from './graph.js';
import { type Elimination, minimumDegree } from './minimum-degree.js';
import { dissect } from './nested-dissection.js';
import { findSkeleton } from './skeleton.js';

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

/** What dissection costs, in operations of the factorisation: to start, and for each entry of graph and skeleton. */
const DISSECTION_COST = { start: 1e9, graph: 4000, skeleton: 20_000 };
/** With this many operations at stake for each entry of the skeleton, a deeper and wider search repays its time. */
const THOROUGH_PAYS = 500_000;
/** Dissections differ by several percent, so they are repeated for up to this share of the factorisation's cost. */
const REPEAT_SHARE = 0.1;
const MOST_DISSECTIONS = 4;

function entriesOf({ size, start }: Graph): number {
  return size + start[size];
}

/** Minimum degree, or nested dissection where the factorisation is costly enough for that to be faster overall. */
export function order(graph: Graph): Elimination {
  const greedy = minimumDegree(graph);
  const operations = operationsOf(greedy);
  const atStake = operations - DISSECTION_COST.start - DISSECTION_COST.graph * entriesOf(graph);
  if (atStake <= 0) return greedy;
  const skeleton = findSkeleton(graph);
  const perEntry = atStake / entriesOf(skeleton.graph);
  if (perEntry <= DISSECTION_COST.skeleton) return greedy;
  const [levels, tries] = perEntry > THOROUGH_PAYS ? [8, 4] : [6, 1];
  const cost = DISSECTION_COST.graph * entriesOf(graph) + DISSECTION_COST.skeleton * entriesOf(skeleton.graph);
  const random = createRandom();
  let best = greedy;
  for (let done = 0; done < MOST_DISSECTIONS && done * cost <= REPEAT_SHARE * operationsOf(best); done++) {
    const dissected = minimumDegree(graph, dissect(graph, skeleton, levels, tries, random));
    if (operationsOf(dissected) < operationsOf(best)) best = dissected;
  }
  return best;
}
