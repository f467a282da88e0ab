import { append } from '../arrays.js';
import { MeshError } from '../error.js';
import type { Arrangement } from './arrangement.js';
import type { Domain } from './domain.js';
import { MIN_ANGLE } from './ruppert.js';
import { triangleOf } from './triangulation.js';

/** Chords that meet at a larger angle form no wedge, however their arcs bend. */
const WIDEST_WEDGE = (50 * Math.PI) / 180;

function mayHaveWedges({ points, pieces }: Arrangement): boolean {
  const directions = new Map<number, number[]>();
  for (const { from, to } of pieces) {
    const angle = Math.atan2(points[to][1] - points[from][1], points[to][0] - points[from][0]);
    append(directions, from, angle);
    append(directions, to, angle + Math.PI);
  }
  return [...directions.values()].some((angles) =>
    angles.some((angle, k) => angles.slice(0, k).some((other) => Math.cos(angle - other) > Math.cos(WIDEST_WEDGE))),
  );
}

/**
 * Refuses a domain that refinement would give up on only after `maxCells`. A good triangle on a side of length l has an
 * area of at least l² tan(MIN_ANGLE) / 4, which bounds the number of sides from below. Needles in wedges escape that.
 */
export function refuseSlender(domain: Domain, maxCells: number): void {
  const { mesh } = domain;
  let [length, area] = [0, domain.area()];
  for (let side = 0; side < 3 * mesh.triangleCount; side++) {
    if (mesh.marks[side] < 0 || !domain.holds(triangleOf(side))) continue;
    length += Math.sqrt(mesh.squaredLength(side));
    // At least what an arc adds to the area within its chord.
    area += (Math.abs(domain.halfAngle(side)) * mesh.squaredLength(side)) / 5;
  }
  const leastCells = (Math.tan(MIN_ANGLE) * length ** 2) / (4 * area);
  if (leastCells <= maxCells || mayHaveWedges(domain.arrangement)) return;
  const [long, wide, cells] = [length / 2, (2 * area) / length, leastCells].map((value) => value.toPrecision(2));
  throw new MeshError(
    `The domain is too slender to mesh: about ${long} long and ${wide} wide, it needs over ${cells} well-shaped cells`,
    'Check the coordinates and their units. A long thin rectangle can have stretched cells, by divisions.',
    { path: ['shape'] },
  );
}
