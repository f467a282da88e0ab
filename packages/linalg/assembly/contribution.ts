// Contribution blocks wait on the stack without padding: whole columns for LU, their lower parts for Cholesky.

/** Copies upwards in pairs, so the target may overlap from below; may write one number too many. */
function copyColumn(target: usize, source: usize, count: i32): usize {
  const end = target + (usize(count) << 3);
  for (; target < end; target += 16, source += 16) v128.store(target, v128.load(source));
  return end;
}

export function stackLower(target: usize, block: usize, stride: usize, size: i32): usize {
  for (let rows = size; rows > 0; rows--, block += stride + 8) target = copyColumn(target, block, rows);
  return target;
}

export function stackSquare(target: usize, block: usize, stride: usize, size: i32): usize {
  for (let column = 0; column < size; column++, block += stride) target = copyColumn(target, block, size);
  return target;
}

function addColumn(column: usize, source: usize, place: usize, end: usize): usize {
  for (; place + 4 < end; place += 8, source += 16) {
    const first = column + (usize(load<i32>(place)) << 3);
    const second = column + (usize(load<i32>(place, 4)) << 3);
    store<f64>(first, load<f64>(first) + load<f64>(source));
    store<f64>(second, load<f64>(second) + load<f64>(source, 8));
  }
  if (place === end) return source;
  const last = column + (usize(load<i32>(place)) << 3);
  store<f64>(last, load<f64>(last) + load<f64>(source));
  return source + 8;
}

/** Extend-add: row and column i of the block go to `places[i]`, which ascend. `block` holds the columns `from` to `to`. */
export function addLower(
  front: usize,
  stride: usize,
  block: usize,
  size: i32,
  places: usize,
  from: i32,
  to: i32,
): void {
  const end = places + (usize(size) << 2);
  for (let place = places + (usize(from) << 2); from < to; from++, place += 4) {
    block = addColumn(front + usize(load<i32>(place)) * stride, block, place, end);
  }
}

export function addSquare(
  front: usize,
  stride: usize,
  block: usize,
  size: i32,
  places: usize,
  from: i32,
  to: i32,
): void {
  const end = places + (usize(size) << 2);
  for (let place = places + (usize(from) << 2); from < to; from++, place += 4) {
    block = addColumn(front + usize(load<i32>(place)) * stride, block, places, end);
  }
}
