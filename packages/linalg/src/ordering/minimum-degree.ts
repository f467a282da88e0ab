import { sortByKey } from '../matrix.js';
import { BucketQueue } from './bucket-queue.js';
import { denseDegree, type Graph, totalWeight } from './graph.js';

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

/**
 * The quotient graph of Amestoy, Davis and Duff, "An approximate minimum degree ordering algorithm" (1996).
 * A variable is a node yet to be eliminated, and an element is the clique that an eliminated node leaves behind.
 */
class QuotientGraph {
  readonly parent: Int32Array;
  readonly pivots: Int32Array;
  /** For a variable a bound on its external degree, for an element the weight of its variables. */
  readonly degree: Int32Array;
  readonly fronts: Int32Array;
  frontCount = 0;
  /** Zero for all but variables; negated while the variable is in the newest element. */
  readonly weight: Int32Array;
  readonly queue: BucketQueue;
  currentStage = 0;

  /** A variable's list holds its elements, then its variables. An element's list lies in `members`. */
  private readonly lists: Int32Array;
  private readonly start: Int32Array;
  private readonly length: Int32Array;
  private readonly elementCount: Int32Array;
  private members: Int32Array;
  private membersEnd = 0;
  /** An element's weight outside the newest element, valid where `stamp` is the current `clock`. */
  private readonly outside: Int32Array;
  private readonly stamp: Int32Array;
  private clock = 0;
  /** Both are indexed by the place in the newest element, or by a hash of that range. */
  private readonly hashHead: Int32Array;
  private readonly hashNext: Int32Array;
  private remaining: number;

  constructor(
    graph: Graph,
    dense: readonly number[],
    private readonly stage: Uint8Array,
  ) {
    const { size, start, neighbours } = graph;
    const perNode = (): Int32Array => new Int32Array(size);
    this.parent = perNode().fill(-1);
    this.pivots = perNode();
    this.degree = perNode();
    this.fronts = perNode();
    this.weight = graph.weight.slice();
    this.lists = neighbours.slice();
    this.start = start.slice();
    this.length = perNode();
    this.elementCount = perNode();
    this.members = new Int32Array(4 * size);
    this.outside = perNode();
    this.stamp = perNode();
    this.hashHead = perNode().fill(-1);
    this.hashNext = perNode();
    this.remaining = totalWeight(graph);
    this.queue = new BucketQueue(size, this.remaining + 64);
    for (const node of dense) this.weight[node] = 0;
    for (let node = 0; node < size; node++) {
      let degree = 0;
      for (let k = start[node]; k < start[node + 1]; k++) degree += this.weight[neighbours[k]];
      this.degree[node] = degree;
      this.length[node] = start[node + 1] - start[node];
    }
  }

  /** Ranks by the approximate mean fill of Rothberg and Eisenstat (1998): `clique` neighbours are joined already. */
  enqueue(variable: number, clique: number): void {
    const degree = this.degree[variable];
    const fill = ((degree - clique) * (degree + clique - 1)) / this.weight[variable];
    this.queue.insert(variable, (4 * Math.sqrt(fill)) | 0);
  }

  eliminate(pivot: number): void {
    this.queue.remove(pivot);
    this.pivots[pivot] = this.weight[pivot];
    this.weight[pivot] = 0;
    this.clock++;
    this.reserveMembers();
    const first = this.membersEnd;
    this.formElement(pivot);
    this.measureElements(first);
    this.updateVariables(pivot, first);
    this.mergeIndistinguishable(first);
    this.finishElement(pivot, first);
  }

  /** Makes room for the largest possible element, by dropping the lists of absorbed ones. */
  private reserveMembers(): void {
    const { members, fronts, parent, start, length } = this;
    if (this.membersEnd + parent.length <= members.length) return;
    let end = 0;
    for (let i = 0; i < this.frontCount; i++) {
      const element = fronts[i];
      if (parent[element] >= 0) continue;
      const from = start[element];
      start[element] = end;
      for (let k = from; k < from + length[element]; k++) members[end++] = members[k];
    }
    this.membersEnd = end;
    if (2 * (end + parent.length) <= members.length) return;
    this.members = new Int32Array(2 * members.length);
    this.members.set(members.subarray(0, end));
  }

  /** Joins the pivot's variables and those of its elements, which it absorbs. */
  private formElement(pivot: number): void {
    const { lists, members, start, length, parent } = this;
    const variables = start[pivot] + this.elementCount[pivot];
    for (let k = start[pivot]; k < variables; k++) {
      const element = lists[k];
      parent[element] = pivot;
      this.outside[element] = this.degree[element] - this.pivots[pivot];
      this.stamp[element] = this.clock;
      this.addMembers(members, start[element], start[element] + length[element]);
    }
    this.addMembers(lists, variables, start[pivot] + length[pivot]);
  }

  private addMembers(source: Int32Array, from: number, to: number): void {
    const { weight, members, queue } = this;
    for (let k = from; k < to; k++) {
      const variable = source[k];
      if (weight[variable] <= 0) continue;
      weight[variable] = -weight[variable];
      members[this.membersEnd++] = variable;
      queue.remove(variable);
    }
  }

  private measureElements(first: number): void {
    const { lists, members, membersEnd, start, elementCount, weight, degree, outside, stamp, clock } = this;
    for (let i = first; i < membersEnd; i++) {
      const variable = members[i];
      const negatedWeight = weight[variable];
      for (let k = start[variable], end = k + elementCount[variable]; k < end; k++) {
        const element = lists[k];
        outside[element] = (stamp[element] === clock ? outside[element] : degree[element]) + negatedWeight;
        stamp[element] = clock;
      }
    }
  }

