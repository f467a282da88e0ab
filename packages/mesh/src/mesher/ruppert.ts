import { mean } from '../arrays.js';
import { determinantsOfTriangle, SAMPLES } from '../curved-triangle.js';
import { formatPoint, MeshError } from '../error.js';
import { next, previous } from '../topology.js';
import { unresolvedError } from './arrangement.js';
import { placeBeside, pointOnArc, type Segment } from './carriers.js';
import type { Domain } from './domain.js';
import { triangleOf, type Triangulation } from './triangulation.js';
import { cornerAngle, Wedges } from './wedges.js';

export const MIN_ANGLE = (25.5 * Math.PI) / 180;
const MIN_SINE_SQUARED = Math.sin(MIN_ANGLE) ** 2;
/** Üngör's off-centre: this many lengths from the shortest side, a new vertex makes a triangle that is just good. */
const OFF_CENTRE = 0.475 / Math.tan(MIN_ANGLE / 2);
/** The least Jacobian determinant in a curved cell, as a share of its mean. */
const MIN_DETERMINANT = 0.4;
/** Curves that meet at a smaller angle form a cusp, at whose tip the determinant of any exact map vanishes. */
const CUSP = 2e-3;
/** Lets round-off decide no comparison that a symmetric drawing makes a tie. */
const MARGIN = 1 + 1e-7;

/**
 * Ruppert's Delaunay refinement with off-centres, until no side is longer than `size`, no angle outside the wedges is
 * small, and every curved cell is sound. Throws when the domain would need more than `maxCells`.
 */
export function refineToQuality(domain: Domain, size: number, maxCells: number): void {
  new Refiner(domain, size).run(maxCells);
}

class Refiner {
  private readonly mesh: Triangulation;
  private readonly wedges: Wedges;
  /** Faulty triangles with their first vertex, which tells if they still exist. Those with short sides come first. */
  private readonly queues = Array.from({ length: 256 }, () => ({ entries: [] as number[], done: 0 }));
  private firstQueue = 0;
  private cellCount = 0;

  constructor(
    private readonly domain: Domain,
    private readonly size: number,
  ) {
    this.mesh = domain.mesh;
    this.wedges = new Wedges(domain, MIN_ANGLE);
  }

  run(maxCells: number): void {
    const { mesh, queues } = this;
    for (let triangle = 0; triangle < mesh.triangleCount; triangle++) {
      if (this.domain.holds(triangle)) this.cellCount++;
      this.enqueue(triangle);
    }
    while (this.firstQueue < queues.length) {
      const queue = queues[this.firstQueue];
      if (queue.done === queue.entries.length) {
        queue.done = queue.entries.length = 0;
        this.firstQueue++;
        continue;
      }
      const triangle = queue.entries[queue.done++];
      const vertex = queue.entries[queue.done++];
      if (mesh.corners[3 * triangle] !== vertex) continue;
      if (this.mend(triangle) && mesh.corners[3 * triangle] === vertex) this.enqueue(triangle);
      if (this.cellCount > maxCells) {
        throw new MeshError(
          `The gap between two outlines near ${formatPoint(mesh.point(vertex))} is so narrow that it needs over a million cells`,
          'Make them coincide, or widen the gap. A long thin rectangle can have stretched cells, by divisions.',
          { path: [] },
        );
      }
    }
  }

  private enqueue(triangle: number): void {
    if (!this.domain.holds(triangle)) return;
    const { mesh } = this;
    const skinny = this.isSkinny(triangle);
    const spansWedge = skinny && this.wedges.spans(triangle);
    let rank = 0;
    if (!spansWedge || this.flatBase(triangle) < 0) {
      if ((!skinny || spansWedge) && !this.isLarge(triangle) && this.isSound(triangle, MIN_DETERMINANT)) return;
      const shortest = mesh.squaredLength(this.extremeSide(triangle, -1));
      rank = Math.max(1, Math.min(255, Math.floor(Math.log2(shortest / this.size ** 2) + 160.37)));
    }
    this.queues[rank].entries.push(triangle, mesh.corners[3 * triangle]);
    this.firstQueue = Math.min(this.firstQueue, rank);
  }

