import type { Interval } from '@x/expr';
import { mapPoints, referenceCell, type Mesh } from '@x/mesh';
import type { Patch } from '../assembly/patches.js';
import { boundsOf } from '../assembly/places.js';
import { fromUnitCube, INTERIOR } from '../elements/quadrature.js';
import { combinations, range } from '../vectors.js';
import type { Watched } from './watched-data.js';

const MOST_PIECES = 300;
/** Features narrower than this, relative to the mesh, are not looked for. */
const NARROWEST = 1e-9;

/** A piece of a cell or facet: the image of a cube, by the reference coordinates of its corners. */
type Piece = readonly Float64Array[];

const midpoint = (a: Float64Array, b: Float64Array): Float64Array => a.map((value, i) => (value + b[i]) / 2);

/** The halves of a piece across the direction in which the numbers of its corners differ by `bit`. */
function halves(piece: Piece, bit: number): Piece[] {
  return [0, bit].map((kept) =>
    piece.map((corner, k) => ((k & bit) === kept ? corner : midpoint(corner, piece[k ^ bit]))),
  );
}

/**
 * Whether the function takes a value outside `allowed` on the cell or on its facet, or on the part to which `within`
 * shrinks that. Only a point found proves it.
 */
export function takesValueOutside(
  { rangeOver }: Watched,
  allowed: Interval,
  mesh: Mesh,
  patch: Patch,
  cell: number,
  within = (reference: number[]): number[] => reference,
): boolean {
  const { dimension } = mesh;
  const narrowest = NARROWEST * boundsOf(mesh).extent;
  // A value that hangs on the last bits of the position proves nothing.
  const blur = 0.01 * narrowest + 1e-14 * boundsOf(mesh).scale;
  const directions = range(patch.facet === INTERIOR ? dimension : dimension - 1);
  const whole = combinations(directions.map(() => [0, 1])).map((corner) =>
    Float64Array.from(within(fromUnitCube(referenceCell(mesh.shape), patch.facet, corner))),
  );
  const corners = whole.map(() => new Float64Array(dimension));
  const jacobian = new Float64Array(dimension * dimension);
  const lengthTo = (k: number): number =>
    Math.sqrt(corners[k].reduce((sum, x, i) => sum + (x - corners[0][i]) ** 2, 0));

  // Depth first finds a thin ridge quickly; breadth first is not trapped by a sliver of doubt along an edge.
  for (const enqueue of ['push', 'unshift'] as const) {
    const pending: Piece[] = [whole];
    for (let count = 0; count < MOST_PIECES; count++) {
      const piece = pending.pop();
      if (!piece) return false;
      piece.forEach((corner, k) => mapPoints(mesh, cell, corner, corners[k], jacobian));
      const lengths = directions.map((direction) => lengthTo(1 << direction));
      const longest = Math.max(...lengths);
      const bulge = patch.affine ? 0 : 0.1 * longest;
      const box = range(dimension).map((i): Interval => {
        const values = corners.map((corner) => corner[i]);
        return [Math.min(...values) - bulge, Math.max(...values) + bulge];
      });
      const [low, high] = rangeOver(box);
      if (!(longest > narrowest) || (low >= allowed[0] && high <= allowed[1])) continue;

      mapPoints(mesh, cell, midpoint(piece[0], piece[piece.length - 1]), corners[0], jacobian);
      const [least, most] = rangeOver(
        range(dimension).map((i): Interval => [corners[0][i] - blur, corners[0][i] + blur]),
      );
      if (least > allowed[1] || most < allowed[0]) return true;
      pending[enqueue](...halves(piece, 1 << lengths.indexOf(longest)));
    }
  }
  return false;
}