  /** Prunes the lists of the new element's variables, bounds their degrees outside it and hashes them. */
  private updateVariables(pivot: number, first: number): void {
    const { lists, members, membersEnd, start, length, elementCount, weight, degree, outside, parent } = this;
    for (let i = first; i < membersEnd; i++) {
      const variable = members[i];
      const from = start[variable];
      let kept = from;
      let external = 0;
      let hash = 0;
      let k = from;
      for (const end = from + elementCount[variable]; k < end; k++) {
        const element = lists[k];
        if (outside[element] === 0) {
          parent[element] = pivot;
          continue;
        }
        external += outside[element];
        hash = (hash + element) | 0;
        lists[kept++] = element;
      }
      const elementsEnd = kept;
      for (const end = from + length[variable]; k < end; k++) {
        const other = lists[k];
        if (weight[other] <= 0) continue;
        external += weight[other];
        hash = (hash + other) | 0;
        lists[kept++] = other;
      }
      if (external === 0) {
        // With no neighbour outside the element, the variable goes with the pivot at no cost.
        this.pivots[pivot] -= weight[variable];
        weight[variable] = 0;
        parent[variable] = pivot;
        continue;
      }
      // The list has lost the pivot or one of its elements, so the new element fits.
      lists[kept] = lists[elementsEnd];
      lists[elementsEnd] = pivot;
      elementCount[variable] = elementsEnd - from + 1;
      length[variable] = kept - from + 1;
      if (external < degree[variable]) degree[variable] = external;
      // Variables have no use for `outside`, so it keeps their hash.
      outside[variable] = hash;
      const bucket = (hash & 0x3fffffff) % (membersEnd - first);
      this.hashNext[i - first] = this.hashHead[bucket];
      this.hashHead[bucket] = i - first;
    }
  }

  private mergeIndistinguishable(first: number): void {
    const { members, hashHead, hashNext, weight, outside } = this;
    for (let bucket = 0; bucket < this.membersEnd - first; bucket++) {
      for (let i = hashHead[bucket]; i >= 0; i = hashNext[i]) {
        const variable = members[first + i];
        if (weight[variable] === 0) continue;
        for (let j = hashNext[i]; j >= 0; j = hashNext[j]) {
          const other = members[first + j];
          if (outside[other] !== outside[variable] || weight[other] === 0 || !this.areAlike(variable, other)) continue;
          weight[variable] += weight[other];
          weight[other] = 0;
          this.parent[other] = variable;
        }
      }
      hashHead[bucket] = -1;
    }
  }

  private areAlike(variable: number, other: number): boolean {
    const { lists, start, stamp, stage } = this;
    const length = this.length[variable];
    if (length !== this.length[other] || stage[variable] !== stage[other]) return false;
    const clock = ++this.clock;
    for (let k = start[variable], end = k + length; k < end; k++) stamp[lists[k]] = clock;
    for (let k = start[other], end = k + length; k < end; k++) if (stamp[lists[k]] !== clock) return false;
    return true;
  }

  private finishElement(pivot: number, first: number): void {
    const { members, weight, degree, stage } = this;
    let end = first;
    let total = 0;
    for (let i = first; i < this.membersEnd; i++) {
      const variable = members[i];
      if (weight[variable] === 0) continue;
      weight[variable] = -weight[variable];
      total += weight[variable];
      members[end++] = variable;
    }
    this.remaining -= this.pivots[pivot];
    for (let i = first; i < end; i++) {
      const variable = members[i];
      degree[variable] = Math.min(degree[variable] + total, this.remaining) - weight[variable];
      if (stage[variable] <= this.currentStage) this.enqueue(variable, total - weight[variable]);
    }
    this.start[pivot] = first;
    this.length[pivot] = end - first;
    this.membersEnd = end;
    degree[pivot] = total;
    this.fronts[this.frontCount++] = pivot;
  }
}

/** Orders the graph greedily, stage by stage if `stage` gives one for each node. */
export function minimumDegree(graph: Graph, stage: Uint8Array = new Uint8Array(graph.size)): Elimination {
  const dense: number[] = [];
  const limit = denseDegree(graph);
  for (let node = 0; node < graph.size; node++) if (graph.start[node + 1] - graph.start[node] > limit) dense.push(node);
  const quotient = new QuotientGraph(graph, dense, stage);
  const { queue, weight, fronts, parent, pivots, degree } = quotient;
  const byStage = sortByKey(stage, 256);
  for (let next = 0; next < graph.size;) {
    quotient.currentStage = stage[byStage[next]];
    for (; next < graph.size && stage[byStage[next]] === quotient.currentStage; next++) {
      if (weight[byStage[next]] > 0) quotient.enqueue(byStage[next], 0);
    }
    while (queue.count > 0) quotient.eliminate(queue.peek());
  }
  if (dense.length > 0) {
    const root = dense[0];
    for (let node = 0; node < graph.size; node++) if (parent[node] < 0 && node !== root) parent[node] = root;
    for (const node of dense) pivots[root] += graph.weight[node];
    degree[root] = 0;
    fronts[quotient.frontCount++] = root;
  }
  return { fronts: fronts.subarray(0, quotient.frontCount), parent, pivots, boundary: degree };
}