  /** Adds one vertex to improve the triangle, if that can be done. */
  private mend(triangle: number): boolean {
    const { mesh, domain } = this;
    const skinny = this.isSkinny(triangle);
    const spansWedge = skinny && this.wedges.spans(triangle);
    const base = spansWedge ? this.flatBase(triangle) : -1;
    // Vertices face each other across a wedge, so its needles have no large angle.
    if (base >= 0 && this.split(base, placeBeside(this.chord(base), mesh.point(mesh.corners[base])).along)) return true;
    const large = this.isLarge(triangle);
    if ((large || (skinny && !spansWedge)) && this.insertCentre(triangle, large)) return true;
    if (this.isSound(triangle, MIN_DETERMINANT)) return false;
    const sag = (side: number): number => Math.abs(domain.halfAngle(side)) * Math.sqrt(mesh.squaredLength(side));
    const side = [0, 1, 2].map((k) => 3 * triangle + k).reduce((a, b) => (sag(b) > MARGIN * sag(a) ? b : a));
    if (this.split(side)) return true;
    if (this.isSound(triangle, 0)) return false;
    throw unresolvedError(mesh.point(mesh.from(side)));
  }

  /** The longest side for sign 1, the shortest for -1. */
  private extremeSide(triangle: number, sign: number): number {
    let best = 3 * triangle;
    for (let side = best + 1; side < 3 * triangle + 3; side++) {
      const ratio = this.mesh.squaredLength(side) / this.mesh.squaredLength(best);
      if ((sign > 0 ? ratio : 1 / ratio) > MARGIN) best = side;
    }
    return best;
  }

  private isLarge(triangle: number): boolean {
    return this.mesh.squaredLength(this.extremeSide(triangle, 1)) > MARGIN * this.size ** 2;
  }

  private isSkinny(triangle: number): boolean {
    const { mesh } = this;
    const side = this.extremeSide(triangle, -1);
    const apex = 2 * mesh.corners[side];
    const cross = mesh.cross(mesh.from(side), mesh.to(side), mesh.vertices[apex], mesh.vertices[apex + 1]);
    return cross * cross < MIN_SINE_SQUARED * mesh.squaredLength(next(side)) * mesh.squaredLength(previous(side));
  }

  /** The marked side that faces an angle of over 120 degrees, or -1. */
  private flatBase(triangle: number): number {
    const { mesh } = this;
    const side = this.extremeSide(triangle, 1);
    const dot = mesh.dot(mesh.from(side), mesh.to(side), ...mesh.point(mesh.corners[side]));
    const flat = dot < -0.51 * Math.sqrt(mesh.squaredLength(next(side)) * mesh.squaredLength(previous(side)));
    return flat && mesh.marks[side] >= 0 ? side : -1;
  }

  private isSound(triangle: number, least: number): boolean {
    const { mesh, domain } = this;
    const first = 3 * triangle;
    if (!domain.halfAngle(first) && !domain.halfAngle(first + 1) && !domain.halfAngle(first + 2)) return true;
    const sides = [first, first + 1, first + 2];
    const corners = sides.map((side) => mesh.corners[side]);
    const bends = sides.map((side) => domain.bend(side));
    const determinants = determinantsOfTriangle(mesh.vertices, corners, bends);
    const cusp = sides.findIndex(
      (corner) =>
        mesh.marks[next(corner)] >= 0 && mesh.marks[previous(corner)] >= 0 && cornerAngle(domain, corner) < CUSP,
    );
    const bound = least * Math.abs(mean(determinants));
    return SAMPLES.every((sample, i) => {
      const weight = cusp < 0 ? 1 : 1 - sample[cusp];
      return weight === 0 || determinants[i] > weight * bound;
    });
  }

