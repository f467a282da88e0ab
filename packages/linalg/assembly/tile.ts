/** Pivots per block: the depth of the packed panels. A large front passes through the cache once for each block. */
export const BLOCK: i32 = 256;
/** Numbers of a packed panel that stay in the second-level cache while the columns pass by. */
const CACHED_NUMBERS: i32 = 32768;

export function cachedRows(depth: i32): i32 {
  return (CACHED_NUMBERS / max(depth, 64)) & ~3;
}

/** The room that the packed panels of a front need. */
export function scratchBytes(size: f64): f64 {
  return 8 * ((min(size, f64(BLOCK)) + 8) * (size + f64(BLOCK) + 8) + f64(2 * CACHED_NUMBERS));
}

export function at(base: usize, stride: usize, row: i32, column: i32): usize {
  return base + stride * usize(column) + (usize(row) << 3);
}

/** c − a·b in each lane. */
export function lessProduct(c: v128, a: v128, b: v128): v128 {
  return f64x2.sub(c, f64x2.mul(a, b));
}

export function laneSum(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

function subtractColumn(target: usize, upper: v128, lower: v128): void {
  v128.store(target, f64x2.sub(v128.load(target), upper));
  v128.store(target, f64x2.sub(v128.load(target, 16), lower), 16);
}

/**
 * Subtracts A·Bᵀ from a strip of four columns, one 4 × 4 tile at a time; `rows` is rounded up to whole tiles.
 * A tile of A, like B, is packed as `depth` (at least one) groups of four numbers.
 */
export function subtractStrip(
  strip: usize,
  stride: usize,
  rows: i32,
  tiles: usize,
  tileStride: usize,
  packedB: usize,
  depth: i32,
): void {
  const end = packedB + (usize(depth) << 5);
  for (; rows > 0; rows -= 4, strip += 32, tiles += tileStride) {
    let upper = v128.load(tiles);
    let lower = v128.load(tiles, 16);
    let factor = v128.load64_splat(packedB);
    let upper0 = f64x2.mul(upper, factor);
    let lower0 = f64x2.mul(lower, factor);
    factor = v128.load64_splat(packedB, 8);
    let upper1 = f64x2.mul(upper, factor);
    let lower1 = f64x2.mul(lower, factor);
    factor = v128.load64_splat(packedB, 16);
    let upper2 = f64x2.mul(upper, factor);
    let lower2 = f64x2.mul(lower, factor);
    factor = v128.load64_splat(packedB, 24);
    let upper3 = f64x2.mul(upper, factor);
    let lower3 = f64x2.mul(lower, factor);
    for (let a = tiles + 32, b = packedB + 32; b < end; a += 32, b += 32) {
      upper = v128.load(a);
      lower = v128.load(a, 16);
      factor = v128.load64_splat(b);
      upper0 = f64x2.add(upper0, f64x2.mul(upper, factor));
      lower0 = f64x2.add(lower0, f64x2.mul(lower, factor));
      factor = v128.load64_splat(b, 8);
      upper1 = f64x2.add(upper1, f64x2.mul(upper, factor));
      lower1 = f64x2.add(lower1, f64x2.mul(lower, factor));
      factor = v128.load64_splat(b, 16);
      upper2 = f64x2.add(upper2, f64x2.mul(upper, factor));
      lower2 = f64x2.add(lower2, f64x2.mul(lower, factor));
      factor = v128.load64_splat(b, 24);
      upper3 = f64x2.add(upper3, f64x2.mul(upper, factor));
      lower3 = f64x2.add(lower3, f64x2.mul(lower, factor));
    }
    subtractColumn(strip, upper0, lower0);
    subtractColumn(strip + stride, upper1, lower1);
    subtractColumn(strip + 2 * stride, upper2, lower2);
    subtractColumn(strip + 3 * stride, upper3, lower3);
  }
}

/** Zeroes a multiple of 32 bytes; `memory.fill` costs a call into the engine, too much for short columns. */
export function clear(from: usize, to: usize): void {
  const zero = f64x2.splat(0);
  for (; from < to; from += 32) {
    v128.store(from, zero);
    v128.store(from, zero, 16);
  }
}
