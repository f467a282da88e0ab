// With H = L + D/2 and K = Uᵀ + D/2, which share a pattern, R A P is R H P plus the transpose of R K P.
import { integerAt, partStart } from './access';

// A sparse sum holds pairs of numbers, one for H and one for K. `slots` tells where in its `list` a column stands. That
// is believed only if the list agrees, so it never needs clearing. An item is the pair, then the column's byte offset.
const ITEM: usize = 32;

function addTo(slots: usize, list: usize, used: usize, column: u32, pair: v128): usize {
  const slot = usize(load<u32>(slots + (column >> 1))) & ~(ITEM - 1);
  if (slot < used && load<u32>(list + slot, 16) == column) {
    v128.store(list + slot, f64x2.add(v128.load(list + slot), pair));
    return used;
  }
  store<u32>(slots + (column >> 1), u32(used));
  v128.store(list + used, pair);
  store<u32>(list + used, column, 16);
  return used + ITEM;
}

/**
 * Rows of R H P and R K P, each at a place that it takes from the counter `taken`, and notes in `spans`. A count above
 * `room` means that the result is void. Each thread has `scratchBytes`: two lists of `listBytes`, and then the slots.
 */
export function project(
  part: u32,
  thread: u32,
  parts: u32,
  coarseSize: u32,
  room: u32,
  listBytes: usize,
  scratchBytes: usize,
  scratch: usize,
  starts: usize,
  columns: usize,
  diagonal: usize,
  lower: usize,
  upper: usize,
  restrictionStarts: usize,
  restriction: usize,
  prolongationStarts: usize,
  prolongation: usize,
  taken: usize,
  spans: usize,
  coarseColumns: usize,
  coarseLower: usize,
  coarseUpper: usize,
): void {
  const fine = scratch + usize(thread) * scratchBytes;
  const coarse = fine + listBytes;
  const coarseSlots = coarse + listBytes;
  const fineSlots = coarseSlots + (usize(coarseSize) << 2);
  const end = partStart(part + 1, parts, coarseSize);
  for (let row = partStart(part, parts, coarseSize); row < end && atomic.load<u32>(taken) <= room; row++) {
    let fineUsed: usize = 0;
    for (let r = integerAt(restrictionStarts, row), last = integerAt(restrictionStarts, row + 1); r < last; r++) {
      const own = load<u32>(restriction + (r << 3));
      const weight = f64x2.splat(load<f32>(restriction + (r << 3), 4));
      const from = integerAt(starts, own >> 3);
      const to = integerAt(starts, (own >> 3) + 1);
      if (fineUsed + ITEM * (to - from + 1) > listBytes) return atomic.store<u32>(taken, room + 1);
      fineUsed = inline.always(
        addTo(fineSlots, fine, fineUsed, own, f64x2.mul(weight, f64x2.splat(0.5 * load<f64>(diagonal + own)))),
      );
      for (let k = from; k < to; k++) {
        const pair = v128.load64_lane(upper + (k << 3), v128.load64_zero(lower + (k << 3)), 1);
        fineUsed = inline.always(
          addTo(fineSlots, fine, fineUsed, load<u32>(columns + (k << 2)), f64x2.mul(weight, pair)),
        );
      }
    }
    let used: usize = 0;
    for (let item = fine; item < fine + fineUsed; item += ITEM) {
      const pair = v128.load(item);
      const from = integerAt(prolongationStarts, load<u32>(item, 16) >> 3);
      const to = integerAt(prolongationStarts, (load<u32>(item, 16) >> 3) + 1);
      if (used + ITEM * (to - from) > listBytes) return atomic.store<u32>(taken, room + 1);
      for (let entry = prolongation + (from << 3); entry < prolongation + (to << 3); entry += 8)
        used = inline.always(
          addTo(coarseSlots, coarse, used, load<u32>(entry), f64x2.mul(pair, f64x2.splat(load<f32>(entry, 4)))),
        );
    }
    const count = u32(used / ITEM);
    let place = atomic.add<u32>(taken, count);
    if (place + count > room) return;
    store<u32>(spans + (row << 3), place);
    store<u32>(spans + (row << 3), place + count, 4);
    for (let item = coarse; item < coarse + used; item += ITEM, place++) {
      store<u32>(coarseColumns + (usize(place) << 2), load<u32>(item, 16) >> 3);
      store<f64>(coarseLower + (usize(place) << 3), load<f64>(item));
      store<f64>(coarseUpper + (usize(place) << 3), load<f64>(item, 8));
    }
  }
}
