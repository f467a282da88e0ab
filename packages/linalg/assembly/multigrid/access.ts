export function integerAt(array: usize, index: usize): usize {
  return usize(load<u32>(array + (index << 2)));
}

/** Where a part begins, if `size` rows are cut into `parts` equal ones. */
export function partStart(part: u32, parts: u32, size: u32): usize {
  return usize((u64(size) * u64(part)) / u64(parts));
}
