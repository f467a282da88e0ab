/** An undirected graph without loops. A node stands for `weight` unknowns. */
export interface Graph {
  readonly size: number;
  readonly start: Int32Array;
  readonly neighbours: Int32Array;
  readonly weight: Int32Array;
}

export function totalWeight({ size, weight }: Graph): number {
  let total = 0;
  for (let node = 0; node < size; node++) total += weight[node];
  return total;
}

/** A node with very many neighbours, such as the multiplier of a mean value, is simply eliminated last. */
export function isDense({ size, start }: Graph, node: number): boolean {
  const neighbours = start[node + 1] - start[node];
  return neighbours > 40 && neighbours > 10 * Math.sqrt(size);
}
