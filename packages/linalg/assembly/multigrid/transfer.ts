// An entry of a transfer is its column, as an offset in bytes, followed by its weight in single precision.
import { integerAt, partStart } from './access';

function rowTimes(row: usize, starts: usize, entries: usize, x: usize): f64 {
  let sum: f64 = 0;
  const end = entries + (integerAt(starts, row + 1) << 3);
  for (let entry = entries + (integerAt(starts, row) << 3); entry < end; entry += 8)
    sum += f64(load<f32>(entry, 4)) * load<f64>(x + load<u32>(entry));
  return sum;
}

/** The coarse load from A x − b. */
export function restrict(
  part: u32,
  _thread: u32,
  parts: u32,
  size: u32,
  starts: usize,
  entries: usize,
  defect: usize,
  coarse: usize,
): void {
  for (let row = partStart(part, parts, size), end = partStart(part + 1, parts, size); row < end; row++)
    store<f64>(coarse + (row << 3), -inline.always(rowTimes(row, starts, entries, defect)));
}

/** Adds the coarse correction to x, and clears the `sums` for a backward sweep. */
export function prolong(
  part: u32,
  _thread: u32,
  parts: u32,
  size: u32,
  starts: usize,
  entries: usize,
  coarse: usize,
  x: usize,
  sums: usize,
): void {
  for (let row = partStart(part, parts, size), end = partStart(part + 1, parts, size); row < end; row++) {
    const at = row << 3;
    store<f64>(x + at, load<f64>(x + at) + inline.always(rowTimes(row, starts, entries, coarse)));
    store<f64>(sums + at, 0);
  }
}

/** Writes the transpose of a transfer. Its starts need room for two more than its rows. */
export function transpose(size: u32, coarseSize: u32, starts: usize, entries: usize, next: usize, moved: usize): void {
  memory.fill(next, 0, usize(coarseSize + 2) << 2);
  for (let entry = entries, end = entries + (integerAt(starts, size) << 3); entry < end; entry += 8) {
    const count = next + 8 + (load<u32>(entry) >> 1);
    store<u32>(count, load<u32>(count) + 1);
  }
  for (let at = next + 8, end = at + (usize(coarseSize) << 2); at < end; at += 4)
    store<u32>(at, load<u32>(at) + load<u32>(at - 4));
  for (let row: u32 = 0, entry = entries; row < size; row++) {
    for (const end = entries + (integerAt(starts, row + 1) << 3); entry < end; entry += 8) {
      const cursor = next + 4 + (load<u32>(entry) >> 1);
      const place = load<u32>(cursor);
      store<u32>(cursor, place + 1);
      store<u32>(moved + (usize(place) << 3), row << 3);
      store<f32>(moved + (usize(place) << 3), load<f32>(entry, 4), 4);
    }
  }
}
