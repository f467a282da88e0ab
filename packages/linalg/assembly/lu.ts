// An LU front is a square with at least three rows of zeros below it and room for three columns after it.
import { at, BLOCK, cachedRows, clear, lessProduct, subtractStrip } from './tile';

/** Entries of an equilibrated matrix below this count as zero, so that no pivot overflows its inverse. */
const NEGLIGIBLE: f64 = 1e-150;

// The front being eliminated.
let front: usize = 0;
let stride: usize = 0;
let size: i32 = 0;
let candidates: i32 = 0;
let threshold: f64 = 0;
let rowLabels: usize = 0;
let columnLabels: usize = 0;
let scratch: usize = 0;

export function clearSquare(square: usize, squareStride: usize, columns: i32): void {
  clear(square, at(square, squareStride, 0, columns + 3));
}

function swapLabels(labels: usize, i: i32, j: i32): void {
  const label = load<i32>(labels + (usize(i) << 2));
  store<i32>(labels + (usize(i) << 2), load<i32>(labels + (usize(j) << 2)));
  store<i32>(labels + (usize(j) << 2), label);
}

function swapLines(first: usize, second: usize, step: usize): void {
  for (let i = 0; i < size; i++, first += step, second += step) {
    const value = load<f64>(first);
    store<f64>(first, load<f64>(second));
    store<f64>(second, value);
  }
}

/** The fully summed row, from `k` on, that passes the threshold test in this column; −1 if there is none. */
function pivotRow(k: i32, column: i32): i32 {
  const entries = at(front, stride, 0, column);
  let best = k;
  // Row k counts double: that saves most swaps and costs little stability.
  let pivot = abs(load<f64>(entries + (usize(k) << 3)));
  let toBeat = 2 * pivot;
  for (let row = k + 1; row < candidates; row++) {
    const magnitude = abs(load<f64>(entries + (usize(row) << 3)));
    if (magnitude > toBeat) {
      best = row;
      pivot = toBeat = magnitude;
    }
  }
  let largest = f64x2.splat(0);
  for (let row = candidates; row < size; row += 2) {
    largest = f64x2.pmax(largest, f64x2.abs(v128.load(entries + (usize(row) << 3))));
  }
  const bound = threshold * max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
  return pivot > NEGLIGIBLE && pivot >= bound ? best : -1;
}

function eliminateUnblocked(k: i32, end: i32): i32 {
  for (let column = k; column < end; column++) {
    const row = pivotRow(k, column);
    if (row < 0) continue;
    if (column !== k) {
      swapLines(at(front, stride, 0, k), at(front, stride, 0, column), 8);
      swapLabels(columnLabels, k, column);
    }
    if (row !== k) {
      swapLines(at(front, stride, k, 0), at(front, stride, row, 0), stride);
      swapLabels(rowLabels, k, row);
    }
    const below = at(front, stride, k + 1, k);
    const bottom = at(front, stride, size, k);
    const inverse = f64x2.splat(1 / load<f64>(below - 8));
    for (let l = below; l < bottom; l += 16) v128.store(l, f64x2.mul(v128.load(l), inverse));
    for (let j = k + 1; j < end; j++) {
      let target = at(front, stride, k + 1, j);
      const factor = v128.load64_splat(target - 8);
      for (let l = below; l < bottom; l += 16, target += 16) {
        v128.store(target, lessProduct(v128.load(target), v128.load(l), factor));
      }
    }
    k++;
  }
  return k;
}

function packTiles(corner: usize, rows: i32, depth: i32, tiles: usize, tileStride: usize): void {
  for (let k = 0; k < depth; k++) {
    let source = at(corner, stride, 0, k);
    let target = tiles + (usize(k) << 5);
    for (let row = 0; row < rows; row += 4, source += 32, target += tileStride) {
      v128.store(target, v128.load(source));
      v128.store(target, v128.load(source, 16), 16);
    }
  }
}

/** Packs up to four columns, transposed, and pads them with zeros to whole tiles. */
function packStrip(strip: usize, depth: i32, columns: i32, packed: usize, tileStride: usize): void {
  clear(packed + (columns < 4 ? 0 : usize(depth) << 5), packed + tileStride);
  for (let j = 0; j < columns; j++, strip += stride, packed += 8) {
    for (let k = 0; k < depth; k++) store<f64>(packed + (usize(k) << 5), load<f64>(strip + (usize(k) << 3)));
  }
}

