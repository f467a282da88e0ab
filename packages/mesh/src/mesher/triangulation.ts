import { orient2d } from 'robust-predicates';
import { withRoom } from '../arrays.js';
import { next, previous } from '../topology.js';
import type { Point } from './geometry.js';

/** Four points this near one circle count as on it, so that round-off does not choose between their diagonals. */
const TIE = 1e-7;

export const triangleOf = (side: number): number => Math.floor(side / 3);

/**
 * A constrained Delaunay triangulation that grows by Bowyer-Watson insertion. Corner and side 3t + k of triangle t are
 * opposite each other. Vertices 0, 1 and 2 are a frame around everything else.
 */
export class Triangulation {
  vertices = new Float64Array(256);
  vertexCount = 0;
  triangleCount = 1;
  corners = new Int32Array(3);
  opposite = new Int32Array(3).fill(-1);
  /** Per side, twice the number of the piece that it lies on, plus one if it runs against it; -1 for a free side. */
  marks = new Int32Array(3).fill(-1);
  /** Per triangle, its face of the arrangement. */
  faces = new Int32Array(1);
  /** Per vertex, one of its corners. */
  cornerAt = new Int32Array(128);
  /** After `dig` the triangles of the cavity, and after `fill` those that replace them. */
  readonly cavity: number[] = [];
  /** The sides around the cavity, counter-clockwise. */
  readonly rim: number[] = [];
  private visits = new Int32Array(1);
  private visit = 0;
  private readonly pending: number[] = [];
  private readonly saved: number[] = [];

  constructor(frame: readonly [Point, Point, Point]) {
    for (const [x, y] of frame) this.addVertex(x, y);
    this.setCorners(0, 0, 1, 2);
  }

  addVertex(x: number, y: number): number {
    this.vertices = withRoom(this.vertices, 2 * this.vertexCount + 2);
    this.cornerAt = withRoom(this.cornerAt, this.vertexCount + 1);
    this.vertices[2 * this.vertexCount] = x;
    this.vertices[2 * this.vertexCount + 1] = y;
    return this.vertexCount++;
  }

  point(vertex: number): Point {
    return [this.vertices[2 * vertex], this.vertices[2 * vertex + 1]];
  }

  from(side: number): number {
    return this.corners[next(side)];
  }

  to(side: number): number {
    return this.corners[previous(side)];
  }

  /** The corner at the same vertex in the next triangle counter-clockwise, across side `next(corner)`. */
  turn(corner: number): number {
    return next(this.opposite[next(corner)]);
  }

  squaredLength(side: number): number {
    const { vertices } = this;
    const a = 2 * this.from(side);
    const b = 2 * this.to(side);
    return (vertices[b] - vertices[a]) ** 2 + (vertices[b + 1] - vertices[a + 1]) ** 2;
  }

  /** Twice the area of the triangle from a to b to the point, with the exact sign: positive counter-clockwise. */
  cross(a: number, b: number, x: number, y: number): number {
    const { vertices } = this;
    return -orient2d(vertices[2 * a], vertices[2 * a + 1], vertices[2 * b], vertices[2 * b + 1], x, y);
  }

  /** The product of the vectors from the point to a and to b. */
  dot(a: number, b: number, x: number, y: number): number {
    const { vertices } = this;
    return (vertices[2 * a] - x) * (vertices[2 * b] - x) + (vertices[2 * a + 1] - y) * (vertices[2 * b + 1] - y);
  }

  /** Whether a point sees into the circumcircle beyond the side: the two angles that face the side exceed π. */
  conflicts(side: number, x: number, y: number): boolean {
    const a = this.from(side);
    const b = this.to(side);
    const nearSine = this.cross(a, b, x, y);
    if (nearSine <= 0) return true;
    const far = 2 * this.corners[this.opposite[side]];
    const farSine = this.cross(b, a, this.vertices[far], this.vertices[far + 1]);
    const near = this.dot(a, b, x, y) * farSine;
    const beyond = this.dot(a, b, this.vertices[far], this.vertices[far + 1]) * nearSine;
    return near + beyond < -TIE * (Math.abs(near) + Math.abs(beyond) + nearSine * farSine);
  }

