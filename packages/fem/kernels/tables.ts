// Products of registers with tables, which are the same for all cells.
import { ROW_BYTES } from '../src/tape/format';

function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

export function scale(out: usize, end: usize, a: usize, aStep: usize, table: usize, step: usize, adds: bool): void {
  const zero = f64x2.splat(0);
  for (; out < end; out += ROW_BYTES, a += aStep, table += step) {
    const factor = v128.load64_splat(table);
    v128.store(out, plusProduct(adds ? v128.load(out) : zero, v128.load(a), factor));
    v128.store(out, plusProduct(adds ? v128.load(out, 16) : zero, v128.load(a, 16), factor), 16);
    v128.store(out, plusProduct(adds ? v128.load(out, 32) : zero, v128.load(a, 32), factor), 32);
    v128.store(out, plusProduct(adds ? v128.load(out, 48) : zero, v128.load(a, 48), factor), 48);
  }
}

/** Two rows at a time, whose sixteen sums stay in the processor's registers. */
export function product(out: usize, end: usize, a: usize, aStep: usize, table: usize, depth: usize, adds: bool): void {
  const zero = f64x2.splat(0);
  for (; out < end; out += 2 * ROW_BYTES) {
    let upper0 = adds ? v128.load(out) : zero;
    let upper1 = adds ? v128.load(out, 16) : zero;
    let upper2 = adds ? v128.load(out, 32) : zero;
    let upper3 = adds ? v128.load(out, 48) : zero;
    let lower0 = adds ? v128.load(out, 64) : zero;
    let lower1 = adds ? v128.load(out, 80) : zero;
    let lower2 = adds ? v128.load(out, 96) : zero;
    let lower3 = adds ? v128.load(out, 112) : zero;
    const pairEnd = table + (depth << 4);
    let row = a;
    do {
      const upper = v128.load64_splat(table);
      const lower = v128.load64_splat(table, 8);
      let lanes = v128.load(row);
      upper0 = plusProduct(upper0, lanes, upper);
      lower0 = plusProduct(lower0, lanes, lower);
      lanes = v128.load(row, 16);
      upper1 = plusProduct(upper1, lanes, upper);
      lower1 = plusProduct(lower1, lanes, lower);
      lanes = v128.load(row, 32);
      upper2 = plusProduct(upper2, lanes, upper);
      lower2 = plusProduct(lower2, lanes, lower);
      lanes = v128.load(row, 48);
      upper3 = plusProduct(upper3, lanes, upper);
      lower3 = plusProduct(lower3, lanes, lower);
      row += aStep;
      table += 16;
    } while (table < pairEnd);
    v128.store(out, upper0);
    v128.store(out, upper1, 16);
    v128.store(out, upper2, 32);
    v128.store(out, upper3, 48);
    v128.store(out, lower0, 64);
    v128.store(out, lower1, 80);
    v128.store(out, lower2, 96);
    v128.store(out, lower3, 112);
  }
}
