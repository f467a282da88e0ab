// The multifrontal method on a branch: whole subtrees of small fronts, which one thread eliminates alone.
// A branch lies in a slot, whose first words hold the addresses of its regions. src/numeric/branch-slot.ts fills it.
import { clearLower, eliminateBlock } from './cholesky';
import { addLower, addSquare, stackLower, stackSquare } from './contribution';
import { clearSquare, eliminateLu } from './lu';
import { writeRecord } from './record';
import { at, BLOCK, scratchBytes } from './tile';

@unmanaged
class Slot {
  // Given.
  shapes: usize;
  shapesEnd: usize;
  values: usize;
  lowerLimit: usize;
  upperLimit: usize;
  stackLimit: usize;
  rowLabels: usize;
  columnLabels: usize;
  places: usize;
  // Given as the starts of their regions, and moved on to the ends of the results.
  lower: usize;
  upper: usize;
  pivots: usize;
  delayed: usize;
  blocks: usize;
  stack: usize;
  isDone: u32;
}

/** It is followed by the positions of the boundary, and for each pivot the rows of its entries and a −1. */
@unmanaged
class Shape {
  firstPosition: i32;
  pivots: i32;
  boundary: i32;
  children: i32;
}

@unmanaged
class Block {
  address: usize;
  delays: i32;
  shape: Shape;
}

const SHAPE: usize = 16;
const BLOCK_ENTRY: usize = 12;

function word(array: usize, index: i32): usize {
  return array + (usize(index) << 2);
}

function boundaryOf(shape: Shape): usize {
  return changetype<usize>(shape) + SHAPE;
}

function label(slot: Slot, shape: Shape, delays: i32): void {
  slot.delayed -= usize(delays) << 3;
  for (let row = 0, own = shape.pivots, size = own + delays + shape.boundary; row < size; row++) {
    const isDelayed = row >= own && row < own + delays;
    const pair = word(slot.delayed, 2 * (row - own));
    let position = shape.firstPosition + row;
    if (row >= own) position = load<i32>(isDelayed ? pair : word(boundaryOf(shape), row - own - delays));
    store<i32>(word(slot.rowLabels, row), position);
    store<i32>(word(slot.columnLabels, row), isDelayed ? load<i32>(pair, 4) : position);
  }
}

function addEntries(slot: Slot, shape: Shape, delays: i32, front: usize, stride: usize, symmetric: bool): void {
  const own = shape.pivots;
  let next = word(boundaryOf(shape), shape.boundary);
  let value = slot.values;
  for (let pivot = 0; pivot < own; pivot++, next += 4) {
    for (let row = load<i32>(next); row >= 0; next += 4, row = load<i32>(next), value += 8) {
      if (row >= own) row += delays;
      if (!symmetric) {
        store<f64>(at(front, stride, pivot, row), load<f64>(value));
        value += 8;
      }
      store<f64>(at(front, stride, row, pivot), load<f64>(value));
    }
  }
  slot.shapes = next;
  slot.values = value;
}

/** The child's boundary and the parent's both ascend, so one pass finds the rows. */
function findPlaces(places: usize, child: Shape, parent: Shape, fullySummed: i32): void {
  for (let k = 0, found = 0; k < child.boundary; k++) {
    const position = load<i32>(word(boundaryOf(child), k));
    let place = position - parent.firstPosition;
    if (place >= parent.pivots) {
      while (load<i32>(word(boundaryOf(parent), found)) < position) found++;
      place = fullySummed + found;
    }
    store<i32>(word(places, k), place);
  }
}

/** The number of pivots, or −1 if one is not positive. */
function cholesky(front: usize, stride: usize, size: i32, pivots: i32, scratch: usize): i32 {
  for (let first = 0; first < pivots; first += BLOCK) {
    const rows = ((size + 3) & ~3) - first;
    if (!eliminateBlock(at(front, stride, first, first), stride, rows, min(BLOCK, pivots - first), scratch)) return -1;
  }
  return pivots;
}

