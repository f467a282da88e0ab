import { type Graph, isDense } from './graph.js';
import { type Effort, Refiner, SEPARATOR } from './refiner.js';
import { separate } from './separator.js';
import type { Skeleton } from './skeleton.js';
import { extract, type Subgraph, whole } from './subgraph.js';

/** A part with fewer nodes of the skeleton is left to minimum degree. */
const SMALLEST_PART = 16;
/** The separators of the first levels decide most of the cost, so they are the best of several. */
const DECISIVE_LEVELS = 3;
/** A separator of the skeleton is near its best in the whole graph already, where moves cost far more. */
const POLISH: Effort = { passes: 2, patience: 20 };
/** The side of a node that is in no part any more. */
const SETTLED = 3;

interface Part {
  readonly nodes: Int32Array;
  /** Those of them that belong to the skeleton. */
  readonly skeleton: Subgraph;
}

/** A covered node has no neighbour that its covers lack, so it can join the side of any of them. */
function followCovers(covers: readonly number[], side: Uint8Array): void {
  for (let k = 0; k < covers.length; k += 2) {
    if (side[covers[k]] < SEPARATOR && side[covers[k + 1]] === SEPARATOR) side[covers[k + 1]] = side[covers[k]];
  }
}

function halves({ nodes, skeleton }: Part, side: Uint8Array): Part[] {
  return [0, 1].map((half) => {
    const kept = new Int32Array(nodes.length);
    let count = 0;
    for (let i = 0; i < nodes.length; i++) if (side[nodes[i]] === half) kept[count++] = nodes[i];
    return { nodes: kept.subarray(0, count), skeleton: extract(skeleton, (i) => side[skeleton.original[i]] === half) };
  });
}

/**
 * The stage at which each node is to be eliminated: 0 inside the last parts, and highest for the first separator.
 * Each separator is found in the skeleton, with `tries` attempts at the first levels, and polished in the whole graph.
 */
export function dissect(
  graph: Graph,
  skeleton: Skeleton,
  levels: number,
  tries: number,
  random: () => number,
): Uint8Array {
  const stage = new Uint8Array(graph.size);
  const side = new Uint8Array(graph.size);
  const refiner = new Refiner(graph, POLISH);
  let parts: Part[] = [{ nodes: whole(graph).original.filter((node) => !isDense(graph, node)), skeleton }];
  for (let depth = 0; depth < levels; depth++) {
    parts = parts.filter((part) => part.skeleton.graph.size >= SMALLEST_PART);
    side.fill(SETTLED);
    for (const { nodes, skeleton: coarse } of parts) {
      const coarseSide = separate(coarse.graph, random, depth < DECISIVE_LEVELS ? tries : 1);
      for (let i = 0; i < nodes.length; i++) side[nodes[i]] = SEPARATOR;
      for (let i = 0; i < coarseSide.length; i++) side[coarse.original[i]] = coarseSide[i];
    }
    followCovers(skeleton.covers, side);
    if (skeleton.covers.length > 0) for (const { nodes } of parts) refiner.improve(side, nodes);
    for (let node = 0; node < graph.size; node++) if (side[node] === SEPARATOR) stage[node] = levels - depth;
    parts = parts.flatMap((part) => halves(part, side));
  }
  return stage;
}
