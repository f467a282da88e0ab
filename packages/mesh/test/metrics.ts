import { oppositeSides, type Mesh } from '../src/index.js';
import { isAffine } from '../src/internal.js';
import { cellsOf, determinants, endsOf, GAUSS, map, vertex } from './checks.js';

/** At a point: the size across a direction, the size along it, and the angle of the across direction. */
export type Sizes = (x: number, y: number) => [across: number, along: number, angle: number];

export const uniform =
  (across: number, along = across, angle = 0): Sizes =>
  () => [across, along, angle];

export function metricOf([across, along, angle]: number[]): number[] {
  const [c, s, a, b] = [Math.cos(angle), Math.sin(angle), across ** -2, along ** -2];
  return [a * c * c + b * s * s, (a - b) * c * s, a * s * s + b * c * c];
}

export const sampled = (mesh: Mesh, sizes: Sizes) =>
  Float64Array.from(
    Array.from({ length: mesh.vertexCount }, (_, v) =>
      metricOf(sizes(...(vertex(mesh, v) as [number, number]))),
    ).flat(),
  );

function norm([across, along, angle]: number[], x: number, y: number) {
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  return Math.hypot((c * x + s * y) / across, (c * y - s * x) / along);
}

/** How well a mesh fits sizes that are given by a formula. */
export function fit(mesh: Mesh, sizes: Sizes) {
  const opposite = oppositeSides(mesh);
  const lengths: number[] = [];
  const qualities: number[] = [];
  let predicted = 0;
  for (const cell of cellsOf(mesh)) {
    const [x, y] = map(mesh, cell, [1 / 3, 1 / 3]).positions;
    const here = sizes(x, y);
    const size = determinants(mesh, cell, [1 / 3, 1 / 3])[0] / (here[0] * here[1]) / (Math.sqrt(3) / 2);
    let squares = 0;
    for (let side = 3 * cell; side < 3 * cell + 3; side++) {
      const [a, b] = endsOf(mesh, side);
      const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
      squares += norm(here, dx, dy) ** 2;
      if (opposite[side] > side) continue;
      lengths.push(
        GAUSS.reduce((sum, { at, weight }) => sum + weight * norm(sizes(a[0] + at * dx, a[1] + at * dy), dx, dy), 0),
      );
    }
    qualities.push((3 * size) / squares);
    predicted += size;
  }
  return {
    countRatio: mesh.cellCount / predicted,
    unitShare: lengths.filter((length) => length > 0.69 && length < 1.45).length / lengths.length,
    shortest: lengths.reduce((a, b) => Math.min(a, b)),
    longest: lengths.reduce((a, b) => Math.max(a, b)),
    meanQuality: qualities.reduce((a, b) => a + b) / qualities.length,
    worstQuality: qualities.reduce((a, b) => Math.min(a, b)),
  };
}

const LATTICE = Array.from({ length: 12 }, (_, i) => Array.from({ length: 12 - i }, (_, j) => [i / 11, j / 11])).flat(
  2,
);

/** The least Jacobian of any curved cell, as a share of its mean there. */
export function leastJacobian(mesh: Mesh): number {
  return cellsOf(mesh).reduce((least, cell) => {
    if (isAffine(mesh, cell)) return least;
    const values = determinants(mesh, cell, LATTICE);
    return Math.min(least, (Math.min(...values) * values.length) / Math.abs(values.reduce((a, b) => a + b)));
  }, 1);
}
