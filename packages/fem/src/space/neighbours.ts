import { oppositeSides, type Mesh } from '@x/mesh';
import { facetsPerCell, regionMask } from '../assembly/places.js';
import { memo } from '../memo.js';
import { halfSides } from './hanging.js';

const known = new WeakMap<Mesh, Int32Array>();

/**
 * Two cells for each face between neighbours. The gradient of an exact solution may jump between regions and across a
 * named line, so no pair straddles those.
 */
export function neighbourPairs(mesh: Mesh): Int32Array {
  return memo(known, mesh, () => {
    const facets = facetsPerCell(mesh);
    const regions = Array.from(mesh.regions.keys(), (name) => regionMask(mesh, name));
    const named = new Set([...mesh.sides.values()].flatMap((sides) => Array.from(sides)));
    const hanging = new Set(mesh.hanging);
    const pairs: number[] = [];
    const join = (side: number, other: number): void => {
      const [first, second] = [Math.floor(side / facets), Math.floor(other / facets)];
      if (named.has(side) || named.has(other) || regions.some((mask) => mask[first] !== mask[second])) return;
      pairs.push(first, second);
    };
    oppositeSides(mesh).forEach((other, side) => {
      if (other > side && !hanging.has(side)) join(side, other);
    });
    for (const { side, large } of halfSides(mesh)) join(side, large);
    return Int32Array.from(pairs);
  });
}
