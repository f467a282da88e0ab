import { sortedSet } from './arrays.js';
import { mapPoints } from './cell-map.js';
import { MeshError } from './error.js';
import { BOUNDARY, type Mesh } from './mesh.js';
import { referenceCell } from './reference-cell.js';

/**
 * Gives the name to the boundary facets whose midpoint, on the true curve, satisfies `contains`. There may be none.
 * Facets that have the name already keep it.
 */
export function nameBoundary(mesh: Mesh, name: string, contains: (point: readonly number[]) => boolean): Mesh {
  if (name === BOUNDARY) {
    throw new MeshError(`'${BOUNDARY}' always names the whole boundary`, 'Give this part another name.', {
      path: ['boundaries', name],
    });
  }
  const { dimension, vertices, entities } = referenceCell(mesh.shape);
  const midpoints = entities[dimension - 1].map((facet) =>
    Float64Array.from(vertices[0], (_, axis) => facet.reduce((sum, k) => sum + vertices[k][axis], 0) / facet.length),
  );
  const position = new Float64Array(dimension);
  const jacobian = new Float64Array(dimension * dimension);
  const chosen = (mesh.sides.get(BOUNDARY) ?? new Int32Array()).filter((side) => {
    mapPoints(mesh, Math.floor(side / midpoints.length), midpoints[side % midpoints.length], position, jacobian);
    return contains(Array.from(position));
  });
  return { ...mesh, sides: new Map(mesh.sides).set(name, sortedSet([...(mesh.sides.get(name) ?? []), ...chosen])) };
}
