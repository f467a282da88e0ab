import { partStart } from './access';

/** x += step · direction and residual −= step · product. The product is cleared. */
export function advance(
  part: u32,
  _thread: u32,
  parts: u32,
  size: u32,
  step: f64,
  direction: usize,
  product: usize,
  x: usize,
  residual: usize,
): void {
  for (let at = partStart(part, parts, size) << 3, end = partStart(part + 1, parts, size) << 3; at < end; at += 8) {
    store<f64>(x + at, load<f64>(x + at) + step * load<f64>(direction + at));
    store<f64>(residual + at, load<f64>(residual + at) - step * load<f64>(product + at));
    store<f64>(product + at, 0);
  }
}

/** direction = correction + kept · direction. */
export function turn(
  part: u32,
  _thread: u32,
  parts: u32,
  size: u32,
  kept: f64,
  correction: usize,
  direction: usize,
): void {
  for (let at = partStart(part, parts, size) << 3, end = partStart(part + 1, parts, size) << 3; at < end; at += 8)
    store<f64>(direction + at, load<f64>(correction + at) + kept * load<f64>(direction + at));
}

function raise(largest: usize, value: f64): void {
  if (value > load<f64>(largest)) store<f64>(largest, value);
}

/**
 * Fills the part's `stride` bytes of `results`: residual · correction, then for each kind of unknown the largest x,
 * the largest correction, and the largest residual over the diagonal.
 */
export function measure(
  part: u32,
  _thread: u32,
  parts: u32,
  size: u32,
  kinds: usize,
  diagonal: usize,
  x: usize,
  residual: usize,
  correction: usize,
  results: usize,
  stride: usize,
): void {
  const own = results + usize(part) * stride;
  memory.fill(own, 0, stride);
  let overlap: f64 = 0;
  for (let at = partStart(part, parts, size) << 3, end = partStart(part + 1, parts, size) << 3; at < end; at += 8) {
    const largest = own + 8 + 24 * usize(load<u16>(kinds + (at >> 2)));
    overlap += load<f64>(residual + at) * load<f64>(correction + at);
    raise(largest, abs(load<f64>(x + at)));
    raise(largest + 8, abs(load<f64>(correction + at)));
    raise(largest + 16, abs(load<f64>(residual + at) / load<f64>(diagonal + at)));
  }
  store<f64>(own, overlap);
}