  /**
   * Gathers the cavity of a point, from a triangle whose circumcircle holds it, and changes nothing. It stops at marked
   * sides other than `cut`. Returns a side of the rim that hides the point, or -1 if the cavity can be filled.
   */
  dig(triangle: number, x: number, y: number, cut = -1): number {
    const { cavity, rim, pending, visits, opposite, marks } = this;
    cavity.length = rim.length = 0;
    cavity.push(triangle);
    visits[triangle] = ++this.visit;
    pending.push(3 * triangle + 2, 3 * triangle + 1, 3 * triangle);
    let hiding = -1;
    for (let side = pending.pop(); side !== undefined; side = pending.pop()) {
      const twin = opposite[side];
      const open = twin >= 0 && (marks[side] < 0 || side === cut) && visits[triangleOf(twin)] !== this.visit;
      if (open && this.conflicts(side, x, y)) {
        visits[triangleOf(twin)] = this.visit;
        cavity.push(triangleOf(twin));
        pending.push(previous(twin), next(twin));
        continue;
      }
      rim.push(side);
      if (hiding < 0 && this.cross(this.from(side), this.to(side), x, y) <= 0) hiding = side;
    }
    return hiding;
  }

  /** Joins a vertex to the rim. With `cut`, the two edges from that side's ends to the vertex take over its mark. */
  fill(vertex: number, cut = -1): void {
    const { cavity, rim, saved } = this;
    cavity.push(this.triangleCount++, this.triangleCount++);
    if (this.triangleCount > this.faces.length) {
      this.faces = withRoom(this.faces, this.triangleCount);
      this.visits = withRoom(this.visits, this.faces.length);
      this.corners = withRoom(this.corners, 3 * this.faces.length);
      this.opposite = withRoom(this.opposite, 3 * this.faces.length);
      this.marks = withRoom(this.marks, 3 * this.faces.length);
    }
    const { opposite, marks, faces } = this;
    const cutFrom = cut < 0 ? -1 : this.from(cut);
    const cutTo = cut < 0 ? -1 : this.to(cut);
    const cutMark = cut < 0 ? -1 : marks[cut];
    saved.length = 0;
    for (const side of rim) {
      // An arc's old chord can survive; the sliver between it and the new vertex then changes sides.
      const face = faces[triangleOf(side === cut ? opposite[side] : side)];
      saved.push(this.from(side), this.to(side), opposite[side], side === cut ? -1 : marks[side], face);
    }
    for (let k = 0; k < rim.length; k++) {
      const triangle = cavity[k];
      const to = saved[5 * k + 1];
      this.setCorners(triangle, vertex, saved[5 * k], to);
      faces[triangle] = saved[5 * k + 4];
      this.join(3 * triangle, saved[5 * k + 2], saved[5 * k + 3]);
      const inward = to === cutFrom ? cutMark : to === cutTo ? cutMark ^ 1 : -1;
      this.join(3 * triangle + 1, 3 * cavity[(k + 1) % rim.length] + 2, inward);
    }
  }

  /** Replaces a side by the other diagonal of its two triangles, which becomes side 0 of both. */
  flip(side: number): void {
    const twin = this.opposite[side];
    const [near, far, a, b] = [this.corners[side], this.corners[twin], this.from(side), this.to(side)];
    const [first, second] = [3 * triangleOf(side), 3 * triangleOf(twin)];
    const outer = [previous(side), next(twin), previous(twin), next(side)].map((s) => [
      this.opposite[s],
      this.marks[s],
    ]);
    this.setCorners(first / 3, a, far, near);
    this.setCorners(second / 3, b, near, far);
    this.join(first, second, -1);
    [first + 1, first + 2, second + 1, second + 2].forEach((s, k) => this.join(s, outer[k][0], outer[k][1]));
  }

  /** Makes two sides each other's opposite, with the mark that the first should have. */
  join(side: number, twin: number, mark: number): void {
    this.opposite[side] = twin;
    this.marks[side] = mark;
    if (twin < 0) return;
    this.opposite[twin] = side;
    this.marks[twin] = mark < 0 ? -1 : mark ^ 1;
  }

  private setCorners(triangle: number, a: number, b: number, c: number): void {
    const { corners, cornerAt } = this;
    corners[(cornerAt[a] = 3 * triangle)] = a;
    corners[(cornerAt[b] = 3 * triangle + 1)] = b;
    corners[(cornerAt[c] = 3 * triangle + 2)] = c;
  }
}
