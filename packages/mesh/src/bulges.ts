import type { Bulges, Mesh } from './mesh.js';
import { referenceCell } from './reference-cell.js';
import { entities } from './topology.js';

const EDGES = referenceCell('tetrahedron').entities[1];
/** At 3 a + i, the derivative of barycentric coordinate a along reference axis i. */
const SLOPES = [-1, -1, -1, 1, 0, 0, 0, 1, 0, 0, 0, 1];
const barycentric = new Float64Array(4);

/** Adds the quadratic terms of a curved tetrahedron, and their derivatives, to its affine map. */
export function addBulges(
  { ofCell, vectors }: Bulges,
  cell: number,
  reference: Float64Array,
  positions: Float64Array,
  jacobians: Float64Array,
  hessians?: Float64Array,
): void {
  for (let edge = 0; edge < 6; edge++) {
    const start = ofCell[cell] + 3 * edge;
    if (vectors[start] === 0 && vectors[start + 1] === 0 && vectors[start + 2] === 0) continue;
    const a = EDGES[edge][0];
    const b = EDGES[edge][1];
    for (let at = 0; at < reference.length; at += 3) {
      barycentric[0] = 1 - reference[at] - reference[at + 1] - reference[at + 2];
      for (let i = 0; i < 3; i++) barycentric[i + 1] = reference[at + i];
      for (let i = 0; i < 3; i++) {
        const v = vectors[start + i];
        positions[at + i] += barycentric[a] * barycentric[b] * v;
        for (let p = 0; p < 3; p++) {
          const entry = 3 * (at + i) + p;
          jacobians[entry] += (SLOPES[3 * a + p] * barycentric[b] + barycentric[a] * SLOPES[3 * b + p]) * v;
          for (let q = 0; hessians && q < 3; q++) {
            hessians[3 * entry + q] +=
              (SLOPES[3 * a + p] * SLOPES[3 * b + q] + SLOPES[3 * a + q] * SLOPES[3 * b + p]) * v;
          }
        }
      }
    }
  }
}

/** The vector of each edge of a curved mesh of tetrahedra, by the edge's global number. */
export function bulgesOfEdges(mesh: Mesh): Float64Array | undefined {
  const { bulges } = mesh;
  if (!bulges) return undefined;
  const { count, ofCell } = entities(mesh, 1);
  const ofEdges = new Float64Array(3 * count);
  bulges.ofCell.forEach((start, cell) => {
    for (let k = 0; start >= 0 && k < 18; k++) {
      ofEdges[3 * ofCell[6 * cell + Math.floor(k / 3)] + (k % 3)] = bulges.vectors[start + k];
    }
  });
  return ofEdges;
}

/** The straight mesh with the vectors of numbered edges. `edgeOf` gives the number for a local edge of a cell. */
export function withBulges(mesh: Mesh, ofEdges: Float64Array, edgeOf: (cell: number, local: number) => number): Mesh {
  const entry = (cell: number, k: number): number => ofEdges[3 * edgeOf(cell, Math.floor(k / 3)) + (k % 3)];
  let length = 0;
  const ofCell = new Int32Array(mesh.cellCount).map((_, cell) => {
    for (let k = 0; k < 18; k++) if (entry(cell, k) !== 0) return (length += 18) - 18;
    return -1;
  });
  if (length === 0) return mesh;
  const vectors = new Float64Array(length);
  ofCell.forEach((start, cell) => {
    for (let k = 0; start >= 0 && k < 18; k++) vectors[start + k] = entry(cell, k);
  });
  return { ...mesh, bulges: { ofCell, vectors } };
}
