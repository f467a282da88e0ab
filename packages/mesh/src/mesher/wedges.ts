import { append } from '../arrays.js';
import { next, previous } from '../topology.js';
import { distance, distanceTo, extentOf, isCircle, placeBeside } from './carriers.js';
import { FRAME } from './constrain.js';
import type { Domain } from './domain.js';
import { triangleOf } from './triangulation.js';

/** Between sides that meet at a smaller angle, splits can drive one another towards the corner. */
const ACUTE = (80 * Math.PI) / 180;
/** A side at an acute corner is not split for quality below this share of the distance to the next feature. */
const SHORTEST_TIP = 1 / 64;
/** Needles may fill a wedge this far from its tip, and wherever it is this thin, as shares of the length of its sides. */
const REACH = 1 / 4;
const THIN = 1 / 300;

/** The angle at a corner, between the tangents of its sides. */
export function cornerAngle(domain: Domain, corner: number): number {
  const { mesh } = domain;
  const [x, y] = mesh.point(mesh.corners[corner]);
  const [a, b] = [mesh.from(corner), mesh.to(corner)];
  const chordAngle = Math.atan2(mesh.cross(a, b, x, y), mesh.dot(a, b, x, y));
  return chordAngle + domain.halfAngle(next(corner)) + domain.halfAngle(previous(corner));
}

/** The sharp angles of the input, in which no triangle can be well shaped. */
export class Wedges {
  /** Per vertex at an acute corner, the length below which its sides stay whole. */
  readonly tips = new Map<number, number>();
  private readonly carriersAt = new Map<number, readonly number[]>();
  /** Per pair of carriers, the vertices where they meet. */
  private readonly meetings = new Map<number, number[]>();
  private readonly lengths: number[];

  constructor(
    private readonly domain: Domain,
    /** Wedges are narrower than this angle. */
    private readonly opening: number,
  ) {
    const { carriers, pieces } = domain.arrangement;
    const extent = extentOf(domain.drawing.bounds);
    this.lengths = carriers.map((one) => Math.min(extent, isCircle(one) ? 2 * one.radius : distance(one.from, one.to)));
    for (const { from, to, uses } of pieces) {
      for (const vertex of [FRAME + from, FRAME + to]) {
        const known = this.carriersAt.get(vertex) ?? [];
        this.carriersAt.set(vertex, [...new Set([...known, ...uses.map((use) => use.carrier)])]);
      }
    }
    for (const [vertex, here] of this.carriersAt) {
      this.findTip(vertex);
      for (const a of here) for (const b of here) if (a < b) append(this.meetings, a * carriers.length + b, vertex);
    }
  }

  /** Notes that a new vertex splits this side. */
  record(vertex: number, side: number): void {
    this.carriersAt.set(
      vertex,
      this.domain.pieceOf(side).uses.map((use) => use.carrier),
    );
  }

  /** Whether a triangle is skinny only because it spans a wedge near its tip, so that refining it would not help. */
  spans(triangle: number): boolean {
    const { mesh, arrangement } = this.domain;
    const lists: (readonly number[])[] = [];
    for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
      const list = this.carriersAt.get(mesh.corners[corner]);
      if (!list) return false;
      lists.push(list);
    }
    const lengths = lists.map((_, k) => Math.sqrt(mesh.squaredLength(3 * triangle + k)));
    return lists.some((_, k) => {
      // Side k should cross the wedge, and no other side be much shorter.
      if (lengths[k] > 3 * Math.min(...lengths)) return false;
      const [start, end] = [lists[(k + 1) % 3], lists[(k + 2) % 3]];
      return start.some((a) =>
        end.some((b) => {
          if (start.includes(b) || end.includes(a) || !(lists[k].includes(a) || lists[k].includes(b))) return false;
          const length = Math.min(this.lengths[a], this.lengths[b]);
          const reach = lengths[k] < THIN * length ? Infinity : REACH * length;
          const tips = this.meetings.get(Math.min(a, b) * arrangement.carriers.length + Math.max(a, b));
          return tips?.some((tip) => this.seenNarrowly(triangle, tip, reach));
        }),
      );
    });
  }

  private seenNarrowly(triangle: number, tip: number, reach: number): boolean {
    const { mesh } = this.domain;
    const from = mesh.point(tip);
    const points = Array.from(mesh.corners.subarray(3 * triangle, 3 * triangle + 3))
      .filter((vertex) => vertex !== tip)
      .map((vertex) => mesh.point(vertex));
    const angles = points.map((point) => {
      const { along, left } = placeBeside({ from, to: points[0] }, point);
      return Math.atan2(left, along);
    });
    const near = points.every((point) => distance(from, point) <= 1.001 * reach);
    return near && Math.max(...angles) - Math.min(...angles) < this.opening;
  }

  private findTip(vertex: number): void {
    const { domain } = this;
    const { mesh } = domain;
    const fan = [mesh.cornerAt[vertex]];
    for (let corner = mesh.turn(fan[0]); corner !== fan[0]; corner = mesh.turn(corner)) fan.push(corner);
    const inside = fan.filter((corner) => domain.holds(triangleOf(corner)));
    const opensAcute = (first: number): boolean => {
      let angle = cornerAngle(domain, first);
      for (let corner = first; mesh.marks[next(corner)] < 0;) {
        corner = mesh.turn(corner);
        angle += cornerAngle(domain, corner);
      }
      return angle < ACUTE;
    };
    if (!inside.some((corner) => mesh.marks[previous(corner)] >= 0 && opensAcute(corner))) return;
    const clearance = inside.map((side) =>
      distanceTo({ from: mesh.point(mesh.from(side)), to: mesh.point(mesh.to(side)) }, mesh.point(vertex)),
    );
    this.tips.set(vertex, SHORTEST_TIP * Math.min(...clearance));
  }
}
