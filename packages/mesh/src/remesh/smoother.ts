import { next, previous } from '../topology.js';
import type { Editor } from './editor.js';
import type { Fabric } from './fabric.js';
import { INVALID, type Gauge } from './gauge.js';

/** A step shorter than this in the metric is not worth taking. */
const NEGLIGIBLE_STEP = 0.03;
/** Above this worst quality, even lengths matter more than shape. */
const FAIR = 0.7;

/** Moves vertices, along their tracks if they have one. */
export class Smoother {
  private readonly ring: number[] = [];
  private readonly trial: number[] = [];
  private count = 0;
  private readonly step = new Float64Array(2);
  private readonly saved: number;

  constructor(
    private readonly fabric: Fabric,
    private readonly gauge: Gauge,
    private readonly editor: Editor,
  ) {
    this.saved = fabric.newVertex();
    fabric.cornerOf[this.saved] = -1;
  }

  smooth(vertex: number): void {
    const { fabric, gauge, ring } = this;
    this.count = fabric.ring(fabric.cornerOf[vertex], ring);
    let worst = 1;
    for (let k = 0; k < this.count; k++) worst = Math.min(worst, gauge.knownQuality(ring[k]));
    this.evenLengths(vertex);
    if (this.move(vertex, 1, Math.min(FAIR, worst)) || worst > FAIR) return;
    this.mendShapes(vertex);
    if (!this.move(vertex, 0.6, worst)) this.move(vertex, 0.2, worst);
  }

  /** Each edge pulls or pushes as it is longer or shorter than the mean. */
  private evenLengths(vertex: number): void {
    const { gauge, ring, count, step } = this;
    const { corners, vertices, opposite } = this.fabric;
    let total = 0;
    for (let k = 0; k < count; k++) total += gauge.lengthOf(previous(ring[k]));
    step[0] = step[1] = 0;
    for (let k = 0; k < 2 * count; k++) {
      const corner = ring[k >> 1];
      const side = k & 1 ? next(corner) : previous(corner);
      if (k & 1 && opposite[side] >= 0) continue;
      const neighbour = corners[k & 1 ? previous(corner) : next(corner)];
      const pull = (1.6 * Math.max(-1, 1 - total / count / gauge.lengthOf(side))) / Math.max(count, 4);
      step[0] += pull * (vertices[2 * neighbour] - vertices[2 * vertex]);
      step[1] += pull * (vertices[2 * neighbour + 1] - vertices[2 * vertex + 1]);
    }
  }

  /** Towards the points that would make each triangle equilateral, the worst ones counting most. */
  private mendShapes(vertex: number): void {
    const { gauge, ring, step } = this;
    const { corners, vertices } = this.fabric;
    const [p, q, r] = [gauge.roots[3 * vertex], gauge.roots[3 * vertex + 1], gauge.roots[3 * vertex + 2]];
    const height = (Math.sqrt(3) / 2) * Math.exp(-2 * gauge.logs[3 * vertex]);
    let total = 0;
    step[0] = step[1] = 0;
    for (let k = 0; k < this.count; k++) {
      const a = 2 * corners[next(ring[k])];
      const b = 2 * corners[previous(ring[k])];
      const x = vertices[b] - vertices[a];
      const y = vertices[b + 1] - vertices[a + 1];
      const u = p * x + q * y;
      const v = q * x + r * y;
      const weight = 1 / Math.max(gauge.knownQuality(ring[k]), 1e-3) ** 3;
      step[0] += weight * (vertices[a] - vertices[2 * vertex] + x / 2 - height * (q * u + r * v));
      step[1] += weight * (vertices[a + 1] - vertices[2 * vertex + 1] + y / 2 + height * (p * u + q * v));
      total += weight;
    }
    step[0] /= total;
    step[1] /= total;
  }

  /** Takes a share of the step, unless the worst quality would then be at most `needed`. */
  private move(vertex: number, share: number, needed: number): boolean {
    const { fabric, gauge, ring, count, step, trial } = this;
    gauge.copy(vertex, this.saved);
    const [p, q, r] = [gauge.roots[3 * vertex], gauge.roots[3 * vertex + 1], gauge.roots[3 * vertex + 2]];
    const u = share * (p * step[0] + q * step[1]);
    const v = share * (q * step[0] + r * step[1]);
    if (!(u * u + v * v > NEGLIGIBLE_STEP ** 2) && needed >= FAIR) return false;
    const { corners, vertices, trackOf } = fabric;
    let distance = Math.sqrt(u * u + v * v);
    if (fabric.slides(vertex)) {
      let k = 0;
      while (trackOf[previous(ring[k])] < 0) k++;
      const track = trackOf[previous(ring[k])];
      const ahead = corners[next(ring[k])];
      for (k = 0; trackOf[next(ring[k])] !== track;) k++;
      const behind = corners[previous(ring[k])];
      const x = vertices[2 * ahead] - vertices[2 * behind];
      const y = vertices[2 * ahead + 1] - vertices[2 * behind + 1];
      const squared = (p * x + q * y) ** 2 + (q * x + r * y) ** 2;
      const along = (u * (p * x + q * y) + v * (q * x + r * y)) / squared;
      const [start, end] = [fabric.startOn(track, behind), fabric.endOn(track, ahead)];
      const now = (fabric.parameters[vertex] - start) / (end - start);
      const then = Math.min((1 + now) / 2, Math.max(now / 2, now + along));
      distance = Math.abs(then - now) * Math.sqrt(squared);
      if (!(distance > NEGLIGIBLE_STEP / 3)) return false;
      gauge.placeOnTrack(vertex, track, start + then * (end - start), vertex);
    } else {
      const [x, y] = [vertices[2 * vertex] + share * step[0], vertices[2 * vertex + 1] + share * step[1]];
      if (!this.isInside(x, y)) return false;
      gauge.place(vertex, x, y, vertex);
    }
    for (let k = 0; k < count; k++) {
      trial[k] = gauge.qualityAt(ring[k]);
      if (trial[k] > Math.max(needed, INVALID)) continue;
      gauge.copy(this.saved, vertex);
      return false;
    }
    for (let k = 0; k < count; k++) {
      gauge.assess(ring[k], trial[k]);
      if (distance > 2 * NEGLIGIBLE_STEP) this.editor.touch(ring[k]);
    }
    return true;
  }

  /** Whether a point sees all straight sides around the ring. It spares the search for points off the domain. */
  private isInside(x: number, y: number): boolean {
    const { corners, vertices, trackOf } = this.fabric;
    for (let k = 0; k < this.count; k++) {
      const a = 2 * corners[next(this.ring[k])];
      const b = 2 * corners[previous(this.ring[k])];
      const sees = (vertices[a] - x) * (vertices[b + 1] - y) > (vertices[b] - x) * (vertices[a + 1] - y);
      if (!sees && !this.fabric.isCurved(trackOf[this.ring[k]])) return false;
    }
    return true;
  }
}
