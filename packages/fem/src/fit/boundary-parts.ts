import { InputError, type Scalar } from '@x/expr';
import type { Mesh } from '@x/mesh';
import { boundsOf, sideCorners } from '../assembly/places.js';
import { describePoint } from '../errors.js';
import { centroid } from '../vectors.js';
import { judgeEdge, withVerticesAtEnds } from './edge-parts.js';
import { judgeFace, withEdgesAtEnds } from './face-parts.js';
import { sideConditions, withLevels } from './side-conditions.js';
import type { Plane } from './zero-sets.js';

function unfollowedError(mesh: Mesh, name: string, side: number): InputError {
  const centre = centroid(sideCorners(mesh, side));
  return new InputError(
    `The part "${name}" ends along a curve near ${describePoint(centre)}, which the mesh cannot follow`,
    { path: ['boundaries', name] },
    'In 3D a condition can cut flat faces along planes only. Draw this part as a surface of its own in Gmsh, and name it there. For a load, integral(if(condition, g, 0) * v, boundary) works too.',
  );
}

function sidesOfPart(mesh: Mesh, name: string, condition: Scalar, keepCells: boolean): number[] {
  return sideConditions(mesh, condition).flatMap((onSide) => {
    if (mesh.dimension < 3) return judgeEdge(mesh, onSide).mostly ? onSide.side : [];
    const { mostly, mixed } = judgeFace(mesh, onSide);
    if (mixed && !keepCells) throw unfollowedError(mesh, name, onSide.side);
    return mostly ? onSide.side : [];
  });
}

/**
 * Names the parts of the boundary on which conditions hold, and makes facets end where they do. No vertex leaves the
 * `followed` planes for that. With `keepCells`, each facet goes by its majority.
 */
export function nameBoundaryParts(
  start: Mesh,
  conditions: ReadonlyMap<string, Scalar>,
  { keepCells, followed }: { keepCells: boolean; followed: readonly Plane[] },
): Mesh {
  const all = [...conditions.values()];
  let mesh = withLevels(start, all);
  if (!keepCells && mesh.dimension === 2) mesh = all.reduce(withVerticesAtEnds, mesh);
  if (!keepCells && mesh.shape === 'tetrahedron') mesh = withEdgesAtEnds(mesh, all, followed);

  const sides = new Map([...mesh.sides].filter(([name]) => start.sides.has(name)));
  for (const [name, condition] of conditions) {
    const path = ['boundaries', name];
    if (start.sides.has(name) || start.regions.has(name)) {
      throw new InputError(
        `The mesh already has a place named "${name}"`,
        { path, onKey: true },
        'Choose another name.',
      );
    }
    const chosen = sidesOfPart(mesh, name, condition, keepCells);
    if (chosen.length === 0) {
      const { low, high } = boundsOf(mesh);
      throw new InputError(
        `The condition for "${name}" matches nothing on the boundary`,
        { path },
        `The mesh spans ${describePoint(low)} to ${describePoint(high)}. The condition must hold along a piece of the boundary, not just at a point.`,
      );
    }
    sides.set(name, Int32Array.from(chosen).sort());
  }
  return { ...mesh, sides };
}