/** Notes the pivots and what is delayed. False at a pivot below `noise`. */
function notePivots(slot: Slot, front: usize, stride: usize, pivots: i32, fullySummed: i32, noise: f64): bool {
  for (let k = 0; k < fullySummed; k++) {
    if (k < pivots && abs(load<f64>(at(front, stride, k, k))) < noise) return false;
    const pair = k < pivots ? slot.pivots : slot.delayed;
    store<i32>(pair, load<i32>(word(slot.rowLabels, k)));
    store<i32>(pair, load<i32>(word(slot.columnLabels, k)), 4);
    if (k < pivots) slot.pivots += 8;
    else slot.delayed += 8;
  }
  return true;
}

function eliminateFront(slot: Slot, symmetric: bool, threshold: f64, noise: f64): bool {
  const shape = changetype<Shape>(slot.shapes);
  const children = slot.blocks - usize(shape.children) * BLOCK_ENTRY;
  let delays = 0;
  for (let child = children; child < slot.blocks; child += BLOCK_ENTRY) delays += changetype<Block>(child).delays;
  const fullySummed = shape.pivots + delays;
  const size = fullySummed + shape.boundary;
  const stride = usize((size + (symmetric ? 3 : 6)) & ~3) << 3;
  const front = (slot.stack + 63) & ~63;
  if (f64(front) + f64(stride) * f64(size + 3) + scratchBytes(size) > f64(slot.stackLimit)) return false;
  const recordBytes = usize((size + 2) * (fullySummed + 2)) << 3;
  if (slot.lower + recordBytes > slot.lowerLimit || slot.upper + recordBytes > slot.upperLimit) return false;
  const scratch = at(front, stride, 0, size + 3);

  label(slot, shape, delays);
  if (symmetric) clearLower(front, stride, size);
  else clearSquare(front, stride, size);
  addEntries(slot, shape, delays, front, stride, symmetric);
  for (let child = children, delayedPlace = shape.pivots; child < slot.blocks; child += BLOCK_ENTRY) {
    const block = changetype<Block>(child);
    const rows = block.delays + block.shape.boundary;
    for (let k = 0; k < block.delays; k++) store<i32>(word(slot.places, k), delayedPlace++);
    findPlaces(word(slot.places, block.delays), block.shape, shape, fullySummed);
    if (symmetric) addLower(front, stride, block.address, rows, slot.places, 0, rows);
    else addSquare(front, stride, block.address, rows, slot.places, 0, rows);
  }

  const rows = slot.rowLabels;
  const columns = slot.columnLabels;
  const pivots = symmetric
    ? cholesky(front, stride, size, fullySummed, scratch)
    : eliminateLu(front, stride, size, fullySummed, threshold, rows, columns, scratch, 0, fullySummed, size);
  if (pivots < 0 || (pivots < size && fullySummed === size)) return false;
  if (!symmetric && !notePivots(slot, front, stride, pivots, fullySummed, noise)) return false;
  if (pivots > 0) slot.lower = writeRecord(slot.lower, front, 8, stride, size, pivots, rows, !symmetric);
  if (pivots > 0 && !symmetric) slot.upper = writeRecord(slot.upper, front, stride, 8, size, pivots, columns, false);

  const left = changetype<Block>(children);
  const corner = at(front, stride, pivots, pivots);
  if (shape.children === 0) left.address = slot.stack;
  left.delays = fullySummed - pivots;
  left.shape = shape;
  slot.blocks = children + BLOCK_ENTRY;
  slot.stack = symmetric
    ? stackLower(left.address, corner, stride, size - pivots)
    : stackSquare(left.address, corner, stride, size - pivots);
  return true;
}

/** Gives up at a bad pivot, or when delays outgrow the slot. What stays on its stack are the blocks of its roots. */
export function eliminateBranch(
  part: u32,
  _thread: u32,
  slots: usize,
  slotBytes: usize,
  symmetric: bool,
  threshold: f64,
  noise: f64,
): void {
  const slot = changetype<Slot>(slots + usize(part) * slotBytes);
  while (slot.shapes < slot.shapesEnd) if (!eliminateFront(slot, symmetric, threshold, noise)) return;
  slot.isDone = 1;
}
