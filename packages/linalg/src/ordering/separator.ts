import { coarsen } from './coarsen.js';
import { type Graph, totalWeight } from './graph.js';
import { type Effort, Refiner, SEPARATOR } from './refiner.js';

const COARSEST_SIZE = 120;
const INITIAL_TRIES = 6;
const THOROUGH: Effort = { passes: 10, patience: 400 };

interface Separation {
  readonly side: Uint8Array;
  readonly score: number;
}

function bestOf(tries: number, attempt: () => Separation): Separation {
  return Array.from({ length: tries }, attempt).reduce((best, other) => (other.score < best.score ? other : best));
}

/** Grows side 0 breadth first from the seed to nearly half the weight. Its rim is the separator. */
function grow(graph: Graph, seed: number): Uint8Array {
  const { start, neighbours, weight } = graph;
  const side = new Uint8Array(graph.size).fill(1);
  const reached = [seed];
  for (let next = 0, missing = 0.45 * totalWeight(graph), unreached = 0; missing > 0; next++) {
    while (next === reached.length && side[unreached] !== 1) unreached++;
    if (next === reached.length) reached.push(unreached);
    const node = reached[next];
    side[node] = 0;
    missing -= weight[node];
    for (let k = start[node]; k < start[node + 1]; k++) {
      if (side[neighbours[k]] !== 1) continue;
      side[neighbours[k]] = SEPARATOR;
      reached.push(neighbours[k]);
    }
  }
  return side;
}

function separateLevel(graph: Graph, edgeWeight: Int32Array, random: () => number): Separation {
  const refiner = new Refiner(graph, THOROUGH);
  const refined = (side: Uint8Array): Separation => ({ side, score: refiner.improve(side) });
  if (graph.size > COARSEST_SIZE) {
    const coarse = coarsen(graph, edgeWeight, (3 * totalWeight(graph)) / COARSEST_SIZE, random);
    if (coarse.graph.size < 0.9 * graph.size) {
      const coarseSide = separateLevel(coarse.graph, coarse.edgeWeight, random).side;
      const side = new Uint8Array(graph.size);
      for (let node = 0; node < graph.size; node++) side[node] = coarseSide[coarse.coarseOf[node]];
      return refined(side);
    }
  }
  return bestOf(INITIAL_TRIES, () => refined(grow(graph, Math.floor(random() * graph.size))));
}

/** The side of each node, by the multilevel scheme of Karypis and Kumar (1998). No edge joins sides 0 and 1. */
export function separate(graph: Graph, random: () => number, tries = 1): Uint8Array {
  const edgeWeight = new Int32Array(graph.start[graph.size]).fill(1);
  return bestOf(tries, () => separateLevel(graph, edgeWeight, random)).side;
}
