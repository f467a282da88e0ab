import { withRoom } from '../arrays.js';
import { next, previous } from '../topology.js';
import type { Fabric } from './fabric.js';
import { isAdmissible, type Gauge } from './gauge.js';
import { squaredLength } from './metric.js';

/** A collapse may bring the worst quality down to this, and make edges this long. Smoothing then mends both. */
const COLLAPSE_QUALITY = 0.35;
const COLLAPSE_LENGTH = 1.5;
/** An edge this short may go even if the longest beside it grows by as much. */
const VERY_SHORT = 0.3;
/** Pairs of triangles better than this are not swapped. */
const GOOD = 0.85;

/** Splits, collapses and swaps edges, wherever the result is valid and keeps the features. */
export class Editor {
  /** The current round, and per vertex the last one in which its triangles changed. */
  round = 0;
  stamps: Int32Array;
  private readonly ring: number[] = [];
  private readonly otherRing: number[] = [];
  private readonly spare: number;

  constructor(
    private readonly fabric: Fabric,
    private readonly gauge: Gauge,
  ) {
    this.spare = fabric.newVertex();
    fabric.cornerOf[this.spare] = -1;
    this.stamps = new Int32Array(fabric.vertexSlots);
  }

  /** Whether the triangles at a vertex changed in this round or the last. */
  isActive(vertex: number): boolean {
    return this.stamps[vertex] >= this.round - 1;
  }

  touch(corner: number): void {
    const { corners } = this.fabric;
    const stamps = (this.stamps = withRoom(this.stamps, this.fabric.vertexSlots));
    stamps[corners[corner]] = stamps[corners[next(corner)]] = stamps[corners[previous(corner)]] = this.round;
  }

  /** A side between two vertices, or -1. It is `guess` if that still fits. */
  find(from: number, to: number, guess: number): number {
    const { fabric, ring } = this;
    const { corners, cornerOf } = fabric;
    if (corners[next(guess)] === from && corners[previous(guess)] === to) return guess;
    if (cornerOf[from] < 0 || cornerOf[to] < 0) return -1;
    for (let k = fabric.ring(cornerOf[from], ring) - 1; k >= 0; k--) {
      if (corners[next(ring[k])] === to) return previous(ring[k]);
      if (corners[previous(ring[k])] === to) return next(ring[k]);
    }
    return -1;
  }

  /** Splits an edge at a share of the way along it. */
  split(side: number, share: number): boolean {
    const { fabric, gauge } = this;
    const middle = fabric.newVertex();
    const other = fabric.opposite[side];
    this.placeBetween(middle, side, share);
    if (!this.canSplit(side, middle) || (other >= 0 && !this.canSplit(other, middle))) {
      fabric.removeVertex(middle);
      return false;
    }
    fabric.split(side, middle);
    for (let k = fabric.ring(fabric.cornerOf[middle], this.ring) - 1; k >= 0; k--) {
      gauge.assess(this.ring[k]);
      this.touch(this.ring[k]);
    }
    return true;
  }

  /** Merges the ends of an edge, in its middle or at either end. */
  collapse(side: number): boolean {
    const { fabric, gauge, spare } = this;
    const [a, b] = [next(side), previous(side)];
    const [from, to] = [fabric.corners[a], fabric.corners[b]];
    const length = gauge.lengthOf(side);
    const onTrack = fabric.trackOf[side] >= 0;
    const fromMoves = !fabric.isFixed(from) && fabric.slides(from) === onTrack;
    const toMoves = !fabric.isFixed(to) && fabric.slides(to) === onTrack;
    if (fromMoves && toMoves) {
      this.placeBetween(spare, side, 0.5);
      if (this.rate(a, to, spare, length) > 0 && this.rate(b, from, spare, length) > 0 && this.staysManifold(a, b)) {
        gauge.copy(spare, to);
        this.merge(a, to);
        return true;
      }
    }
    const forward = fromMoves ? this.rate(a, to, to, length) : 0;
    const backward = toMoves ? this.rate(b, from, from, length) : 0;
    if (Math.max(forward, backward) <= 0 || !this.staysManifold(a, b)) return false;
    if (forward >= backward) this.merge(a, to);
    else this.merge(b, from);
    return true;
  }

  /** Swaps an edge if that improves the worse of its triangles. */
  swap(side: number): boolean {
    const { fabric, gauge } = this;
    const { corners, trackOf } = fabric;
    if (trackOf[side] >= 0) return false;
    const other = fabric.opposite[side];
    const before = Math.min(gauge.knownQuality(side), gauge.knownQuality(other));
    if (before > GOOD) return false;
    const needed = before + 0.01 * Math.abs(before);
    const p = corners[side];
    const q = corners[other];
    const first = gauge.quality(p, corners[next(side)], q, trackOf[next(other)], -1, trackOf[previous(side)]);
    if (first <= needed || !isAdmissible(first, before)) return false;
    const second = gauge.quality(q, corners[next(other)], p, trackOf[next(side)], -1, trackOf[previous(other)]);
    if (second <= needed || !isAdmissible(second, before) || this.find(p, q, side) >= 0) return false;
    fabric.swap(side);
    gauge.assess(side, first);
    gauge.assess(other, second);
    this.touch(side);
    this.touch(other);
    return true;
  }

