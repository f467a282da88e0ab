import { bendOfPolynomial, reversed, type Bend } from '../bend.js';

/** The curved edges between nodes. Both cells at an edge get the very same curve, even if their orders differ. */
export class EdgeBends {
  private readonly bends = new Map<string, Bend | undefined>();

  get(from: number, to: number): Bend | undefined {
    if (this.bends.size === 0) return undefined;
    return from < to ? this.bends.get(`${from} ${to}`) : reversed(this.bends.get(`${to} ${from}`));
  }

  set(from: number, to: number, bend: Bend | undefined): void {
    if (bend) this.bends.set(from < to ? `${from} ${to}` : `${to} ${from}`, from < to ? bend : reversed(bend));
  }
}

/** The polynomial through an edge's evenly spaced nodes, or undefined if they lie on its chord. */
export function bendThrough(nodes: readonly number[], coordinates: readonly number[]): Bend | undefined {
  const order = nodes.length - 1;
  const [x, y] = [coordinates[3 * nodes[0]], coordinates[3 * nodes[0] + 1]];
  const [dx, dy] = [coordinates[3 * nodes[order]] - x, coordinates[3 * nodes[order] + 1] - y];
  const length = Math.hypot(dx, dy);
  const values = nodes.flatMap((node, k) => [
    coordinates[3 * node] - x - (dx * k) / order,
    coordinates[3 * node + 1] - y - (dy * k) / order,
  ]);
  const noise = 1e-11 * length + 4e-15 * (Math.abs(x) + Math.abs(y));
  if (nodes.every((_, k) => Math.abs(dx * values[2 * k + 1] - dy * values[2 * k]) <= noise * length)) return undefined;

  // Newton's divided differences at t = -1, …, 1, then his form expanded into powers.
  for (let level = 1; level <= order; level++) {
    for (let i = 2 * order + 1; i >= 2 * level; i--) values[i] = ((values[i] - values[i - 2]) * order) / (2 * level);
  }
  for (let k = order - 1; k >= 0; k--) {
    for (let i = 2 * k; i < 2 * order; i++) values[i] -= ((2 * k) / order - 1) * values[i + 2];
  }
  return bendOfPolynomial(values, length);
}
