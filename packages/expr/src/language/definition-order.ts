/**
 * The names, each after those that it uses, so that a long chain of definitions needs no deep recursion.
 * Those on or behind a cycle come last, in the given order.
 */
export function definitionOrder(uses: ReadonlyMap<string, readonly string[]>): string[] {
  const waiting = new Map([...uses].map(([name, used]) => [name, used.length]));
  const users = new Map([...uses.keys()].map((name) => [name, [] as string[]]));
  for (const [name, used] of uses) for (const other of used) users.get(other)?.push(name);
  const order = [...uses.keys()].filter((name) => waiting.get(name) === 0);
  for (const name of order) {
    for (const user of users.get(name) ?? []) {
      const left = (waiting.get(user) ?? 0) - 1;
      waiting.set(user, left);
      if (left === 0) order.push(user);
    }
  }
  return [...new Set([...order, ...uses.keys()])];
}
