import type { Mesh } from '@x/mesh';
import { isAffine } from '@x/mesh/internal';
import { vertexPosition } from '../assembly/places.js';

/** No triangle may be left with less than this share of its area. */
const LEAST_AREA = 0.3;

function doubleArea(vertices: Float64Array, [a, b, c]: Int32Array): number {
  const along = (to: number, axis: number): number => vertices[2 * to + axis] - vertices[2 * a + axis];
  return along(b, 0) * along(c, 1) - along(b, 1) * along(c, 0);
}

/** The mesh of triangles with a vertex moved part of the way to another, unless that would spoil a cell. */
export function slideVertex(mesh: Mesh, vertex: number, towards: number, share: number): Mesh | undefined {
  const [from, to] = [vertex, towards].map((end) => vertexPosition(mesh, end));
  const vertices = mesh.vertices.slice();
  vertices.set(
    from.map((coordinate, i) => coordinate + share * (to[i] - coordinate)),
    2 * vertex,
  );
  for (let k = mesh.cells.indexOf(vertex); k >= 0; k = mesh.cells.indexOf(vertex, k + 1)) {
    const cell = Math.floor(k / 3);
    const corners = mesh.cells.subarray(3 * cell, 3 * cell + 3);
    if (!isAffine(mesh, cell) || doubleArea(vertices, corners) < LEAST_AREA * doubleArea(mesh.vertices, corners))
      return undefined;
  }
  return { ...mesh, vertices };
}
