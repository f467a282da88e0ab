// A matrix L + D + U is stored by the rows of L, and U by its columns on the same pattern. So one pass over half the
// pattern reads L x and adds up U x. Rows hold pairs of entries, and columns are offsets in bytes.
import { laneSum } from '../tile';
import { integerAt } from './access';

function pairAt(vector: usize, first: usize, second: usize): v128 {
  return v128.load64_lane(vector + second, v128.load64_zero(vector + first), 1);
}

function addPair(vector: usize, first: usize, second: usize, pair: v128): void {
  const sum = f64x2.add(pairAt(vector, first, second), pair);
  v128.store64_lane(vector + first, sum, 0);
  v128.store64_lane(vector + second, sum, 1);
}

function rowTimes(from: usize, to: usize, columns: usize, values: usize, x: usize): f64 {
  let sum = f64x2.splat(0);
  for (let k = from; k < to; k += 8) {
    const pair = pairAt(x, load<u32>(columns + k), load<u32>(columns + k, 4));
    sum = f64x2.add(sum, f64x2.mul(v128.load(values + (k << 1)), pair));
  }
  return laneSum(sum);
}

function addColumn(from: usize, to: usize, columns: usize, values: usize, factor: f64, sums: usize): void {
  const factors = f64x2.splat(factor);
  for (let k = from; k < to; k += 8) {
    const pair = f64x2.mul(v128.load(values + (k << 1)), factors);
    addPair(sums, load<u32>(columns + k), load<u32>(columns + k, 4), pair);
  }
}

/** Gauss-Seidel, given `sums` = U x. It leaves them so, or with `ofChange` as U times the change: A x − b. */
export function sweepForward(
  part: u32,
  _thread: u32,
  bounds: usize,
  starts: usize,
  columns: usize,
  diagonal: usize,
  lower: usize,
  upper: usize,
  x: usize,
  sums: usize,
  b: usize,
  ofChange: bool,
): void {
  for (let row = integerAt(bounds, part), end = integerAt(bounds, part + 1); row < end; row++) {
    const at = row << 3;
    const from = integerAt(starts, row) << 2;
    const to = integerAt(starts, row + 1) << 2;
    const inverse = 1 / load<f64>(diagonal + at);
    const value =
      (load<f64>(b + at) - load<f64>(sums + at) - inline.always(rowTimes(from, to, columns, lower, x))) * inverse;
    const spread = ofChange ? value - load<f64>(x + at) : value;
    store<f64>(x + at, value);
    inline.always(addColumn(from, to, columns, upper, spread, sums));
    store<f64>(sums + at, 0);
  }
}

/** Gauss-Seidel from the last row, given `sums` = 0. It leaves them so, or with `keepsSums` as U x. */
export function sweepBackward(
  part: u32,
  _thread: u32,
  bounds: usize,
  starts: usize,
  columns: usize,
  diagonal: usize,
  lower: usize,
  upper: usize,
  x: usize,
  sums: usize,
  b: usize,
  keepsSums: bool,
): void {
  for (let row = integerAt(bounds, part + 1), first = integerAt(bounds, part); row-- > first;) {
    const at = row << 3;
    const from = integerAt(starts, row) << 2;
    const to = integerAt(starts, row + 1) << 2;
    const inverse = 1 / load<f64>(diagonal + at);
    const value =
      (load<f64>(b + at) - inline.always(rowTimes(from, to, columns, lower, x)) - load<f64>(sums + at)) * inverse;
    store<f64>(x + at, value);
    inline.always(addColumn(from, to, columns, upper, value, sums));
    if (!keepsSums) store<f64>(sums + at, 0);
  }
}

/** Writes A x over `product`, and the part's share of xᵀ A x for a symmetric matrix into `energies`. */
export function multiply(
  part: u32,
  _thread: u32,
  bounds: usize,
  starts: usize,
  columns: usize,
  diagonal: usize,
  lower: usize,
  upper: usize,
  x: usize,
  product: usize,
  energies: usize,
): void {
  let energy: f64 = 0;
  for (let row = integerAt(bounds, part), end = integerAt(bounds, part + 1); row < end; row++) {
    const at = row << 3;
    const value = load<f64>(x + at);
    const factors = f64x2.splat(value);
    let sum = f64x2.splat(0);
    for (let k = integerAt(starts, row) << 2, to = integerAt(starts, row + 1) << 2; k < to; k += 8) {
      const first = load<u32>(columns + k);
      const second = load<u32>(columns + k, 4);
      sum = f64x2.add(sum, f64x2.mul(v128.load(lower + (k << 1)), pairAt(x, first, second)));
      addPair(product, first, second, f64x2.mul(v128.load(upper + (k << 1)), factors));
    }
    const before = laneSum(sum);
    const own = before + load<f64>(diagonal + at) * value;
    store<f64>(product + at, own);
    energy += value * (own + before);
  }
  store<f64>(energies + (part << 3), energy);
}
