import { variablesOf } from '@x/expr/internal';
import { entities, oppositeSides, referenceCell, type Mesh } from '@x/mesh';
import { isAffine } from '@x/mesh/internal';
import { INTERIOR, type Rule } from '../elements/quadrature.js';
import { memo } from '../memo.js';
import type { DirichletCondition } from '../problem/dirichlet.js';
import { isProjected, type ReactionPart, type Term } from '../problem/terms.js';
import { range } from '../vectors.js';
import { facetsPerCell, positionOf, regionMask, vertexIndicator } from './places.js';
import { patchesAround, pointPatch } from './point-patches.js';
import type { Setting, Support } from './pull-back.js';

/** Cells that are all treated alike: inside, on the same local facet, or at one point. */
export interface Patch extends Setting {
  readonly cells: ArrayLike<number>;
  readonly facet: number;
  readonly affine: boolean;
  /** Below 1 where cells are averaged: the two sides of an interior line, or those around a point. */
  readonly share: number;
  /** -1 on the right side of an interior line. */
  readonly orientation: number;
  /** Only for a point. */
  readonly rule?: Rule;
}

function straightAndCurved(mesh: Mesh, cells: ArrayLike<number>): Int32Array[] {
  if (cells instanceof Int32Array && referenceCell(mesh.shape).simplex && !mesh.curves && !mesh.bulges) return [cells];
  const sorted = new Int32Array(cells.length);
  let straight = 0;
  for (let k = 0, curved = cells.length; k < cells.length; k++)
    sorted[isAffine(mesh, cells[k]) ? straight++ : --curved] = cells[k];
  return [sorted.subarray(0, straight), sorted.subarray(straight).reverse()];
}

function splitByGeometry(mesh: Mesh, cells: ArrayLike<number>, facet: number, share = 1, orientation = 1): Patch[] {
  const support: Support = facet === INTERIOR ? 'cell' : 'facet';
  return straightAndCurved(mesh, cells)
    .map((chosen, k) => ({
      support,
      dimension: mesh.dimension,
      cells: chosen,
      facet,
      affine: k === 0,
      share,
      orientation,
    }))
    .filter((patch) => patch.cells.length > 0);
}

const cellPatches = (mesh: Mesh, cells: ArrayLike<number>): Patch[] => splitByGeometry(mesh, cells, INTERIOR);

const wholeMeshes = new WeakMap<Mesh, Patch[]>();

export const allCellPatches = (mesh: Mesh): Patch[] =>
  memo(wholeMeshes, mesh, () => cellPatches(mesh, entities(mesh, mesh.dimension).ofCell));

export function sidePatches(mesh: Mesh, sides: readonly number[], share = 1, orientation = 1): Patch[] {
  const count = facetsPerCell(mesh);
  return range(count).flatMap((facet) => {
    const cells = sides.filter((side) => side % count === facet).map((side) => (side - facet) / count);
    return splitByGeometry(mesh, cells, facet, share, orientation);
  });
}

/** The sides of a named place, and on an interior line also those across from them. */
function bothSides(mesh: Mesh, place: string): number[] {
  const opposite = oppositeSides(mesh);
  return Array.from(mesh.sides.get(place) ?? []).flatMap((side) =>
    opposite[side] < 0 ? side : [side, opposite[side]],
  );
}

/** Where the reaction's component is prescribed, apart from the reaction's own place. */
function foreignSides(mesh: Mesh, dirichlet: readonly DirichletCondition[], reaction: ReactionPart): Set<number> {
  const conditions = dirichlet.filter(
    ({ field, component }) => field === reaction.field && component === reaction.component,
  );
  const sides = new Set(conditions.flatMap(({ place }) => bothSides(mesh, place)));
  for (const side of bothSides(mesh, reaction.place)) sides.delete(side);
  return sides;
}

/** Whether the term runs over facets. A Gmsh tag can name a region too; then only the normal tells them apart. */
export function isOnSides(mesh: Mesh, place: string, { integrand }: Term): boolean {
  if (!mesh.regions.has(place)) return true;
  return mesh.sides.has(place) && variablesOf([integrand]).some((node) => node.variable.kind === 'normal');
}

const fromInside = (patch: Patch): Patch => ({ ...patch, fromInside: true });

function mayJump({ integrand }: Term): boolean {
  return variablesOf([integrand]).some(
    ({ variable }) =>
      variable.kind === 'region' || variable.kind === 'cellSize' || ('axes' in variable && variable.axes.length > 0),
  );
}

function findPatches(mesh: Mesh, dirichlet: readonly DirichletCondition[], term: Term): Patch[] {
  const { domain, reaction } = term;
  if (isProjected(term)) return [];
  if ('point' in domain) {
    const point = positionOf(mesh, domain.point);
    return mayJump(term) ? patchesAround(mesh, point).map(fromInside) : [pointPatch(mesh, point)];
  }
  const { place } = domain;
  const { vertexCount } = referenceCell(mesh.shape);
  const lifted = reaction && vertexIndicator(mesh, reaction.place);
  const matters = (cell: number): boolean => {
    if (!lifted) return true;
    for (let v = 0; v < vertexCount; v++) if (lifted[mesh.cells[cell * vertexCount + v]]) return true;
    return false;
  };
  const cellOf = (side: number): number => Math.floor(side / facetsPerCell(mesh));
  const foreign = reaction ? foreignSides(mesh, dirichlet, reaction) : new Set<number>();

  if (reaction?.leak) {
    const inside = place === undefined ? undefined : regionMask(mesh, place);
    const leaks = (side: number): boolean => matters(cellOf(side)) && inside?.[cellOf(side)] !== 0;
    return sidePatches(mesh, [...foreign].filter(leaks)).map(fromInside);
  }
  if (place === undefined)
    return lifted ? cellPatches(mesh, entities(mesh, mesh.dimension).ofCell.filter(matters)) : allCellPatches(mesh);
  if (!isOnSides(mesh, place, term))
    return cellPatches(mesh, Array.from(mesh.regions.get(place) ?? []).filter(matters));
  const opposite = oppositeSides(mesh);
  const sides = Array.from(mesh.sides.get(place) ?? []).filter((side) => !foreign.has(side));
  const interior = sides.filter((side) => opposite[side] >= 0);
  return [
    ...sidePatches(
      mesh,
      sides.filter((side) => opposite[side] < 0 && matters(cellOf(side))),
    ),
    ...sidePatches(mesh, interior, 0.5).map(fromInside),
    ...sidePatches(
      mesh,
      interior.map((side) => opposite[side]),
      0.5,
      -1,
    ).map(fromInside),
  ];
}

const known = new WeakMap<Mesh, WeakMap<Term, Patch[]>>();

/** The part of the mesh over which a term runs. One that runs over pairs of cells has no patches. */
export function patchesOf(mesh: Mesh, dirichlet: readonly DirichletCondition[], term: Term): readonly Patch[] {
  return memo(
    memo(known, mesh, () => new WeakMap<Term, Patch[]>()),
    term,
    () => findPatches(mesh, dirichlet, term),
  );
}
