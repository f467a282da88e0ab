import type { Mesh } from './mesh.js';
import { OUTWARD_FACETS } from './reference-cell.js';

// Vectors in space, and measures of straight tetrahedra. One is given by the four `corners` from `base` on.

type Vector = readonly number[];

export const difference = (a: Vector, b: Vector): number[] => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (a: Vector, b: Vector): number[] => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

export const unit = (a: Vector): number[] => a.map((value) => value / Math.sqrt(dot(a, a)));

export const vertexAt = ({ vertices }: Mesh, vertex: number): number[] => [
  vertices[3 * vertex],
  vertices[3 * vertex + 1],
  vertices[3 * vertex + 2],
];

/** Counter-clockwise, as seen from outside the cell. */
export const verticesOfSide = ({ cells }: Mesh, side: number): number[] =>
  OUTWARD_FACETS.tetrahedron[side & 3].map((local) => cells[(side & ~3) + local]);

/** The outward unit normal of the plane through a side's vertices. */
export function normalOfSide(mesh: Mesh, side: number): number[] {
  const [a, b, c] = verticesOfSide(mesh, side).map((vertex) => vertexAt(mesh, vertex));
  return unit(cross(difference(b, a), difference(c, a)));
}

const spans = new Float64Array(9);

/** Six times the signed volume. */
export function sixfoldVolume(vertices: ArrayLike<number>, corners: ArrayLike<number>, base = 0): number {
  for (let k = 0; k < 9; k++) {
    spans[k] = vertices[3 * corners[base + 1 + Math.floor(k / 3)] + (k % 3)] - vertices[3 * corners[base] + (k % 3)];
  }
  return determinant(spans, 0);
}

/** Of the 3 by 3 matrix that starts at `at`. */
export function determinant(m: ArrayLike<number>, at: number): number {
  return (
    m[at] * (m[at + 4] * m[at + 8] - m[at + 5] * m[at + 7]) -
    m[at + 1] * (m[at + 3] * m[at + 8] - m[at + 5] * m[at + 6]) +
    m[at + 2] * (m[at + 3] * m[at + 7] - m[at + 4] * m[at + 6])
  );
}

/** The height over the largest face; negative if the tetrahedron is inverted. */
export function leastHeight(vertices: ArrayLike<number>, corners: ArrayLike<number>, base = 0): number {
  let largest = 0;
  for (let face = 0; face < 4; face++) {
    const a = 3 * corners[base + face];
    const b = 3 * corners[base + ((face + 1) & 3)];
    const c = 3 * corners[base + ((face + 2) & 3)];
    let squared = 0;
    for (let i = 0, j = 2; i < 3; j = i++) {
      const component =
        (vertices[b + i] - vertices[a + i]) * (vertices[c + j] - vertices[a + j]) -
        (vertices[b + j] - vertices[a + j]) * (vertices[c + i] - vertices[a + i]);
      squared += component * component;
    }
    largest = Math.max(largest, squared);
  }
  return largest > 0 ? sixfoldVolume(vertices, corners, base) / Math.sqrt(largest) : 0;
}
