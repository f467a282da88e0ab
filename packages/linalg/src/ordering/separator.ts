import { BucketQueue } from './bucket-queue.js';
import { coarsen } from './coarsen.js';
import { type Graph, totalWeight } from './graph.js';

/** A node lies on side 0, on side 1, or in the separator. */
export const SEPARATOR = 2;

const COARSEST_SIZE = 120;
const INITIAL_TRIES = 6;
const MOST_PASSES = 10;
/** The largest share of the weight that one side may take. */
const LARGEST_SHARE = 0.65;
/** Costs are queued in steps of an eighth of the mean weight, with zero at this key. */
const ZERO_KEY = 32;

/** A separator and its improvement in the manner of Fiduccia and Mattheyses, towards one side in each pass. */
class Separation {
  private readonly weights = new Int32Array(3);
  private readonly total: number;
  private separator: number[] = [];
  /** For a separator node, how much heavier the separator gets if the node leaves it. */
  private readonly cost: Int32Array;
  private readonly queue: BucketQueue;

  constructor(
    private readonly graph: Graph,
    readonly side: Uint8Array,
  ) {
    for (let node = 0; node < graph.size; node++) {
      this.weights[side[node]] += graph.weight[node];
      if (side[node] === SEPARATOR) this.separator.push(node);
    }
    this.total = totalWeight(graph);
    this.cost = new Int32Array(graph.size);
    this.queue = new BucketQueue(graph.size, 8 * ZERO_KEY);
  }

  /** Lower is better: small separators between large sides. */
  score(): number {
    const { weights } = this;
    return (weights[SEPARATOR] + 1) / (weights[0] * weights[1]);
  }

  improve(): this {
    let target = this.weights[0] < this.weights[1] ? 0 : 1;
    for (let pass = 0, failures = 0; pass < MOST_PASSES && failures < 2; pass++, target = 1 - target) {
      failures = this.pass(target) ? 0 : failures + 1;
    }
    return this;
  }

  /** Moves the cheapest nodes to the target side, uphill too, then goes back to the best state seen. */
  private pass(target: number): boolean {
    const { start, neighbours, weight } = this.graph;
    const { side, queue, separator, cost } = this;
    const source = 1 - target;
    const patience = Math.min(3 * separator.length, 400);
    const moved: number[] = [];
    let best = this.score();
    let bestLength = 0;
    for (const node of separator) this.enqueue(node, source);
    for (let fruitless = 0; fruitless < patience && queue.count > 0; fruitless++) {
      const node = queue.peek();
      if (this.weights[target] + weight[node] > LARGEST_SHARE * this.total) break;
      queue.remove(node);
      this.move(node, target);
      moved.push(node);
      for (let k = start[node]; k < start[node + 1]; k++) {
        const pulled = neighbours[k];
        if (side[pulled] !== source) continue;
        this.move(pulled, SEPARATOR);
        moved.push(pulled);
        separator.push(pulled);
        this.enqueue(pulled, source);
        for (let j = start[pulled], end = start[pulled + 1]; j < end; j++) {
          if (side[neighbours[j]] === SEPARATOR) this.setCost(neighbours[j], cost[neighbours[j]] - weight[pulled]);
        }
      }
      if (this.score() >= best) continue;
      best = this.score();
      bestLength = moved.length;
      fruitless = -1;
    }
    for (let i = moved.length - 1; i >= bestLength; i--) {
      this.move(moved[i], side[moved[i]] === target ? SEPARATOR : source);
    }
    for (const node of separator) queue.remove(node);
    this.separator = separator.filter((node) => side[node] === SEPARATOR);
    return bestLength > 0;
  }

  private move(node: number, to: number): void {
    this.weights[this.side[node]] -= this.graph.weight[node];
    this.weights[to] += this.graph.weight[node];
    this.side[node] = to;
  }

  private enqueue(node: number, source: number): void {
    const { start, neighbours, weight } = this.graph;
    let cost = -weight[node];
    for (let k = start[node], end = start[node + 1]; k < end; k++) {
      if (this.side[neighbours[k]] === source) cost += weight[neighbours[k]];
    }
    this.setCost(node, cost);
  }

  private setCost(node: number, cost: number): void {
    this.cost[node] = cost;
    this.queue.remove(node);
    this.queue.insert(node, (ZERO_KEY + (8 * cost * this.graph.size) / this.total) | 0);
  }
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

function separateLevel(graph: Graph, edgeWeight: Int32Array, random: () => number): Uint8Array {
  if (graph.size > COARSEST_SIZE) {
    const coarse = coarsen(graph, edgeWeight, (3 * totalWeight(graph)) / COARSEST_SIZE, random);
    if (coarse.graph.size < 0.9 * graph.size) {
      const coarseSide = separateLevel(coarse.graph, coarse.edgeWeight, random);
      const side = new Uint8Array(graph.size);
      for (let node = 0; node < graph.size; node++) side[node] = coarseSide[coarse.coarseOf[node]];
      return new Separation(graph, side).improve().side;
    }
  }
  const attempt = (): Separation => new Separation(graph, grow(graph, Math.floor(random() * graph.size))).improve();
  const attempts = Array.from({ length: INITIAL_TRIES }, attempt);
  return attempts.reduce((best, other) => (other.score() < best.score() ? other : best)).side;
}

/** The side of each node, by the multilevel scheme of Karypis and Kumar (1998). No edge joins sides 0 and 1. */
export function separate(graph: Graph, random: () => number): Uint8Array {
  return separateLevel(graph, new Int32Array(graph.start[graph.size]).fill(1), random);
}
