/**
 * A node of the quotient graph: first a variable, yet to be eliminated, and then perhaps an element, the clique that
 * its elimination leaves behind. All fields lie together, and nodes refer to each other by address.
 */
@unmanaged
export class Node {
  /** Zero for all but variables; negated while the variable is in the newest element. */
  weight: i32;
  /** For a variable a bound on its external degree, for an element the weight of its variables. */
  degree: i32;
  /** An element's weight outside the newest element, valid if `stamp` is current. A variable keeps its hash here. */
  outside: i32;
  stamp: i32;
  /** The list: a variable's elements and then its variables, or an element's variables. */
  start: usize;
  elementsEnd: usize;
  end: usize;
  /** What absorbed this node, or 0. */
  parent: usize;
  /** The next in a queue bucket or a hash chain, or 0. */
  next: usize;
  /** The address of the link that points to this node, or 0 if it is not queued. */
  link: usize;
  stage: i32;
  /** The unknowns eliminated with this node. */
  pivots: i32;
}

export function nodeAt(address: usize): Node {
  return changetype<Node>(address);
}

export function addressOf(node: Node): usize {
  return changetype<usize>(node);
}

// A bucket queue. Among equal keys the latest node comes first.
let buckets: usize = 0;
let lastBucket: usize = 0;
let lowestBucket: usize = 0;
let queued: i32 = 0;

export function startQueue(space: usize, keys: i32): void {
  memory.fill(space, 0, usize(keys) << 2);
  buckets = space;
  lowestBucket = lastBucket = space + (usize(keys - 1) << 2);
  queued = 0;
}

export function enqueue(node: Node, key: i32): void {
  const bucket = min(buckets + (usize(key) << 2), lastBucket);
  const first = load<usize>(bucket);
  node.next = first;
  node.link = bucket;
  if (first) nodeAt(first).link = addressOf(node) + offsetof<Node>('next');
  store<usize>(bucket, addressOf(node));
  lowestBucket = min(lowestBucket, bucket);
  queued++;
}

export function dequeue(node: Node): void {
  if (!node.link) return;
  store<usize>(node.link, node.next);
  if (node.next) nodeAt(node.next).link = node.link;
  node.link = 0;
  queued--;
}

/** The address of a node of least key, or 0. */
export function firstInQueue(): usize {
  if (queued === 0) return 0;
  let bucket = lowestBucket;
  while (!load<usize>(bucket)) bucket += 4;
  lowestBucket = bucket;
  return load<usize>(bucket);
}
