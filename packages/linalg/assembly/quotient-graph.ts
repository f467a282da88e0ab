// One elimination step of Amestoy, Davis and Duff, "An approximate minimum degree ordering algorithm" (1996).
import { addressOf, dequeue, Node, nodeAt } from './node-queue';

let clock: i32 = 0;
/** Heads of the hash chains; all zero between steps. */
let chains: usize = 0;

export function startQuotientGraph(space: usize, heads: i32): void {
  memory.fill(space, 0, usize(heads) << 2);
  chains = space;
  clock = 0;
}

export function listed(entry: usize): Node {
  return nodeAt(load<usize>(entry));
}

function addMembers(from: usize, to: usize, end: usize): usize {
  for (; from < to; from += 4) {
    const variable = listed(from);
    if (variable.weight <= 0) continue;
    variable.weight = -variable.weight;
    dequeue(variable);
    store<usize>(end, addressOf(variable));
    end += 4;
  }
  return end;
}

/** Joins the pivot's variables and those of its elements, which it absorbs. */
function formElement(pivot: Node, space: usize): void {
  let end = space;
  for (let entry = pivot.start; entry < pivot.elementsEnd; entry += 4) {
    const element = listed(entry);
    element.outside = element.degree - pivot.pivots;
    element.stamp = clock;
    element.parent = addressOf(pivot);
    end = addMembers(element.start, element.end, end);
  }
  pivot.end = addMembers(pivot.elementsEnd, pivot.end, end);
  pivot.start = space;
}

function measureElements(pivot: Node): void {
  const now = clock;
  for (let member = pivot.start; member < pivot.end; member += 4) {
    const variable = listed(member);
    const negatedWeight = variable.weight;
    for (let entry = variable.start, end = variable.elementsEnd; entry < end; entry += 4) {
      const element = listed(entry);
      element.outside = select(element.outside, element.degree, element.stamp === now) + negatedWeight;
      element.stamp = now;
    }
  }
}

/** Prunes the variable's list, bounds its degree outside the new element, and hashes it. */
function updateVariable(variable: Node, pivot: Node, hashMask: i32): void {
  let kept = variable.start;
  let entry = kept;
  let external = 0;
  let hash: usize = 0;
  for (const end = variable.elementsEnd; entry < end; entry += 4) {
    const element = listed(entry);
    if (element.outside === 0) {
      element.parent = addressOf(pivot);
      continue;
    }
    external += element.outside;
    hash += addressOf(element);
    store<usize>(kept, addressOf(element));
    kept += 4;
  }
  const elementsEnd = kept;
  for (const end = variable.end; entry < end; entry += 4) {
    const other = listed(entry);
    if (other.weight <= 0) continue;
    external += other.weight;
    hash += addressOf(other);
    store<usize>(kept, addressOf(other));
    kept += 4;
  }
  if (external === 0) {
    // With no neighbour outside the element, the variable goes with the pivot at no cost.
    pivot.pivots -= variable.weight;
    variable.weight = 0;
    variable.parent = addressOf(pivot);
    return;
  }
  // The list has lost the pivot or one of its elements, so the new element fits.
  store<usize>(kept, load<usize>(elementsEnd));
  store<usize>(elementsEnd, addressOf(pivot));
  variable.elementsEnd = elementsEnd + 4;
  variable.end = kept + 4;
  variable.degree = min(variable.degree, external);
  variable.outside = i32(hash / offsetof<Node>());
  const chain = chains + (usize(variable.outside & hashMask) << 2);
  variable.next = load<usize>(chain);
  store<usize>(chain, addressOf(variable));
}

function areAlike(variable: Node, other: Node): bool {
  if (variable.end - variable.start !== other.end - other.start || variable.stage !== other.stage) return false;
  const now = ++clock;
  for (let entry = variable.start; entry < variable.end; entry += 4) listed(entry).stamp = now;
  for (let entry = other.start; entry < other.end; entry += 4) if (listed(entry).stamp !== now) return false;
  return true;
}

function mergeIndistinguishable(pivot: Node, hashMask: i32): void {
  for (let member = pivot.start; member < pivot.end; member += 4) {
    const variable = listed(member);
    store<usize>(chains + (usize(variable.outside & hashMask) << 2), 0);
    if (variable.weight === 0) continue;
    // The chain leads to members before this one, so every pair meets once.
    for (let address = variable.next; address; address = nodeAt(address).next) {
      const other = nodeAt(address);
      if (other.outside !== variable.outside || other.weight === 0 || !areAlike(variable, other)) continue;
      other.weight += variable.weight;
      variable.weight = 0;
      variable.parent = address;
      break;
    }
  }
}

/** Turns the pivot into an element with its list at `space`. Its variables leave the queue, with partial degrees. */
export function eliminate(pivot: Node, space: usize): void {
  dequeue(pivot);
  pivot.pivots = pivot.weight;
  pivot.weight = 0;
  clock++;
  formElement(pivot, space);
  measureElements(pivot);
  // Between one and two chains for each member.
  const hashMask = i32(u32.MAX_VALUE >>> clz(u32((pivot.end - pivot.start) >> 2) | 1));
  for (let member = pivot.start; member < pivot.end; member += 4) updateVariable(listed(member), pivot, hashMask);
  mergeIndistinguishable(pivot, hashMask);

  let kept = space;
  let total = 0;
  for (let member = space; member < pivot.end; member += 4) {
    const variable = listed(member);
    if (variable.weight === 0) continue;
    variable.weight = -variable.weight;
    total += variable.weight;
    store<usize>(kept, addressOf(variable));
    kept += 4;
  }
  pivot.end = kept;
  pivot.degree = total;
}
