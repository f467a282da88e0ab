/** At most `most` items, evenly spread, with the first and the last. */
export function thinned<Item>(items: readonly Item[], most: number): readonly Item[] {
  const count = Math.max(2, Math.floor(most));
  if (items.length <= count) return items;
  return Array.from({ length: count }, (_, k) => items[Math.round((k * (items.length - 1)) / (count - 1))]);
}
