import { arcBend, type Bend } from '../bend.js';
import { nothingLeftError, outsideError } from '../geometry-faults.js';
import { arrange, halfAngleOf, type Arrangement, type Piece } from './arrangement.js';
import { constrainedTriangulation } from './constrain.js';
import type { Drawing } from './figures.js';
import { triangleOf, type Triangulation } from './triangulation.js';

/** A drawing, its arrangement and their triangulation, in which every triangle knows the shapes that cover it. */
export class Domain {
  readonly arrangement: Arrangement;
  readonly mesh: Triangulation;
  /** Per face, the figures that cover it. */
  readonly covers: ReadonlySet<number>[] = [];
  private readonly insideFaces: boolean[];

  constructor(readonly drawing: Drawing) {
    const { figures } = drawing;
    this.arrangement = arrange(drawing);
    const mesh = (this.mesh = constrainedTriangulation(this.arrangement));
    this.labelFaces();
    this.insideFaces = this.covers.map((cover) => cover.has(0) && ![...cover].some((i) => figures[i].role === 'hole'));
    const inShape = new Set(this.covers.flatMap((cover) => (cover.has(0) ? [...cover] : [])));
    const stray = figures.find(({ role }, i) => role === 'hole' && !inShape.has(i));
    if (stray) throw outsideError(stray);
    if (!this.insideFaces.includes(true)) throw nothingLeftError();
    // Outlines beyond the domain have done their work, and must not get in the way of those that bound it.
    for (let side = 0; side < 3 * mesh.triangleCount; side++) {
      if (mesh.marks[side] < 0 || this.holds(triangleOf(side)) || this.holds(triangleOf(mesh.opposite[side]))) continue;
      mesh.join(side, mesh.opposite[side], -1);
    }
  }

  /** Whether a triangle belongs to the domain. */
  holds(triangle: number): boolean {
    return this.insideFaces[this.mesh.faces[triangle]];
  }

  /** The area between the chords. */
  area(): number {
    const { mesh } = this;
    let sum = 0;
    for (let side = 0; side < 3 * mesh.triangleCount; side += 3) {
      if (this.holds(side / 3)) sum += mesh.cross(mesh.from(side), mesh.to(side), ...mesh.point(mesh.corners[side]));
    }
    return sum / 2;
  }

  /** The piece under a marked side. */
  pieceOf(side: number): Piece {
    return this.arrangement.pieces[this.mesh.marks[side] >> 1];
  }

  /** Half the angle by which a side turns left, which is when it bulges out of its triangle. */
  halfAngle(side: number): number {
    const mark = this.mesh.marks[side];
    if (mark < 0) return 0;
    const { curvature } = this.pieceOf(side);
    return curvature === 0
      ? 0
      : halfAngleOf(mark & 1 ? -curvature : curvature, Math.sqrt(this.mesh.squaredLength(side)));
  }

  bend(side: number): Bend | undefined {
    const halfAngle = this.halfAngle(side);
    if (halfAngle === 0) return undefined;
    const [from, to] = [this.mesh.point(this.mesh.from(side)), this.mesh.point(this.mesh.to(side))];
    return arcBend(to[0] - from[0], to[1] - from[1], halfAngle);
  }

  /** Floods inward from the frame. Crossing a shape's outline enters or leaves it, so no point test can go wrong. */
  private labelFaces(): void {
    const { mesh, covers } = this;
    mesh.faces.fill(-1);
    const entries = [{ triangle: triangleOf(mesh.cornerAt[0]), from: -1 }];
    for (const { triangle, from } of entries) {
      if (mesh.faces[triangle] >= 0) continue;
      const cover = new Set(from < 0 ? [] : covers[mesh.faces[triangleOf(from)]]);
      for (const { figure } of from < 0 ? [] : this.pieceOf(from).uses) {
        const { role } = this.drawing.figures[figure];
        if (role !== 'line' && role !== 'guide' && !cover.delete(figure)) cover.add(figure);
      }
      const face = (mesh.faces[triangle] = covers.push(cover) - 1);
      const flooded = [triangle];
      for (const current of flooded) {
        for (let side = 3 * current; side < 3 * current + 3; side++) {
          const neighbour = triangleOf(mesh.opposite[side]);
          if (neighbour < 0 || mesh.faces[neighbour] >= 0) continue;
          if (mesh.marks[side] >= 0) entries.push({ triangle: neighbour, from: side });
          else {
            mesh.faces[neighbour] = face;
            flooded.push(neighbour);
          }
        }
      }
    }
  }
}