  /** The share of the way along an edge that has this share of its metric length, if the size varies geometrically. */
  euclideanShare(side: number, share: number): number {
    const { corners, vertices } = this.fabric;
    const { roots } = this.gauge;
    const [from, to] = [corners[next(side)], corners[previous(side)]];
    const [x, y] = [vertices[2 * to] - vertices[2 * from], vertices[2 * to + 1] - vertices[2 * from + 1]];
    const ratio = Math.sqrt(squaredLength(roots, 3 * to, x, y) / squaredLength(roots, 3 * from, x, y));
    if (Math.abs(ratio - 1) < 1e-3) return share;
    return Math.min(0.75, Math.max(0.25, Math.log(1 + share * (ratio - 1)) / Math.log(ratio)));
  }

  private placeBetween(vertex: number, side: number, share: number): void {
    const { fabric, gauge } = this;
    const { corners, vertices } = fabric;
    const [from, to, track] = [corners[next(side)], corners[previous(side)], fabric.trackOf[side]];
    // A fixed vertex may be the tip of a crack, and its home on the wrong side.
    const near = fabric.isFixed(from) ? (fabric.isFixed(to) ? corners[side] : to) : from;
    if (track >= 0) {
      const start = fabric.startOn(track, from);
      gauge.placeOnTrack(vertex, track, start + share * (fabric.endOn(track, to) - start), near);
      return;
    }
    const x = vertices[2 * from] + share * (vertices[2 * to] - vertices[2 * from]);
    const y = vertices[2 * from + 1] + share * (vertices[2 * to + 1] - vertices[2 * from + 1]);
    gauge.place(vertex, x, y, near);
  }

  private canSplit(side: number, middle: number): boolean {
    const { gauge } = this;
    const { corners, trackOf } = this.fabric;
    const a = next(side);
    const b = previous(side);
    const first = gauge.quality(corners[side], corners[a], middle, trackOf[side], -1, trackOf[b]);
    const second = gauge.quality(corners[side], middle, corners[b], trackOf[side], trackOf[a], -1);
    return isAdmissible(Math.min(first, second), gauge.knownQuality(side));
  }

  /**
   * How good the triangles at a corner's vertex are once its edge to `partner` is gone and it has become `merged`.
   * Zero forbids the collapse.
   */
  private rate(corner: number, partner: number, merged: number, length: number): number {
    const { fabric, gauge, ring } = this;
    const { corners, opposite, trackOf } = fabric;
    const count = fabric.ring(corner, ring);
    let before = 1;
    let longest = COLLAPSE_LENGTH;
    for (let k = 0; k < count; k++) {
      before = Math.min(before, gauge.knownQuality(ring[k]));
      longest = Math.max(longest, gauge.lengthOf(next(ring[k])), gauge.lengthOf(previous(ring[k])));
    }
    const needed = before > 0 ? Math.min(COLLAPSE_QUALITY, 0.7 * before) : 0;
    if (length < VERY_SHORT) longest += length;
    let worst = 1;
    for (let k = 0; k < count; k++) {
      const outward = previous(ring[k]);
      const inward = next(ring[k]);
      const b = corners[inward];
      const c = corners[outward];
      if (b === partner || c === partner) {
        if (trackOf[b === partner ? inward : outward] >= 0) return 0;
        continue;
      }
      // A side next to a vanishing triangle inherits the track of that triangle's far side.
      let trackIn = trackOf[inward];
      let trackOut = trackOf[outward];
      if (trackIn < 0 && corners[opposite[inward]] === partner) trackIn = trackOf[next(opposite[inward])];
      if (trackOut < 0 && corners[opposite[outward]] === partner) trackOut = trackOf[previous(opposite[outward])];
      worst = Math.min(worst, gauge.quality(merged, b, c, trackOf[ring[k]], trackIn, trackOut));
      if (worst <= needed || gauge.length(merged, b, trackOut) > longest) return 0;
      if (trackIn >= 0 && gauge.length(c, merged, trackIn) > longest) return 0;
    }
    return worst;
  }

  /** Whether the vertices at two corners of a triangle share no neighbours but those in the triangles of their edge. */
  private staysManifold(a: number, b: number): boolean {
    const { fabric, ring, otherRing } = this;
    const { corners } = fabric;
    const side = previous(a);
    const apex = corners[side];
    const otherApex = fabric.opposite[side] < 0 ? -1 : corners[fabric.opposite[side]];
    const count = fabric.ring(a, ring);
    const otherCount = fabric.ring(b, otherRing);
    for (let i = 0; i < 2 * count; i++) {
      const neighbour = corners[i & 1 ? next(ring[i >> 1]) : previous(ring[i >> 1])];
      if (neighbour === apex || neighbour === otherApex) continue;
      for (let k = 0; k < otherCount; k++) {
        if (corners[next(otherRing[k])] === neighbour || corners[previous(otherRing[k])] === neighbour) return false;
      }
    }
    return true;
  }

  private merge(corner: number, into: number): void {
    const { fabric, ring } = this;
    fabric.collapse(ring, fabric.ring(corner, ring), into);
    for (let k = fabric.ring(fabric.cornerOf[into], ring) - 1; k >= 0; k--) {
      this.gauge.assess(ring[k]);
      this.touch(ring[k]);
    }
  }
}
