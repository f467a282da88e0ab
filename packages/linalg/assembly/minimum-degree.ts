// The greedy loop around quotient-graph.ts. Callers pass slices of the work, as the engine optimises between calls.
import { addressOf, enqueue, firstInQueue, Node, nodeAt, startQueue } from './node-queue';
import { eliminate, listed, startQuotientGraph } from './quotient-graph';

let size: i32 = 0;
let nodes: usize = 0;
/** The weight that is not yet eliminated. */
let remaining: i32 = 0;
let fronts: usize = 0;
let frontsEnd: usize = 0;
/** The lists of the elements, in the order of their making. */
let members: usize = 0;
let membersEnd: usize = 0;
let membersLimit: usize = 0;

function node(index: i32): Node {
  return nodeAt(nodes + usize(index) * offsetof<Node>());
}

function indexOf(address: usize): i32 {
  return address ? i32((address - nodes) / offsetof<Node>()) : -1;
}

function item(array: usize, index: i32): usize {
  return array + (usize(index) << 2);
}

/** The bytes that `startOrdering` lays out. */
export function orderingBytes(nodeCount: f64, edges: f64, weight: f64): f64 {
  return f64(offsetof<Node>()) * nodeCount + 4 * (weight + 6 * nodeCount + edges + 128);
}

export function startOrdering(space: usize, nodeCount: i32, edges: i32, weight: i32, frontList: usize): void {
  size = nodeCount;
  remaining = weight;
  fronts = frontsEnd = frontList;
  nodes = space;
  const buckets = addressOf(node(size));
  memory.fill(nodes, 0, buckets - nodes);
  startQueue(buckets, weight + 64);
  const chains = item(buckets, weight + 64);
  startQuotientGraph(chains, 2 * size + 2);
  // Live elements never hold more entries than the graph did.
  members = membersEnd = item(chains, 2 * size + 2);
  membersLimit = item(members, edges + 3 * size);
}

/** Makes variables of a range of nodes. Their rows of `neighbours` become their lists. Weight 0 leaves a node out. */
export function loadNodes(from: i32, to: i32, start: usize, neighbours: usize, weight: usize, stage: usize): void {
  for (let index = from; index < to; index++) {
    const variable = node(index);
    variable.weight = load<i32>(item(weight, index));
    variable.stage = load<i32>(item(stage, index));
    variable.start = variable.elementsEnd = item(neighbours, load<i32>(item(start, index)));
    variable.end = item(neighbours, load<i32>(item(start, index + 1)));
    let degree = 0;
    for (let entry = variable.start, end = variable.end; entry < end; entry += 4) {
      const other = load<i32>(entry);
      degree += load<i32>(item(weight, other));
      store<usize>(entry, addressOf(node(other)));
    }
    variable.degree = degree;
  }
}

/** Ranks by the approximate mean fill of Rothberg and Eisenstat (1998): `clique` neighbours are joined already. */
function rank(variable: Node, clique: i32): void {
  const fill = (f32(variable.degree - clique) * f32(variable.degree + clique - 1)) / f32(variable.weight);
  enqueue(variable, i32(sqrt(abs(fill)) * 4));
}

export function admitStage(from: i32, to: i32, stage: i32): void {
  for (let index = from; index < to; index++) {
    if (node(index).stage === stage && node(index).weight > 0) rank(node(index), 0);
  }
}

function dropAbsorbedLists(): void {
  membersEnd = members;
  for (let front = fronts; front < frontsEnd; front += 4) {
    const element = node(load<i32>(front));
    if (element.parent) continue;
    const bytes = element.end - element.start;
    memory.copy(membersEnd, element.start, bytes);
    element.start = membersEnd;
    element.end = membersEnd += bytes;
  }
}

/** Takes up to `steps` pivots from the queue, and says whether there may be more. */
export function eliminateQueued(steps: i32, stage: i32): bool {
  for (; steps > 0; steps--) {
    const address = firstInQueue();
    if (!address) return false;
    const pivot = nodeAt(address);
    if (membersEnd > membersLimit) dropAbsorbedLists();
    eliminate(pivot, membersEnd);
    membersEnd = pivot.end;
    remaining -= pivot.pivots;
    store<i32>(frontsEnd, indexOf(address));
    frontsEnd += 4;
    for (let member = pivot.start; member < pivot.end; member += 4) {
      const variable = listed(member);
      variable.degree = min(variable.degree + pivot.degree, remaining) - variable.weight;
      if (variable.stage <= stage) rank(variable, pivot.degree - variable.weight);
    }
  }
  return true;
}

/** Writes the assembly tree for a range of nodes. */
export function storeNodes(from: i32, to: i32, parent: usize, pivots: usize, boundary: usize): void {
  for (let index = from; index < to; index++) {
    store<i32>(item(parent, index), indexOf(node(index).parent));
    store<i32>(item(pivots, index), node(index).pivots);
    store<i32>(item(boundary, index), node(index).degree);
  }
}

export function frontCount(): i32 {
  return i32((frontsEnd - fronts) >> 2);
}
