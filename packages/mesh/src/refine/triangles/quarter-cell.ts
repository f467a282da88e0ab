import { mean } from '../../arrays.js';
import { bendAlong, bendOfSide, halfOf, reversed, type Bend } from '../../bend.js';
import { cellDiameter, isAffine } from '../../cell-map.js';
import { determinantsOfCell, determinantsOfTriangle } from '../../curved-triangle.js';
import type { Mesh } from '../../mesh.js';
import { next, previous } from '../../topology.js';
import { CUSP_RESOLUTION, NEEDLE, RESOLUTION, SMALLEST_HEIGHT } from '../resolution.js';

/**
 * The quarters of a triangle, by its nodes: the vertices 0 to 2, then the middles of the facets. Quarter k < 3 lies at
 * vertex k. It shares its facet k with the last quarter, and has its other facets on the parent's of the same number.
 */
export const QUARTERS = [
  [0, 5, 4],
  [5, 1, 3],
  [4, 3, 2],
  [3, 4, 5],
];
/** The barycentric coordinates of the nodes. */
export const NODES = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [0, 0.5, 0.5],
  [0.5, 0, 0.5],
  [0.5, 0.5, 0],
];

type Bends = (Bend | undefined)[][];

export function isTooSmall(mesh: Mesh, cell: number): boolean {
  const { cells, vertices } = mesh;
  const [a, b, c] = [2 * cells[3 * cell], 2 * cells[3 * cell + 1], 2 * cells[3 * cell + 2]];
  const length = cellDiameter(mesh, cell);
  const reach = Math.max(Math.abs(vertices[a]), Math.abs(vertices[a + 1]));
  const twiceArea = isAffine(mesh, cell)
    ? (vertices[b] - vertices[a]) * (vertices[c + 1] - vertices[a + 1]) -
      (vertices[c] - vertices[a]) * (vertices[b + 1] - vertices[a + 1])
    : mean(determinantsOfCell(mesh, cell));
  const height = twiceArea / length;
  const resolution = height > NEEDLE * length || isAffine(mesh, cell) ? RESOLUTION : CUSP_RESOLUTION;
  return height <= Math.max(resolution * reach, SMALLEST_HEIGHT);
}

/** Coordinate i of the middle of a side. */
export function middleOf({ cells, vertices, curves }: Mesh, side: number, i: number): number {
  const bulge = curves && curves.ofSide[side] >= 0 ? curves.coefficients[curves.starts[curves.ofSide[side]] + i] : 0;
  return (vertices[2 * cells[next(side)] + i] + vertices[2 * cells[previous(side)] + i]) / 2 + bulge / 4;
}

/**
 * Per quarter of a curved cell, the bend of each facet. The cuts are straight where that leaves the quarters sound, so
 * that most descendants are affine; otherwise they follow the parent's map. Undefined if a quarter folds either way.
 */
export function bendsOfQuarters(mesh: Mesh, cell: number): Bends | undefined {
  const outer = [0, 1, 2].map((k) => bendOfSide(mesh, 3 * cell + k));
  const nodes = Float64Array.from({ length: 12 }, (_, at) =>
    at < 6
      ? mesh.vertices[2 * mesh.cells[3 * cell + (at >> 1)] + (at & 1)]
      : middleOf(mesh, 3 * cell + (at >> 1) - 3, at & 1),
  );
  const distance = (a: number, b: number): number =>
    Math.hypot(nodes[2 * a] - nodes[2 * b], nodes[2 * a + 1] - nodes[2 * b + 1]);
  const withCuts = (cuts: (Bend | undefined)[]): Bends => [
    ...cuts.map((cut, k) =>
      outer.map((bend, f) => (f === k ? reversed(cut) : halfOf(bend, k === next(f) ? 0 : 1, distance(k, 3 + f)))),
    ),
    cuts,
  ];
  const soundness = (bends: Bends): number =>
    Math.min(
      ...QUARTERS.map((corners, k) => {
        const values = determinantsOfTriangle(nodes, corners, bends[k]);
        return Math.min(...values) / Math.abs(mean(values));
      }),
    );

  const straight = withCuts([undefined, undefined, undefined]);
  const ofStraight = soundness(straight);
  if (ofStraight > 0.5) return straight;
  const inherited = withCuts(
    [0, 1, 2].map((k) => {
      const [from, to] = [3 + next(k), 3 + previous(k)];
      return bendAlong(outer, NODES[from], NODES[to], distance(from, to));
    }),
  );
  const ofInherited = soundness(inherited);
  if (ofStraight > Math.max(ofInherited, 0.1)) return straight;
  // At the tip of a cusp the Jacobian is zero but for round-off.
  return ofInherited > -1e-4 ? inherited : undefined;
}
