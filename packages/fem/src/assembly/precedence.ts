import type { Mesh } from '@x/mesh';
import { memo } from '../memo.js';
import { regionMask } from './places.js';

// A place that lies wholly inside another overrides it, in whichever order the two are listed; else it would be dead.

/** Both are ascending. */
function liesInside(inner: Int32Array = new Int32Array(0), outer: Int32Array = new Int32Array(0)): boolean {
  if (inner.length >= outer.length) return false;
  let at = 0;
  return inner.every((member) => {
    while (at < outer.length && outer[at] < member) at++;
    return outer[at] === member;
  });
}

const masks = new WeakMap<Mesh, Map<string, Uint8Array>>();

/** 1 for each cell of a region, but for those of the rivals that lie inside it. */
export function ownCells(
  mesh: Mesh,
  { name, rivals }: { readonly name: string; readonly rivals: readonly string[] },
): Uint8Array {
  return memo(
    memo(masks, mesh, () => new Map<string, Uint8Array>()),
    JSON.stringify([name, rivals]),
    () => {
      const mask = regionMask(mesh, name).slice();
      for (const rival of rivals) {
        const cells = mesh.regions.get(rival);
        if (liesInside(cells, mesh.regions.get(name))) for (const cell of cells ?? []) mask[cell] = 0;
      }
      return mask;
    },
  );
}

/** The conditions in the order in which to impose them, so that a later one overrides an earlier. */
export function inOrderOfPrecedence<Condition extends { readonly place: string }>(
  mesh: Mesh,
  conditions: readonly Condition[],
): Condition[] {
  const places = [...new Set(conditions.map(({ place }) => place))];
  const depthOf = (place: string): number =>
    mesh.sides.has(place)
      ? places.filter((other) => liesInside(mesh.sides.get(place), mesh.sides.get(other))).length
      : places.length;
  const depths = new Map(places.map((place) => [place, depthOf(place)]));
  return conditions.toSorted((a, b) => (depths.get(a.place) ?? 0) - (depths.get(b.place) ?? 0));
}