  /** Inserts the circumcentre or off-centre, or instead splits a marked side that it would crowd. */
  private insertCentre(triangle: number, large: boolean): boolean {
    const { mesh } = this;
    const base = this.extremeSide(triangle, -1);
    const [a, b, apex] = [mesh.from(base), mesh.to(base), 2 * mesh.corners[base]];
    const { vertices } = mesh;
    if (!large && this.isTiny(base)) return false;
    const cotangent =
      mesh.dot(a, b, vertices[apex], vertices[apex + 1]) / mesh.cross(a, b, vertices[apex], vertices[apex + 1]);
    const height = Math.min(cotangent / 2, OFF_CENTRE);
    const dx = vertices[2 * b] - vertices[2 * a];
    const dy = vertices[2 * b + 1] - vertices[2 * a + 1];
    const x = vertices[2 * a] + (dx / 2 - height * dy);
    const y = vertices[2 * a + 1] + (dy / 2 + height * dx);

    let crowded = mesh.dig(triangle, x, y);
    if (crowded >= 0 && mesh.marks[crowded] < 0) return false;
    for (let k = 0; crowded < 0 && k < mesh.rim.length; k++) {
      const side = mesh.rim[k];
      if (mesh.marks[side] < 0) continue;
      if (mesh.dot(mesh.from(side), mesh.to(side), x, y) < -1e-6 * mesh.squaredLength(side)) crowded = side;
    }
    if (crowded >= 0) return (large || !this.isShortTip(crowded)) && this.split(crowded);
    this.fill(mesh.addVertex(x, y), -1);
    return true;
  }

  private isTiny(side: number): boolean {
    return this.mesh.squaredLength(side) < (this.domain.drawing.tolerance / 8) ** 2;
  }

  private isShortTip(side: number): boolean {
    const { mesh, wedges } = this;
    const shortest = Math.max(wedges.tips.get(mesh.from(side)) ?? 0, wedges.tips.get(mesh.to(side)) ?? 0);
    return mesh.squaredLength(side) * MARGIN < shortest ** 2;
  }

  private chord(side: number): Segment {
    return { from: this.mesh.point(this.mesh.from(side)), to: this.mesh.point(this.mesh.to(side)) };
  }

  /** Where to split a side: at a power of two from an acute corner, else so that its parts tend to equal lengths. */
  private splitShare(side: number): number {
    const { mesh, wedges } = this;
    const length = Math.sqrt(mesh.squaredLength(side)) / this.size;
    const shell = 2 ** Math.round(Math.log2(length) - 0.97) / length;
    if (wedges.tips.has(mesh.from(side))) return shell;
    if (wedges.tips.has(mesh.to(side))) return 1 - shell;
    const parts = Math.max(2, Math.ceil(length / MARGIN));
    return Math.floor(parts / 2) / parts;
  }

  /** Splits a marked side on its true curve. Where another arc's chord is in the way, that one is split instead. */
  private split(side: number, share = this.splitShare(side), depth = 0): boolean {
    const { mesh, domain } = this;
    if (this.isTiny(side) || depth > 100) return false;
    const halfAngle = domain.halfAngle(side);
    const along = halfAngle === 0 ? share : 0.5 + Math.asin((2 * share - 1) * Math.sin(halfAngle)) / (2 * halfAngle);
    const [x, y] = pointOnArc(this.chord(side), halfAngle, along);
    const cut = halfAngle > 0 ? mesh.opposite[side] : side;
    const hiding = mesh.dig(triangleOf(cut), x, y, cut);
    if (hiding >= 0) return mesh.marks[hiding] >= 0 && this.split(hiding, this.splitShare(hiding), depth + 1);
    const vertex = mesh.addVertex(x, y);
    this.wedges.record(vertex, side);
    this.fill(vertex, cut);
    return true;
  }

  private fill(vertex: number, cut: number): void {
    const { mesh, domain } = this;
    for (const triangle of mesh.cavity) if (domain.holds(triangle)) this.cellCount--;
    mesh.fill(vertex, cut);
    for (const triangle of mesh.cavity) {
      if (domain.holds(triangle)) this.cellCount++;
      this.enqueue(triangle);
    }
  }
}
