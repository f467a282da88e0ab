import type { Scalar } from '@x/expr';
import { cutAlongPlane, referenceCell, type Mesh } from '@x/mesh';
import { sideCorners, sideDiameter } from '../assembly/places.js';
import { fromUnitCube } from '../elements/quadrature.js';
import { isFunctionOfPosition } from '../problem/symbols.js';
import { centroid, combinations, range } from '../vectors.js';
import { takesValueOutside } from './branch-and-bound.js';
import { nearnessOf } from './level-sets.js';
import { sideConditions, type SideCondition } from './side-conditions.js';
import { planesOf, type Plane } from './zero-sets.js';

const SAMPLES = 8;

/** About the least width of a face. */
function widthOf(mesh: Mesh, side: number): number {
  const [a, b, c] = sideCorners(mesh, side);
  const minor = (i: number, j: number): number => (b[i] - a[i]) * (c[j] - a[j]) - (b[j] - a[j]) * (c[i] - a[i]);
  return Math.hypot(minor(0, 1), minor(1, 2), minor(2, 0)) / sideDiameter(mesh, side);
}

/** Whether a condition holds on most of a face, and whether it changes there, farther from the edges than the tolerance. */
export function judgeFace(mesh: Mesh, onSide: SideCondition): { mostly: boolean; mixed: boolean } {
  const { side, cell, patch, decided, throughout, holdsAt } = onSide;
  if (throughout !== undefined) return { mostly: throughout, mixed: false };
  const shape = referenceCell(mesh.shape);
  const corners = shape.entities[2][patch.facet].map((local) => shape.vertices[local]);
  const centre = centroid(corners);
  const inset = Math.min(1, (10 * nearnessOf(mesh)) / widthOf(mesh, side));
  const within = (point: readonly number[]): number[] => point.map((at, axis) => at + inset * (centre[axis] - at));
  const lattice = combinations([range(SAMPLES + 1), range(SAMPLES + 1)])
    .filter(([i, j]) => !shape.simplex || i + j <= SAMPLES)
    .map(([i, j]) => [shape.simplex ? i / (SAMPLES - j || 1) : i / SAMPLES, j / SAMPLES]);
  const holds = holdsAt(lattice.flatMap((parameters) => within(fromUnitCube(shape, patch.facet, parameters))));
  const mostly = holds.filter(Boolean).length > holds.length / 2;
  const value = Number(mostly);
  const mixed =
    holds.includes(!mostly) ||
    (isFunctionOfPosition(decided.node) && takesValueOutside(decided, [value, value], mesh, patch, cell, within));
  return { mostly, mixed };
}

/** Cuts the faces of tetrahedra on which a condition may change, along the planes at which it can. */
export function withEdgesAtEnds(start: Mesh, conditions: readonly Scalar[], alsoKept: readonly Plane[]): Mesh {
  const planes = conditions.map((condition) => planesOf([condition], start));
  const options = { tolerance: nearnessOf(start), keep: [...planes.flat(), ...alsoKept] };
  let mesh = start;
  conditions.forEach((condition, k) => {
    let sides: number[] | undefined;
    for (const plane of planes[k]) {
      sides ??= sideConditions(mesh, condition).flatMap(({ side, throughout }) =>
        throughout === undefined ? side : [],
      );
      const cut = cutAlongPlane(mesh, plane, { ...options, sides });
      if (cut !== mesh) [mesh, sides] = [cut, undefined];
    }
  });
  return mesh;
}
