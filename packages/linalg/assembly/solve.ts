// Triangular solves over a page of records (see record.ts). Each record serves all vectors while it is in cache.
import { laneSum, lessProduct } from './tile';

/** Copies the record's unknowns next to each other, pads them to whole pairs and returns their end. */
function gather(record: usize, vector: usize, local: usize): usize {
  const rows = load<i32>(record, 4);
  const end = local + (usize(rows & ~1) << 3);
  for (; local < end; local += 16, record += 8) {
    const first = load<f64>(vector + (usize(load<i32>(record, 8)) << 3));
    v128.store(local, f64x2(first, load<f64>(vector + (usize(load<i32>(record, 12)) << 3))));
  }
  if (!(rows & 1)) return end;
  v128.store(end, f64x2(load<f64>(vector + (usize(load<i32>(record, 8)) << 3)), 0));
  return end + 16;
}

function scatter(record: usize, vector: usize, local: usize, count: i32): void {
  for (const end = local + (usize(count) << 3); local < end; local += 8, record += 4) {
    store<f64>(vector + (usize(load<i32>(record, 8)) << 3), load<f64>(local));
  }
}

/** Returns the record's end. */
function forwardRecord(record: usize, vector: usize, local: usize): usize {
  const columns = load<i32>(record);
  const end = gather(record, vector, local);
  let l = record + 8 + ((end - local) >> 1);
  let x = local;
  for (const groupsEnd = local + (usize(columns & ~3) << 3); x < groupsEnd; x += 32) {
    const x0 = load<f64>(x) * load<f64>(l);
    const x1 = (load<f64>(x, 8) - load<f64>(l, 8) * x0) * load<f64>(l, 16);
    const x2 = (load<f64>(x, 16) - load<f64>(l, 24) * x0 - load<f64>(l, 32) * x1) * load<f64>(l, 40);
    const x3 =
      (load<f64>(x, 24) - load<f64>(l, 48) * x0 - load<f64>(l, 56) * x1 - load<f64>(l, 64) * x2) * load<f64>(l, 72);
    v128.store(x, f64x2(x0, x1));
    v128.store(x, f64x2(x2, x3), 16);
    l += 80;
    const both0 = f64x2.splat(x0);
    const both1 = f64x2.splat(x1);
    const both2 = f64x2.splat(x2);
    const both3 = f64x2.splat(x3);
    for (let y = x + 32; y < end; y += 16, l += 64) {
      const partial = lessProduct(lessProduct(v128.load(y), v128.load(l), both0), v128.load(l, 16), both1);
      v128.store(y, lessProduct(lessProduct(partial, v128.load(l, 32), both2), v128.load(l, 48), both3));
    }
  }
  for (const singlesEnd = local + (usize(columns) << 3); x < singlesEnd; x += 8) {
    const value = load<f64>(x) * load<f64>(l);
    const both = f64x2.splat(value);
    l += 8;
    for (let y = (x + 8) & ~15; y < end; y += 16, l += 16) v128.store(y, lessProduct(v128.load(y), v128.load(l), both));
    store<f64>(x, value);
  }
  scatter(record, vector, local, load<i32>(record, 4));
  return l + 8;
}

function backwardRecord(record: usize, trailer: usize, vector: usize, local: usize): void {
  const columns = load<i32>(record);
  const end = gather(record, vector, local);
  const zero = f64x2.splat(0);
  let l = trailer;
  let x = local + (usize(columns) << 3);
  for (const groupsEnd = local + (usize(columns & ~3) << 3); x > groupsEnd;) {
    let sum = zero;
    for (let y = end; y > (x & ~15);) {
      y -= 16;
      l -= 16;
      sum = lessProduct(sum, v128.load(l), v128.load(y));
    }
    x -= 8;
    l -= 8;
    store<f64>(x, (load<f64>(x) + laneSum(sum)) * load<f64>(l));
  }
  while (x > local) {
    let sum0 = zero;
    let sum1 = zero;
    let sum2 = zero;
    let sum3 = zero;
    for (let y = end; y > x;) {
      y -= 16;
      l -= 64;
      const known = v128.load(y);
      sum3 = lessProduct(sum3, v128.load(l, 48), known);
      sum2 = lessProduct(sum2, v128.load(l, 32), known);
      sum1 = lessProduct(sum1, v128.load(l, 16), known);
      sum0 = lessProduct(sum0, v128.load(l), known);
    }
    x -= 32;
    l -= 80;
    const x3 = (load<f64>(x, 24) + laneSum(sum3)) * load<f64>(l, 72);
    const x2 = (load<f64>(x, 16) + laneSum(sum2) - load<f64>(l, 64) * x3) * load<f64>(l, 40);
    const x1 = (load<f64>(x, 8) + laneSum(sum1) - load<f64>(l, 56) * x3 - load<f64>(l, 32) * x2) * load<f64>(l, 16);
    const rest = load<f64>(x) + laneSum(sum0) - load<f64>(l, 48) * x3 - load<f64>(l, 24) * x2 - load<f64>(l, 8) * x1;
    v128.store(x, f64x2(rest * load<f64>(l), x1));
    v128.store(x, f64x2(x2, x3), 16);
  }
  scatter(record, vector, local, columns);
}

/** Solves L y = x in place for `count` vectors, `stride` bytes apart. `local` is scratch, aligned to 16 bytes. */
export function solveForward(page: usize, end: usize, vectors: usize, stride: usize, count: i32, local: usize): void {
  while (page < end) {
    const record = page;
    for (let i = 0; i < count; i++) page = forwardRecord(record, vectors + usize(i) * stride, local);
  }
}

/** Solves Lᵀ y = x likewise. */
export function solveBackward(page: usize, end: usize, vectors: usize, stride: usize, count: i32, local: usize): void {
  while (end > page) {
    const trailer = end - 8;
    end -= usize(load<i32>(trailer));
    for (let i = 0; i < count; i++) backwardRecord(end, trailer, vectors + usize(i) * stride, local);
  }
}
