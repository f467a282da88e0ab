import { BucketQueue } from './bucket-queue.js';
import type { Graph } from './graph.js';

/** A node lies on side 0, on side 1, or in the separator. Nodes with any other value are ignored. */
export const SEPARATOR = 2;

/** The largest share of the weight that one side may take. */
const LARGEST_SHARE = 0.65;
/** Costs are queued in steps of an eighth of the mean weight, with zero at this key. */
const ZERO_KEY = 32;

export interface Effort {
  readonly passes: number;
  /** The most moves in a row that may fail to beat the best state. */
  readonly patience: number;
}

/** Improves separators of one graph in the manner of Fiduccia and Mattheyses, towards one side in each pass. */
export class Refiner {
  private readonly weights = new Int32Array(3);
  private side: Uint8Array = new Uint8Array(0);
  private total = 0;
  private keysPerWeight = 0;
  private separator: number[] = [];
  /** For a separator node, how much heavier the separator gets if the node leaves it. */
  private readonly cost: Int32Array;
  private readonly queue: BucketQueue;

  constructor(
    private readonly graph: Graph,
    private readonly effort: Effort,
  ) {
    this.cost = new Int32Array(graph.size);
    this.queue = new BucketQueue(graph.size, 8 * ZERO_KEY);
  }

  /** Changes `side` in place and returns its score. `nodes` picks a part whose other neighbours are all ignored. */
  improve(side: Uint8Array, nodes?: Int32Array): number {
    const { weights } = this;
    const count = (nodes ?? side).length;
    this.side = side;
    this.separator = [];
    weights.fill(0);
    for (let i = 0; i < count; i++) {
      const node = nodes ? nodes[i] : i;
      weights[side[node]] += this.graph.weight[node];
      if (side[node] === SEPARATOR) this.separator.push(node);
    }
    this.total = weights[0] + weights[1] + weights[SEPARATOR];
    this.keysPerWeight = (8 * count) / this.total;
    let target = weights[0] < weights[1] ? 0 : 1;
    for (let pass = 0, failures = 0; pass < this.effort.passes && failures < 2; pass++, target = 1 - target) {
      failures = this.pass(target) ? 0 : failures + 1;
    }
    return this.score();
  }

  /** Lower is better: small separators between large sides. */
  private score(): number {
    const { weights } = this;
    return (weights[SEPARATOR] + 1) / (weights[0] * weights[1]);
  }

  /** Moves the cheapest nodes to the target side, uphill too, then goes back to the best state seen. */
  private pass(target: number): boolean {
    const { start, neighbours, weight } = this.graph;
    const { side, queue, separator, cost } = this;
    const source = 1 - target;
    const patience = Math.min(3 * separator.length, this.effort.patience);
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
    this.queue.insert(node, (ZERO_KEY + cost * this.keysPerWeight) | 0);
  }
}
