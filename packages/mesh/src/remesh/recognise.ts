import { orient2d } from 'robust-predicates';
import { bendOfSide } from '../bend.js';
import type { Carrier, CarrierPiece, Mesh } from '../mesh.js';
import { distance } from '../mesher/carriers.js';
import type { Point } from '../mesher/geometry.js';
import { next } from '../topology.js';
import { coordinateOn, isStraight } from './carrier.js';

/** Sides that follow one another on a carrier, and the parameters of their ends. */
export interface Run {
  readonly carrier: Carrier;
  readonly sides: readonly number[];
  readonly parameters: readonly number[];
}
const pointOn = (carrier: Carrier, t: number): Point => [coordinateOn(carrier, t, 0), coordinateOn(carrier, t, 1)];

/** Finds the lines, circles and polynomials of which the sides of a mesh are pieces, to round-off. */
export class Recogniser {
  /** The round-off in each coordinate. */
  private readonly noise = [0, 0];
  private readonly tolerance: number;

  constructor(private readonly mesh: Mesh) {
    mesh.vertices.forEach(
      (x, i) => (this.noise[i & 1] = Math.max(this.noise[i & 1], 8 * Number.EPSILON * Math.abs(x))),
    );
    this.tolerance = 4 * (this.noise[0] + this.noise[1]);
  }

  /** Whether a side may lie on the same carrier as the one before it. `runs` has the last word. */
  continues(first: number, second: number): boolean {
    const [before, after] = [this.origin(first), this.origin(second)];
    if (before || after) return before?.carrier === after?.carrier && before?.to === after?.from;
    const [a, b, c] = [this.start(first), this.start(second), this.end(second)];
    const along = (b[0] - a[0]) * (c[0] - b[0]) + (b[1] - a[1]) * (c[1] - b[1]);
    const [p, q] = [this.halfAngle(first), this.halfAngle(second)];
    if (!this.isCurved(first) && !this.isCurved(second)) return along > 0 && this.offLine(a, c, b) <= 1;
    const [ab, bc] = [distance(a, b), distance(b, c)];
    const slack = 1e-7 + this.tolerance / Math.min(ab, bc);
    const turn = Math.atan2(-orient2d(...a, ...b, ...c), along);
    return Math.abs(turn - p - q) < slack && Math.abs((Math.sin(p) * bc) / (Math.sin(q) * ab) - 1) < 1e-4 + slack;
  }

  /** Parts a chain of sides, each of which `continues` the one before, by their carriers. */
  runs(sides: readonly number[]): Run[] {
    const origins = sides.flatMap((side) => this.origin(side) ?? []);
    if (origins.length > 0) {
      return [{ carrier: origins[0].carrier, sides, parameters: [origins[0].from, ...origins.map(({ to }) => to)] }];
    }
    if (!this.isCurved(sides[0])) return this.lines(sides);
    const circle = sides.length > 1 && this.circle(sides);
    return circle ? [circle] : sides.map((side) => ({ carrier: this.own(side), sides: [side], parameters: [0, 1] }));
  }

  /** Douglas and Peucker's method, as a polyline may turn by less than round-off at each vertex. */
  private lines(sides: readonly number[]): Run[] {
    const [from, to] = [this.start(sides[0]), this.end(sides[sides.length - 1])];
    const starts = sides.map((side) => this.start(side));
    const offsets = starts.map((point) => this.offLine(from, to, point));
    let corner = offsets.reduce((worst, offset, k) => (offset > offsets[worst] ? k : worst), 0);
    if (offsets[corner] <= 1) corner = 0;
    if (distance(from, to) === 0) corner = sides.length >> 1;
    if (corner > 0) return [...this.lines(sides.slice(0, corner)), ...this.lines(sides.slice(corner))];
    const parameters = [...starts.map((point) => distance(from, point) / distance(from, to)), 1];
    return [{ carrier: { from, to, bend: [] }, sides, parameters }];
  }

  private circle(sides: readonly number[]): Run | undefined {
    const turns = [0];
    sides.forEach((side, k) => turns.push(turns[k] + 2 * this.halfAngle(side)));
    const total = turns[sides.length];
    // The circle through three points far apart, which hardly feels their round-off.
    const [a, b, c] = [0, 0.5, 1].map((share) => {
      const turn = share * Math.min(Math.abs(total), (4 * Math.PI) / 3);
      const k = turns.findIndex((end, i) => i > 0 && Math.abs(end) >= turn) - 1;
      return pointOn(this.own(sides[k]), (turn - Math.abs(turns[k])) / Math.abs(turns[k + 1] - turns[k]));
    });
    const [ux, uy, vx, vy] = [a[0] - b[0], a[1] - b[1], c[0] - b[0], c[1] - b[1]];
    const [uu, vv, cross] = [ux * ux + uy * uy, vx * vx + vy * vy, 2 * (ux * vy - uy * vx)];
    const center: Point = [b[0] + (vy * uu - uy * vv) / cross, b[1] + (ux * vv - vx * uu) / cross];
    const radius = distance(center, b);
    const fits = (side: number): boolean =>
      [0, 0.2, 0.5, 0.7, 1].every(
        (t) => Math.abs(distance(center, pointOn(this.own(side), t)) - radius) <= this.tolerance,
      );
    if (!(Number.EPSILON * radius < this.tolerance / 4 && sides.every(fits))) return undefined;
    const angleOf = ([x, y]: Point): number => Math.atan2(y - center[1], x - center[0]);
    const parameters = [a, ...sides.map((side) => this.end(side))].map((point, k) => {
      const angle = angleOf(point);
      return angle + 2 * Math.PI * Math.round((angleOf(a) + turns[k] - angle) / (2 * Math.PI));
    });
    return { carrier: { center, radius }, sides, parameters };
  }

  /** What an earlier remeshing recorded, unless the vertices have been moved since. */
  private origin(side: number): CarrierPiece | undefined {
    const piece = this.mesh.curves?.origins?.get(side);
    if (!piece || isStraight(piece.carrier)) return undefined;
    const { carrier, from, to } = piece;
    const miss = distance(pointOn(carrier, from), this.start(side)) + distance(pointOn(carrier, to), this.end(side));
    return miss <= 4 * this.tolerance ? piece : undefined;
  }

  /** The distance of a point from the line through two others, in units of round-off. */
  private offLine(from: Point, to: Point, point: Point): number {
    const noise = this.noise[0] * Math.abs(to[1] - from[1]) + this.noise[1] * Math.abs(to[0] - from[0]);
    return Math.abs(orient2d(...from, ...to, ...point)) / noise;
  }

  /** Half the angle by which a side turns left, if it is an arc. */
  private halfAngle(side: number): number {
    const [x, y] = bendOfSide(this.mesh, side) ?? [0, 0];
    const [a, b] = [this.start(side), this.end(side)];
    return 2 * Math.atan((x * (b[1] - a[1]) - y * (b[0] - a[0])) / (2 * distance(a, b) ** 2));
  }

  private isCurved(side: number): boolean {
    return (this.mesh.curves?.ofSide[side] ?? -1) >= 0;
  }

  private own(side: number): Carrier {
    return { from: this.start(side), to: this.end(side), bend: bendOfSide(this.mesh, side) ?? [] };
  }

  private start(side: number): Point {
    const { cells, vertices } = this.mesh;
    return [vertices[2 * cells[next(side)]], vertices[2 * cells[next(side)] + 1]];
  }

  private end(side: number): Point {
    return this.start(next(side));
  }
}
