import { next, previous } from '../topology.js';
import { unresolvedError, type Arrangement } from './arrangement.js';
import { extentOf, treeOf } from './carriers.js';
import { Triangulation, triangleOf } from './triangulation.js';

/** Point i of an arrangement is vertex i + FRAME of its triangulation. */
export const FRAME = 3;

/** The constrained Delaunay triangulation of an arrangement's points and chords. */
export function constrainedTriangulation({ carriers, points, pieces }: Arrangement): Triangulation {
  const { bounds } = treeOf(carriers);
  const [x, y] = bounds;
  const size = extentOf(bounds);
  const mesh = new Triangulation([
    [x - 5.3 * size, y - 4.1 * size],
    [x + 7.7 * size, y - 3.7 * size],
    [x + 0.3 * size, y + 8.9 * size],
  ]);
  for (const point of points) mesh.addVertex(...point);

  // Coarse to fine: points in their order along a curve would give long cavities.
  insertVertex(mesh, FRAME, 0);
  for (let stride = 2 ** Math.floor(Math.log2(points.length)); stride >= 1; stride /= 2) {
    for (let i = stride; i < points.length; i += 2 * stride) {
      insertVertex(mesh, FRAME + i, triangleOf(mesh.cornerAt[FRAME + i - stride]));
    }
  }
  pieces.forEach(({ from, to }, piece) => {
    const side = recoverEdge(mesh, FRAME + from, FRAME + to);
    if (mesh.marks[side] >= 0) throw unresolvedError(points[from]);
    mesh.join(side, mesh.opposite[side], 2 * piece);
  });
  restoreDelaunay(mesh);
  return mesh;
}

function insertVertex(mesh: Triangulation, vertex: number, triangle: number): void {
  const [x, y] = mesh.point(vertex);
  for (let passed = 0, side = 3 * triangle, steps = 0; passed < 3; steps++) {
    if (steps > 100 * mesh.triangleCount) throw unresolvedError([x, y]);
    if (mesh.cross(mesh.from(side), mesh.to(side), x, y) < 0) {
      // Varying the first side tried keeps the walk from circling among ties.
      side = steps % 7 < 3 ? mesh.opposite[side] : next(mesh.opposite[side]);
      passed = 0;
    } else passed++;
    side = next(side);
    triangle = triangleOf(side);
  }
  // Round-off decides which triangle holds a point on an edge. The cavity is the same, so its first triangle is used.
  mesh.dig(triangle, x, y);
  const first = mesh.cavity.reduce((a, b) => Math.min(a, b));
  if (mesh.dig(first, x, y) >= 0 && mesh.dig(triangle, x, y) >= 0) throw unresolvedError([x, y]);
  mesh.fill(vertex);
}

/** The side that runs from a to b, or -1. */
function findSide(mesh: Triangulation, a: number, b: number): number {
  if (a < FRAME) return mesh.opposite[findSide(mesh, b, a)];
  let corner = mesh.cornerAt[a];
  do {
    if (mesh.corners[next(corner)] === b) return previous(corner);
    corner = mesh.turn(corner);
  } while (corner !== mesh.cornerAt[a]);
  return -1;
}

/** Flips away the edges that cross from a to b (Sloan's method) and returns the side between them. */
function recoverEdge(mesh: Triangulation, a: number, b: number): number {
  const existing = findSide(mesh, a, b);
  if (existing >= 0) return existing;
  const leftOf = (from: number, to: number, vertex: number): number =>
    Math.sign(mesh.cross(from, to, ...mesh.point(vertex)));

  let side = mesh.cornerAt[a];
  while (leftOf(a, b, mesh.from(side)) >= 0 || leftOf(a, b, mesh.to(side)) <= 0) {
    side = mesh.turn(side);
    if (side === mesh.cornerAt[a]) throw unresolvedError(mesh.point(a));
  }
  const crossing: [number, number][] = [];
  for (let beyond = a; beyond !== b;) {
    crossing.push([mesh.from(side), mesh.to(side)]);
    const twin = mesh.opposite[side];
    beyond = mesh.corners[twin];
    if (mesh.marks[side] >= 0 || (beyond !== b && leftOf(a, b, beyond) === 0))
      throw unresolvedError(mesh.point(beyond));
    side = leftOf(a, b, beyond) > 0 ? next(twin) : previous(twin);
  }

  for (const [from, to] of crossing) {
    const diagonal = findSide(mesh, from, to);
    const near = mesh.corners[diagonal];
    const far = mesh.corners[mesh.opposite[diagonal]];
    if (leftOf(near, far, from) * leftOf(near, far, to) >= 0) crossing.push([from, to]);
    else {
      mesh.flip(diagonal);
      if (leftOf(a, b, near) * leftOf(a, b, far) < 0) crossing.push([near, far]);
    }
  }
  return findSide(mesh, a, b);
}

/** Lawson's flips. */
function restoreDelaunay(mesh: Triangulation): void {
  const pending = Array.from({ length: 3 * mesh.triangleCount }, (_, side) => side);
  for (let side = pending.pop(), flips = 0; side !== undefined; side = pending.pop()) {
    const twin = mesh.opposite[side];
    if (twin < 0 || mesh.marks[side] >= 0) continue;
    const near = mesh.point(mesh.corners[side]);
    const far = mesh.corners[twin];
    if (!mesh.conflicts(side, ...near)) continue;
    if (mesh.cross(mesh.from(side), far, ...near) <= 0 || mesh.cross(far, mesh.to(side), ...near) <= 0) continue;
    if (++flips > mesh.vertexCount ** 2) throw unresolvedError(near);
    mesh.flip(side);
    for (const triangle of [triangleOf(side), triangleOf(twin)]) pending.push(3 * triangle + 1, 3 * triangle + 2);
  }
}
