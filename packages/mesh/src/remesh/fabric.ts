import { withRoom } from '../arrays.js';
import type { Bend } from '../bend.js';
import type { Mesh } from '../mesh.js';
import { next, oppositeSides, previous } from '../topology.js';
import { bendOfPiece } from './carrier.js';
import type { Features, Track } from './features.js';

/** A triangulation that changes in place, with its features. It knows nothing of metrics and checks no geometry. */
export class Fabric {
  readonly tracks: readonly Track[];
  vertices: Float64Array;
  /** Per vertex that slides along a track, its parameter; otherwise NaN. */
  parameters: Float64Array;
  /** Per vertex one of its corners, or -1 if it was removed. */
  cornerOf: Int32Array;
  /** Three vertices per triangle; -1 if it was removed. */
  corners: Int32Array;
  opposite: Int32Array;
  trackOf: Int32Array;
  /** Per triangle, the label of its regions. */
  labels: Int32Array;
  /** These count the removed ones too, whose numbers are used again. */
  vertexSlots: number;
  triangleSlots: number;
  private readonly fixed: Uint8Array;
  private readonly freeVertices: number[] = [];
  private readonly freeTriangles: number[] = [];
  private readonly recentBends = new Map<number, { track: number; start: number; end: number; bend?: Bend }>();

  constructor(mesh: Mesh, features: Features) {
    this.tracks = features.tracks;
    this.fixed = features.fixed;
    this.parameters = features.parameters;
    this.trackOf = features.trackOfSide;
    this.labels = features.regions.ofItem;
    this.vertices = mesh.vertices.slice();
    this.corners = mesh.cells.slice();
    this.opposite = oppositeSides(mesh).slice();
    this.vertexSlots = mesh.vertexCount;
    this.triangleSlots = mesh.cellCount;
    this.cornerOf = new Int32Array(mesh.vertexCount);
    mesh.cells.forEach((vertex, corner) => (this.cornerOf[vertex] = corner));
  }

  get triangleCount(): number {
    return this.triangleSlots - this.freeTriangles.length;
  }

  isFixed(vertex: number): boolean {
    return vertex < this.fixed.length && this.fixed[vertex] === 1;
  }

  slides(vertex: number): boolean {
    return !Number.isNaN(this.parameters[vertex]);
  }

  isCurved(track: number): boolean {
    return track >= 0 && this.tracks[track].curved;
  }

  /** The parameter of a vertex at which a side on this track starts. */
  startOn(track: number, vertex: number): number {
    return this.isFixed(vertex) ? this.tracks[track].from : this.parameters[vertex];
  }

  endOn(track: number, vertex: number): number {
    return this.isFixed(vertex) ? this.tracks[track].to : this.parameters[vertex];
  }

  bend(track: number, from: number, to: number): Bend | undefined {
    if (!this.isCurved(track)) return undefined;
    const start = this.startOn(track, from);
    const end = this.endOn(track, to);
    const slot = 2 * from + (track & 1);
    const known = this.recentBends.get(slot);
    if (known?.track === track && known.start === start && known.end === end) return known.bend;
    const { vertices } = this;
    const dx = vertices[2 * to] - vertices[2 * from];
    const dy = vertices[2 * to + 1] - vertices[2 * from + 1];
    const bend = bendOfPiece(this.tracks[track].carrier, start, end, dx, dy);
    this.recentBends.set(slot, { track, start, end, bend });
    return bend;
  }

  /** Lists the corners at the same vertex as this one, and returns their number. */
  ring(first: number, out: number[]): number {
    const { opposite } = this;
    let count = 0;
    let corner = first;
    do {
      out[count++] = corner;
      const across = opposite[next(corner)];
      corner = across < 0 ? -1 : next(across);
    } while (corner >= 0 && corner !== first);
    if (corner === first) return count;
    for (let across = opposite[previous(first)]; across >= 0; across = opposite[previous(corner)]) {
      out[count++] = corner = previous(across);
    }
    return count;
  }