function unpackStrip(strip: usize, depth: i32, columns: i32, packed: usize): void {
  for (let j = 0; j < columns; j++, strip += stride, packed += 8) {
    for (let k = 1; k < depth; k++) store<f64>(strip + (usize(k) << 3), load<f64>(packed + (usize(k) << 5)));
  }
}

/** Turns a packed strip into rows of U, by solving with the packed unit triangle of L. */
function solveStrip(packed: usize, depth: i32, triangle: usize, tileStride: usize): void {
  for (let k = 0; k < depth; k += 4, triangle += tileStride) {
    const tile = packed + (usize(k) << 5);
    const l = triangle + (usize(k) << 5);
    if (k > 0) subtractStrip(tile, 32, 4, packed, 0, triangle, k);
    for (let u = tile; u < tile + 32; u += 16) {
      const u0 = v128.load(u);
      const u1 = lessProduct(v128.load(u, 32), u0, v128.load64_splat(l, 8));
      const u2 = lessProduct(lessProduct(v128.load(u, 64), u0, v128.load64_splat(l, 16)), u1, v128.load64_splat(l, 48));
      const u3 = lessProduct(lessProduct(v128.load(u, 96), u0, v128.load64_splat(l, 24)), u1, v128.load64_splat(l, 56));
      v128.store(u, u1, 32);
      v128.store(u, u2, 64);
      v128.store(u, lessProduct(u3, u2, v128.load64_splat(l, 88)), 96);
    }
  }
}

/** Applies the `depth` pivots from `first` on to the columns `from` to `to`. */
function update(first: i32, depth: i32, from: i32, to: i32): void {
  const tileStride = usize((depth + 3) & ~3) << 5;
  const packedL = scratch + usize((to - from + 3) >> 2) * tileStride;
  packTiles(at(front, stride, first, first), depth, depth, packedL, tileStride);
  for (let column = from, packedU = scratch; column < to; column += 4, packedU += tileStride) {
    const strip = at(front, stride, first, column);
    packStrip(strip, depth, min(4, to - column), packedU, tileStride);
    solveStrip(packedU, depth, packedL, tileStride);
    unpackStrip(strip, depth, min(4, to - column), packedU);
  }
  for (let top = first + depth; top < size; top += cachedRows(depth)) {
    const rows = min(cachedRows(depth), size - top);
    packTiles(at(front, stride, top, first), rows, depth, packedL, tileStride);
    for (let column = from, packedU = scratch; column < to; column += 4, packedU += tileStride) {
      subtractStrip(at(front, stride, top, column), stride, rows, packedL, tileStride, packedU, depth);
    }
  }
}

/**
 * Seeks pivots in the columns `k` to `end`, `width` more at a time, and keeps those up to `last` updated.
 * Rejected columns stay just behind the pivots, so every later panel tries them again.
 */
function eliminatePanels(k: i32, end: i32, last: i32, width: i32): i32 {
  for (let reach = k; reach < end;) {
    reach = min(end, reach + width);
    const next = width > 4 ? eliminatePanels(k, reach, reach, width >> 2) : eliminateUnblocked(k, reach);
    if (reach < last) for (; k < next; k += BLOCK) update(k, min(BLOCK, next - k), reach, last);
    k = next;
  }
  return k;
}

/**
 * Eliminates as many of the columns `k` to `end` as threshold pivoting among the fully summed rows allows, and returns
 * the number of pivots so far. The columns up to `last` are updated.
 */
export function eliminateLu(
  square: usize,
  squareStride: usize,
  squareSize: i32,
  fullySummed: i32,
  pivotThreshold: f64,
  rows: usize,
  columns: usize,
  freeSpace: usize,
  k: i32,
  end: i32,
  last: i32,
): i32 {
  front = square;
  stride = squareStride;
  size = squareSize;
  candidates = fullySummed;
  threshold = pivotThreshold;
  rowLabels = rows;
  columnLabels = columns;
  scratch = freeSpace;
  return eliminatePanels(k, end, last, BLOCK >> 2);
}

/** Applies `depth` pivots, at most a BLOCK, to one band of the columns from `from` on. */
export function updateColumns(
  band: i32,
  thread: i32,
  square: usize,
  squareStride: usize,
  squareSize: i32,
  first: i32,
  depth: i32,
  from: i32,
  width: i32,
  freeSpace: usize,
  bytesPerThread: usize,
): void {
  front = square;
  stride = squareStride;
  size = squareSize;
  scratch = freeSpace + usize(thread) * bytesPerThread;
  update(first, depth, from + band * width, min(size, from + (band + 1) * width));
}
