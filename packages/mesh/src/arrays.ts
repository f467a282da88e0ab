/** The array itself if it has room for `length` entries, otherwise a copy with room to spare. */
export function withRoom<T extends Int32Array | Float64Array>(array: T, length: number): T {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

/** 0, 1, …, count - 1. */
export function sequence(count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let i = 0; i < count; i++) numbers[i] = i;
  return numbers;
}

/** The distinct values in ascending order. */
export function sortedSet(values: Iterable<number>): Int32Array {
  return Int32Array.from(values)
    .sort()
    .filter((value, i, all) => i === 0 || value !== all[i - 1]);
}

/** Adds a value to the list that a map holds for the key. */
export function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

export const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value) / values.length;
