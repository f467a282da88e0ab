import { orient2d } from 'robust-predicates';
import { withRoom } from '../arrays.js';
import type { Bend } from '../bend.js';
import { CUSP_RESOLUTION, RESOLUTION, SMALLEST_HEIGHT } from '../refine/resolution.js';
import { next, previous } from '../topology.js';
import type { Background } from './background.js';
import { coordinateOn } from './carrier.js';
import type { Fabric } from './fabric.js';
import { exponential, logarithmicMean, squaredLength, UNIT_AREA } from './metric.js';
import { meanDeterminant, soundness } from './soundness.js';

/** The quality of a triangle that must never be made. */
export const INVALID = -1;
/** The least share of its mean that the Jacobian of a new curved cell keeps, and the share that costs no quality. */
const SOUND = 0.2;
const UNHARMED = 0.6;
/** A curved edge has at least unit length when its bend is this long in the metric, or when it turns by this angle. */
const UNIT_BEND = 0.35;
const UNIT_TURN = Math.PI / 6;

const root = new Float64Array(3);
const bends: (Bend | undefined)[] = [undefined, undefined, undefined];

/** Measures the edges and triangles of a fabric in the metric. */
export class Gauge {
  /** Per vertex the metric's square root, its logarithm, and the cell of the background that holds the vertex. */
  roots: Float64Array;
  logs: Float64Array;
  homes: Int32Array;
  /** Per triangle, as of its last `assess`. */
  qualities: Float64Array = new Float64Array();
  /** Per side its length, or 0 if that is not known. */
  private lengths: Float64Array = new Float64Array();
  /** The largest coordinate. Points on curves have its round-off, however near the origin they are. */
  private readonly reach: number;

  constructor(
    private readonly fabric: Fabric,
    private readonly background: Background,
  ) {
    this.reach = fabric.vertices.reduce((largest, x) => Math.max(largest, Math.abs(x)), 0);
    const logs = (this.logs = background.logs.slice());
    this.roots = new Float64Array(logs.length);
    this.homes = fabric.cornerOf.map((corner) => Math.floor(corner / 3));
    for (let at = 0; at < logs.length; at += 3) exponential(logs[at], logs[at + 1], logs[at + 2], this.roots, at);
    for (let triangle = 0; triangle < fabric.triangleSlots; triangle++) this.assess(3 * triangle);
  }

  /** Puts a vertex at a point close to the vertex `near`, on no track. */
  place(vertex: number, x: number, y: number, near: number): void {
    const { fabric } = this;
    const at = 3 * vertex;
    const logs = (this.logs = withRoom(this.logs, at + 3));
    this.roots = withRoom(this.roots, at + 3);
    this.homes = withRoom(this.homes, vertex + 1);
    fabric.vertices[2 * vertex] = x;
    fabric.vertices[2 * vertex + 1] = y;
    fabric.parameters[vertex] = NaN;
    this.homes[vertex] = this.background.sample(x, y, this.homes[near], logs, at);
    exponential(logs[at], logs[at + 1], logs[at + 2], this.roots, at);
  }

  placeOnTrack(vertex: number, track: number, parameter: number, near: number): void {
    const { carrier } = this.fabric.tracks[track];
    this.place(vertex, coordinateOn(carrier, parameter, 0), coordinateOn(carrier, parameter, 1), near);
    this.fabric.parameters[vertex] = parameter;
  }

  /** Gives a vertex the place of another. */
  copy(from: number, to: number): void {
    const { vertices, parameters } = this.fabric;
    const logs = (this.logs = withRoom(this.logs, 3 * to + 3));
    const roots = (this.roots = withRoom(this.roots, 3 * to + 3));
    this.homes = withRoom(this.homes, to + 1);
    this.homes[to] = this.homes[from];
    parameters[to] = parameters[from];
    for (let i = 0; i < 2; i++) vertices[2 * to + i] = vertices[2 * from + i];
    for (let i = 0; i < 3; i++) {
      logs[3 * to + i] = logs[3 * from + i];
      roots[3 * to + i] = roots[3 * from + i];
    }
  }

  /** Takes note that the triangle of a corner has changed. */
  assess(corner: number, quality = this.qualityAt(corner)): void {
    const triangle = Math.floor(corner / 3);
    this.qualities = withRoom(this.qualities, triangle + 1);
    this.lengths = withRoom(this.lengths, 3 * triangle + 3);
    this.qualities[triangle] = quality;
    this.lengths[corner] = this.lengths[next(corner)] = this.lengths[previous(corner)] = 0;
  }

  knownQuality(corner: number): number {
    return this.qualities[Math.floor(corner / 3)];
  }

  lengthOf(side: number): number {
    const { lengths } = this;
    if (lengths[side] > 0) return lengths[side];
    const { corners, opposite, trackOf } = this.fabric;
    const known = opposite[side] < 0 ? 0 : lengths[opposite[side]];
    return (lengths[side] = known || this.length(corners[next(side)], corners[previous(side)], trackOf[side]));
  }

  /** The length of an edge. A curved one counts as longer where the cells beside it could not take its bend. */
  length(from: number, to: number, track: number): number {
    const { fabric, logs, roots } = this;
    const a = 3 * from;
    const b = 3 * to;
    const x = fabric.vertices[2 * to] - fabric.vertices[2 * from];
    const y = fabric.vertices[2 * to + 1] - fabric.vertices[2 * from + 1];
    exponential((logs[a] + logs[b]) / 2, (logs[a + 1] + logs[b + 1]) / 2, (logs[a + 2] + logs[b + 2]) / 2, root, 0);
    const middle = Math.sqrt(squaredLength(root, 0, x, y));
    const first = logarithmicMean(Math.sqrt(squaredLength(roots, a, x, y)), middle);
    const length = (first + logarithmicMean(middle, Math.sqrt(squaredLength(roots, b, x, y)))) / 2;
    const bend = track < 0 ? undefined : fabric.bend(track, from, to);
    if (!bend) return length;
    const turn = (2 * Math.abs(x * bend[1] - y * bend[0])) / (x * x + y * y);
    return Math.max(
      length,
      Math.sqrt(Math.sqrt(squaredLength(root, 0, bend[0], bend[1])) / UNIT_BEND),
      turn / UNIT_TURN,
    );
  }

