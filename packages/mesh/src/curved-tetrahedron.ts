import { mapPoints } from './cell-map.js';
import type { Mesh } from './mesh.js';
import { determinant } from './tetrahedron.js';

const STEPS = [0, 0.25, 0.5, 0.75, 1];
const SAMPLES = STEPS.flatMap((x) => STEPS.flatMap((y) => STEPS.filter((z) => x + y + z <= 1).map((z) => [x, y, z])));

const reference = Float64Array.from(SAMPLES.flat());
const positions = new Float64Array(reference.length);
const jacobians = new Float64Array(3 * reference.length);

/** The Jacobian determinant on a lattice that includes the corners. */
export function determinantsOfTetrahedron(mesh: Mesh, cell: number): number[] {
  mapPoints(mesh, cell, reference, positions, jacobians);
  return SAMPLES.map((_, i) => determinant(jacobians, 9 * i));
}