  /** A vertex that belongs to no triangle yet. */
  newVertex(): number {
    const vertex = this.freeVertices.pop() ?? this.vertexSlots++;
    this.vertices = withRoom(this.vertices, 2 * this.vertexSlots);
    this.parameters = withRoom(this.parameters, this.vertexSlots);
    this.cornerOf = withRoom(this.cornerOf, this.vertexSlots);
    return vertex;
  }

  removeVertex(vertex: number): void {
    this.cornerOf[vertex] = -1;
    this.freeVertices.push(vertex);
  }

  split(side: number, middle: number): void {
    const other = this.opposite[side];
    const rest = this.splitTriangle(side, middle);
    if (other < 0) return;
    this.join(side, this.splitTriangle(other, middle));
    this.join(other, rest);
  }

  /** Replaces the diagonal of two triangles by the other. */
  swap(side: number): void {
    const { corners, opposite, cornerOf } = this;
    const other = opposite[side];
    corners[previous(side)] = corners[other];
    corners[previous(other)] = corners[side];
    this.takeOver(side, next(other));
    this.takeOver(other, next(side));
    this.join(next(side), next(other));
    this.trackOf[next(side)] = this.trackOf[next(other)] = -1;
    cornerOf[corners[side]] = side;
    cornerOf[corners[other]] = other;
    cornerOf[corners[next(side)]] = next(side);
    cornerOf[corners[next(other)]] = next(other);
  }

  /** Merges the vertex with this ring into a neighbour. The edges that vanish beside theirs must lie on no track. */
  collapse(ring: readonly number[], count: number, into: number): void {
    const { corners, opposite, cornerOf } = this;
    this.removeVertex(corners[ring[0]]);
    for (let k = 0; k < count; k++) {
      const corner = ring[k];
      corners[corner] = into;
      if (corners[next(corner)] !== into && corners[previous(corner)] !== into) continue;
      const leads = corners[next(corner)] === into;
      const heir = opposite[leads ? next(corner) : previous(corner)];
      this.takeOver(heir, corner);
      cornerOf[into] = leads ? next(heir) : previous(heir);
      cornerOf[corners[leads ? previous(corner) : next(corner)]] = leads ? previous(heir) : next(heir);
      corners[corner] = corners[next(corner)] = corners[previous(corner)] = -1;
      this.freeTriangles.push(Math.floor(corner / 3));
    }
  }

  /** The side keeps its first half. Returns the side that has the second. */
  private splitTriangle(side: number, middle: number): number {
    const triangle = this.freeTriangles.pop() ?? this.triangleSlots++;
    const corners = (this.corners = withRoom(this.corners, 3 * this.triangleSlots));
    this.opposite = withRoom(this.opposite, 3 * this.triangleSlots);
    this.trackOf = withRoom(this.trackOf, 3 * this.triangleSlots);
    this.labels = withRoom(this.labels, this.triangleSlots);
    const rest = 3 * triangle;
    this.labels[triangle] = this.labels[Math.floor(side / 3)];
    corners[rest] = corners[side];
    corners[rest + 2] = corners[previous(side)];
    corners[rest + 1] = corners[previous(side)] = middle;
    this.cornerOf[middle] = rest + 1;
    this.cornerOf[corners[rest + 2]] = rest + 2;
    this.opposite[rest] = -1;
    this.trackOf[rest] = this.trackOf[side];
    this.takeOver(rest + 1, next(side));
    this.join(rest + 2, next(side));
    this.trackOf[rest + 2] = this.trackOf[next(side)] = -1;
    return rest;
  }

  private takeOver(side: number, old: number): void {
    this.trackOf[side] = this.trackOf[old];
    this.join(side, this.opposite[old]);
  }

  private join(side: number, other: number): void {
    this.opposite[side] = other;
    if (other >= 0) this.opposite[other] = side;
  }
}
