import { withBends, type Bend } from './bend.js';
import { mapPoints } from './cell-map.js';
import type { Mesh } from './mesh.js';

const LATTICE = 6;

/** The barycentric coordinates at which the Jacobian of a curved triangle is checked. */
export const SAMPLES: readonly (readonly number[])[] = Array.from({ length: LATTICE + 1 }, (_, i) =>
  Array.from({ length: LATTICE + 1 - i }, (_, j) => [(LATTICE - i - j) / LATTICE, i / LATTICE, j / LATTICE]),
).flat();

const reference = Float64Array.from(SAMPLES.flatMap((sample) => sample.slice(1)));
const positions = new Float64Array(reference.length);
const jacobians = new Float64Array(2 * reference.length);
const ONE_TRIANGLE: Mesh = {
  shape: 'triangle',
  dimension: 2,
  vertexCount: 3,
  cellCount: 1,
  vertices: new Float64Array(6),
  cells: Int32Array.of(0, 1, 2),
  regions: new Map(),
  sides: new Map(),
  points: new Map(),
};

/** The Jacobian determinant of a cell at `SAMPLES`. */
export function determinantsOfCell(mesh: Mesh, cell: number): number[] {
  mapPoints(mesh, cell, reference, positions, jacobians);
  return SAMPLES.map((_, i) => jacobians[4 * i] * jacobians[4 * i + 3] - jacobians[4 * i + 1] * jacobians[4 * i + 2]);
}

/** The same for a triangle that is not part of a mesh yet: three vertex numbers, and the bend opposite each. */
export function determinantsOfTriangle(
  vertices: Float64Array,
  corners: readonly number[],
  bends: readonly (Bend | undefined)[],
): number[] {
  const curved = new Map<number, Bend>();
  corners.forEach((vertex, k) => {
    ONE_TRIANGLE.vertices[2 * k] = vertices[2 * vertex];
    ONE_TRIANGLE.vertices[2 * k + 1] = vertices[2 * vertex + 1];
    if (bends[k]) curved.set(k, bends[k]);
  });
  return determinantsOfCell(withBends(ONE_TRIANGLE, curved), 0);
}