  /** The area between the chords of a triangle, in unit triangles. */
  size(triangle: number): number {
    const { logs } = this;
    const { corners, vertices } = this.fabric;
    const a = corners[3 * triangle];
    const b = corners[3 * triangle + 1];
    const c = corners[3 * triangle + 2];
    const density = Math.exp((2 * (logs[3 * a] + logs[3 * b] + logs[3 * c])) / 3);
    return (density * twiceArea(vertices, a, b, c)) / (2 * UNIT_AREA);
  }

  /** The quality of the triangle at a corner, with that corner's vertex or with another in its place. */
  qualityAt(corner: number, vertex = this.fabric.corners[corner]): number {
    const { corners, trackOf } = this.fabric;
    const b = next(corner);
    const c = previous(corner);
    return this.quality(vertex, corners[b], corners[c], trackOf[corner], trackOf[b], trackOf[c]);
  }

  /**
   * The mean ratio of a triangle in the mean metric of its vertices, given the tracks opposite them: 1 if equilateral,
   * towards 0 if flat. It is negative for a curved one that is not sound, and INVALID if inverted or degenerate.
   */
  quality(a: number, b: number, c: number, trackA: number, trackB: number, trackC: number): number {
    const { fabric, logs } = this;
    const { vertices } = fabric;
    const x1 = vertices[2 * b] - vertices[2 * a];
    const y1 = vertices[2 * b + 1] - vertices[2 * a + 1];
    const x2 = vertices[2 * c] - vertices[2 * a];
    const y2 = vertices[2 * c + 1] - vertices[2 * a + 1];
    let determinant = twiceArea(vertices, a, b, c);
    let resolution = RESOLUTION;
    let harm = 1;
    let reach = 0;
    if (fabric.isCurved(trackA) || fabric.isCurved(trackB) || fabric.isCurved(trackC)) {
      bends[0] = fabric.bend(trackA, b, c);
      bends[1] = fabric.bend(trackB, c, a);
      bends[2] = fabric.bend(trackC, a, b);
      reach = this.reach;
      let tip = -1;
      if (trackB >= 0 && trackC >= 0 && this.isTip(a, b, c)) tip = 0;
      else if (trackC >= 0 && trackA >= 0 && this.isTip(b, c, a)) tip = 1;
      else if (trackA >= 0 && trackB >= 0 && this.isTip(c, a, b)) tip = 2;
      // Round-off in the chords must not open or cross the tangents of a cusp by much.
      if (tip >= 0) resolution = CUSP_RESOLUTION;
      const share = soundness(x1, y1, x2, y2, bends, tip);
      if (!(share > SOUND / 10)) return INVALID;
      if (share < SOUND) harm = share - SOUND;
      else harm = Math.min(1, share / UNHARMED);
      determinant = meanDeterminant[0];
    }
    const width = Math.max(Math.abs(x1), Math.abs(x2));
    const height = Math.max(Math.abs(y1), Math.abs(y2));
    const noise = (Math.abs(vertices[2 * a]) + width) * height + (Math.abs(vertices[2 * a + 1]) + height) * width;
    if (!(determinant > resolution * noise + (resolution * reach + SMALLEST_HEIGHT) * (width + height))) return INVALID;
    if (harm < 0) return harm;

    // Quality does not depend on scale, so the root is taken with the eigenvalues 1 and `ratio`.
    const d = (logs[3 * a + 1] + logs[3 * b + 1] + logs[3 * c + 1]) / 3;
    const e = (logs[3 * a + 2] + logs[3 * b + 2] + logs[3 * c + 2]) / 3;
    const radius = Math.sqrt(d * d + e * e);
    const ratio = Math.exp(-2 * radius);
    const spread = radius > 0 ? (1 - ratio) / (2 * radius) : 0;
    root[0] = (1 + ratio) / 2 + spread * d;
    root[1] = spread * e;
    root[2] = (1 + ratio) / 2 - spread * d;
    const squares =
      squaredLength(root, 0, x1, y1) + squaredLength(root, 0, x2, y2) + squaredLength(root, 0, x2 - x1, y2 - y1);
    return harm * Math.min(1, (8 * UNIT_AREA * ratio * determinant) / squares);
  }

  /** Whether two tracks meet at a fixed vertex at a sharp angle, which no choice of triangles can widen. */
  private isTip(vertex: number, a: number, b: number): boolean {
    const { vertices } = this.fabric;
    const [x, y] = [vertices[2 * vertex], vertices[2 * vertex + 1]];
    const along = (vertices[2 * a] - x) * (vertices[2 * b] - x) + (vertices[2 * a + 1] - y) * (vertices[2 * b + 1] - y);
    return this.fabric.isFixed(vertex) && along > Math.abs(twiceArea(vertices, vertex, a, b));
  }
}

function twiceArea(xy: Float64Array, a: number, b: number, c: number): number {
  return -orient2d(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], xy[2 * c], xy[2 * c + 1]);
}

/** Whether triangles of this worst quality may replace others: all must be sound, or at least no worse than before. */
export const isAdmissible = (worst: number, before: number): boolean =>
  worst > 0 || (worst > INVALID && worst >= before);
