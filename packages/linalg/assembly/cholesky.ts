// A Cholesky front is a lower triangle, padded with zeros to whole 4 × 4 tiles.
import { at, cachedRows, clear, lessProduct, subtractStrip } from './tile';

export function clearLower(front: usize, stride: usize, size: i32): void {
  const padded = (size + 3) & ~3;
  for (let column = 0; column < padded; column++) {
    clear(at(front, stride, column & ~3, column), at(front, stride, padded, column));
  }
}

function eliminateDiagonalTile(tile: usize, stride: usize, pivots: i32): bool {
  for (let k = 0; k < pivots; k++) {
    const pivot = load<f64>(at(tile, stride, k, k));
    if (!(pivot > 0)) return false;
    const inverse = 1 / sqrt(pivot);
    for (let i = k; i < 4; i++) store<f64>(at(tile, stride, i, k), load<f64>(at(tile, stride, i, k)) * inverse);
    for (let j = k + 1; j < 4; j++) {
      const factor = load<f64>(at(tile, stride, j, k));
      for (let i = j; i < 4; i++) {
        const entry = at(tile, stride, i, j);
        store<f64>(entry, load<f64>(entry) - factor * load<f64>(at(tile, stride, i, k)));
      }
    }
  }
  return true;
}

/** Applies the diagonal tile's pivots to the rows `from` to `to` below it, and packs them for the updates to come. */
function eliminateBelow(
  tile: usize,
  stride: usize,
  pivots: i32,
  from: i32,
  to: i32,
  packed: usize,
  tileStride: usize,
): void {
  // Columns that are not pivots act as columns of the identity.
  const inverse0 = f64x2.splat(1 / load<f64>(tile));
  const inverse1 = f64x2.splat(pivots > 1 ? 1 / load<f64>(tile + stride, 8) : 1);
  const inverse2 = f64x2.splat(pivots > 2 ? 1 / load<f64>(tile + 2 * stride, 16) : 1);
  const inverse3 = f64x2.splat(pivots > 3 ? 1 / load<f64>(tile + 3 * stride, 24) : 1);
  const l10 = v128.load64_splat(tile, 8);
  const l20 = v128.load64_splat(tile, 16);
  const l30 = v128.load64_splat(tile, 24);
  const l21 = f64x2.splat(pivots > 1 ? load<f64>(tile + stride, 16) : 0);
  const l31 = f64x2.splat(pivots > 1 ? load<f64>(tile + stride, 24) : 0);
  const l32 = f64x2.splat(pivots > 2 ? load<f64>(tile + 2 * stride, 24) : 0);
  for (let row = from; row < to; row += 2) {
    const entry = tile + (usize(row) << 3);
    const x0 = f64x2.mul(v128.load(entry), inverse0);
    const x1 = f64x2.mul(lessProduct(v128.load(entry + stride), x0, l10), inverse1);
    const x2 = f64x2.mul(lessProduct(lessProduct(v128.load(entry + 2 * stride), x0, l20), x1, l21), inverse2);
    const partial = lessProduct(lessProduct(v128.load(entry + 3 * stride), x0, l30), x1, l31);
    const x3 = f64x2.mul(lessProduct(partial, x2, l32), inverse3);
    v128.store(entry, x0);
    v128.store(entry + stride, x1);
    v128.store(entry + 2 * stride, x2);
    v128.store(entry + 3 * stride, x3);
    const target = packed + usize(row >> 2) * tileStride + (usize(row & 2) << 3);
    v128.store(target, x0);
    v128.store(target, x1, 32);
    v128.store(target, x2, 64);
    v128.store(target, x3, 96);
  }
}

function tileStrideFor(depth: i32): usize {
  return usize(((depth + 3) & ~3) + 2) << 5;
}

/** Computes the rows `top` to `bottom` of a block's `depth` columns, left-looking. The rows above must be done. */
function eliminateRows(block: usize, stride: usize, depth: i32, top: i32, bottom: i32, scratch: usize): bool {
  const tileStride = tileStrideFor(depth);
  for (let k = 0; k < min(depth, bottom); k += 4) {
    const tile = at(block, stride, k, k);
    const pivots = min(4, depth - k);
    const packed = scratch + usize(k >> 2) * tileStride;
    const row = max(top, k);
    const tiles = scratch + usize(row >> 2) * tileStride;
    if (k > 0) subtractStrip(at(block, stride, row, k), stride, bottom - row, tiles, tileStride, packed, k);
    if (row === k && !eliminateDiagonalTile(tile, stride, pivots)) return false;
    eliminateBelow(tile, stride, pivots, max(4, top - k), bottom - k, packed + (usize(k) << 5), tileStride);
  }
  return true;
}

/** Subtracts the block's pivots from the rows `top` to `bottom` of the columns behind it. */
function updateRows(block: usize, stride: usize, depth: i32, top: i32, bottom: i32, scratch: usize): void {
  const tileStride = tileStrideFor(depth);
  for (let column = (depth + 3) & ~3; column < bottom; column += 4) {
    const row = max(top, column);
    const tiles = scratch + usize(row >> 2) * tileStride;
    const packedB = scratch + usize(column >> 2) * tileStride;
    subtractStrip(at(block, stride, row, column), stride, bottom - row, tiles, tileStride, packedB, depth);
  }
}

/** Eliminates the first `depth` columns, at most a BLOCK, of a triangle of `rows`. False at a pivot that is not positive. */
export function eliminateBlock(block: usize, stride: usize, rows: i32, depth: i32, scratch: usize): bool {
  for (let top = 0; top < rows; top += cachedRows(depth)) {
    const bottom = min(rows, top + cachedRows(depth));
    if (!eliminateRows(block, stride, depth, top, bottom, scratch)) return false;
    updateRows(block, stride, depth, top, bottom, scratch);
  }
  return true;
}

// The same for the rows from `done` on, in bands that threads share: first all panels, then all updates, longest first.

export function bandPanel(
  band: i32,
  _thread: i32,
  block: usize,
  stride: usize,
  rows: i32,
  depth: i32,
  scratch: usize,
  done: i32,
  height: i32,
): void {
  eliminateRows(block, stride, depth, done + band * height, min(rows, done + (band + 1) * height), scratch);
}

export function bandUpdate(
  band: i32,
  _thread: i32,
  block: usize,
  stride: usize,
  rows: i32,
  depth: i32,
  scratch: usize,
  done: i32,
  height: i32,
): void {
  updateRows(block, stride, depth, max(done, rows - (band + 1) * height), rows - band * height, scratch);
}
