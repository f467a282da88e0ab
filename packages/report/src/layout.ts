import type { Graph } from './data.js';

/** The pairs of nodes that all sweeps together may visit. */
const WORK = 1e8;
const MOST_SWEEPS = 200;

/** Per node, the number of links to every node. Separate pieces lie a little farther apart than any two joined nodes. */
function distancesOf(count: number, links: Graph['links']): Uint16Array[] {
  const neighbours = Array.from({ length: count }, (): number[] => []);
  for (const { from, to } of links) {
    neighbours[from].push(to);
    neighbours[to].push(from);
  }
  let farthest = 1;
  const rows = neighbours.map((_, start) => {
    const row = new Uint16Array(count);
    const queue = [start];
    for (const node of queue)
      for (const next of neighbours[node]) {
        if (next === start || row[next] > 0) continue;
        row[next] = row[node] + 1;
        farthest = Math.max(farthest, row[next]);
        queue.push(next);
      }
    return row;
  });
  return rows.map((row, start) => row.map((distance, node) => (node === start ? 0 : distance || farthest + 1)));
}

/** The first guess: each coordinate is the difference of the distances to two nodes that lie far apart. */
function roughPlaces(distances: readonly Uint16Array[]): Float64Array[] {
  const nearest = distances[0].slice();
  const pivots = [0, 1, 2, 3].map((k) => {
    const row = distances[nearest.reduce((best, distance, node) => (distance > nearest[best] ? node : best), 0)];
    nearest.set(k === 0 ? row : nearest.map((distance, node) => Math.min(distance, row[node])));
    return row;
  });
  // The sine parts nodes that would start at one place.
  return [0, 2].map((k) =>
    Float64Array.from(
      nearest,
      (_, node) => (pivots[k][node] - pivots[k + 1][node]) / 2 + 0.1 * Math.sin((k + 1) * node),
    ),
  );
}

/** Moves a node to where its distances are best kept: localised stress majorisation, with weights 1/d². */
function relax(node: number, distances: Uint16Array, x: Float64Array, y: Float64Array): void {
  let sumX = 0;
  let sumY = 0;
  let total = 0;
  for (let other = 0; other < x.length; other++) {
    if (other === node) continue;
    const weight = 1 / (distances[other] * distances[other]);
    const dx = x[node] - x[other];
    const dy = y[node] - y[other];
    const stretch = distances[other] / (Math.sqrt(dx * dx + dy * dy) || 1);
    sumX += weight * (x[other] + stretch * dx);
    sumY += weight * (y[other] + stretch * dy);
    total += weight;
  }
  x[node] = sumX / total;
  y[node] = sumY / total;
}

/** The coordinates of the nodes, with links of about length 1 and the longest extent along x. */
export function layOut(count: number, links: Graph['links']): Float64Array[] {
  if (count < 2) return [new Float64Array(count), new Float64Array(count)];
  const distances = distancesOf(count, links);
  const [x, y] = roughPlaces(distances);
  for (let sweep = 0; sweep < Math.min(MOST_SWEEPS, WORK / count ** 2); sweep++)
    for (let node = 0; node < count; node++) relax(node, distances[node], x, y);
  const mean = (values: Float64Array): number => values.reduce((sum, value) => sum + value) / count;
  const moment = (a: Float64Array, b: Float64Array): number =>
    mean(a.map((value, k) => value * b[k])) - mean(a) * mean(b);
  const angle = Math.atan2(2 * moment(x, y), moment(x, x) - moment(y, y)) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [x.map((_, k) => cos * x[k] + sin * y[k]), x.map((_, k) => cos * y[k] - sin * x[k])];
}
