import { MAX_CELLS } from '../grid.js';
import { next, previous } from '../topology.js';
import { Editor } from './editor.js';
import type { Fabric } from './fabric.js';
import type { Gauge } from './gauge.js';
import { Smoother } from './smoother.js';

const LONG = Math.SQRT2;
const SHORT = Math.SQRT1_2;
const MAX_ROUNDS = 150;
/** The rounds after the edges have come near unit length. */
const SETTLING_ROUNDS = 5;

interface Candidate {
  readonly side: number;
  readonly from: number;
  readonly to: number;
  readonly length: number;
}

export function refuseTooMany(cells: number): void {
  if (cells <= MAX_CELLS) return;
  throw new RangeError(`The metric asks for ${cells.toPrecision(2)} cells or more; the limit is ${MAX_CELLS}`);
}

/** Rounds of local operations towards a unit mesh. Each looks only where the one before changed something. */
export class Rounds {
  private readonly editor: Editor;
  private readonly smoother: Smoother;
  private readonly ring: number[] = [];

  constructor(
    private readonly fabric: Fabric,
    private readonly gauge: Gauge,
  ) {
    this.editor = new Editor(fabric, gauge);
    this.smoother = new Smoother(fabric, gauge, this.editor);
  }

  run(): void {
    const { editor, fabric } = this;
    let stalled = 0;
    for (; editor.round < MAX_ROUNDS; editor.round++) {
      const before = fabric.triangleCount;
      const shortest = this.collapseEdges(SHORT, 0);
      this.swapEdges();
      const split = this.splitEdges(LONG, Infinity);
      this.swapEdges();
      this.smoothVertices();
      refuseTooMany(fabric.triangleCount);
      if (split < 2 && shortest > 0.4) break;
      // Where the metric is too rough for any unit mesh, splits and collapses undo each other.
      const growth = fabric.triangleCount - before;
      const advanced = Math.abs(growth) > 0.02 * before || (growth > 0 && split > 4) || (growth < 0 && shortest < 0.02);
      stalled = advanced ? 0 : stalled + 1;
      if (stalled > (split > 3 ? 8 : 1)) break;
    }
    // Edges within the bounds still leave the number of cells open by a factor of two either way, so areas decide now.
    editor.stamps.fill(editor.round);
    for (let round = 0; round < SETTLING_ROUNDS; round++, editor.round++) {
      const size = this.meanSize();
      if (Math.abs(size - 1) > 0.05) editor.stamps.fill(editor.round);
      this.collapseEdges(0.95, size < 0.95 ? 0.92 : 0.8);
      this.swapEdges();
      this.splitEdges(1.1, size > 1.05 ? 1.1 : 1.25);
      this.swapEdges();
      this.smoothVertices();
    }
    for (let round = 0; round < 2; round++, editor.round++) {
      this.swapEdges();
      this.smoothVertices();
    }
  }

  /** Splits the long edges, and those above `least` among cells larger than `size`. Returns the longest it split. */
  private splitEdges(least: number, size: number): number {
    const { editor, gauge } = this;
    let longest = 0;
    for (const { side: guess, from, to, length } of this.edges(least, Infinity).reverse()) {
      const side = editor.find(from, to, guess);
      if (side < 0 || (length <= LONG && this.sizeAround(side) <= size)) continue;
      const pieces = Math.max(2, Math.round(gauge.lengthOf(side)));
      const done = editor.split(side, editor.euclideanShare(side, Math.floor(pieces / 2) / pieces));
      if (done || (length > LONG && (editor.split(side, 0.5) || this.splitCurveBeside(side))))
        longest = Math.max(longest, length);
    }
    return longest;
  }

  /** Makes room for a split that the bend of a neighbouring edge forbids. */
  private splitCurveBeside(side: number): boolean {
    const { fabric, gauge } = this;
    const sides = [side, fabric.opposite[side]].flatMap((own) => (own < 0 ? [] : [next(own), previous(own)]));
    const curved = sides.filter((other) => fabric.isCurved(fabric.trackOf[other]) && gauge.lengthOf(other) > 0.1);
    return curved.sort((a, b) => gauge.lengthOf(b) - gauge.lengthOf(a)).some((other) => this.editor.split(other, 0.5));
  }

  /** Collapses the short edges, and those below `most` among cells smaller than `size`. Returns the shortest. */
  private collapseEdges(most: number, size: number): number {
    const { editor, gauge } = this;
    let shortest = Infinity;
    for (const { side: guess, from, to } of this.edges(0, most)) {
      const side = editor.find(from, to, guess);
      const length = side < 0 ? Infinity : gauge.lengthOf(side);
      if (length >= most || (length >= SHORT && this.sizeAround(side) >= size)) continue;
      if (editor.collapse(side)) shortest = Math.min(shortest, length);
    }
    return shortest;
  }

  private swapEdges(): void {
    const { editor, fabric } = this;
    const { corners, opposite } = fabric;
    const pending: number[] = [];
    for (let first = 0; first < 3 * fabric.triangleSlots; first++) {
      if (corners[first] < 0 || opposite[first] < first || !this.isActive(first)) continue;
      for (let side: number | undefined = first; side !== undefined; side = pending.pop()) {
        const other = opposite[side];
        if (editor.swap(side)) pending.push(side, other, previous(side), previous(other));
      }
    }
  }

  private smoothVertices(): void {
    const { editor, fabric } = this;
    for (let vertex = 0; vertex < fabric.vertexSlots; vertex++) {
      if (fabric.cornerOf[vertex] >= 0 && !fabric.isFixed(vertex) && editor.isActive(vertex))
        this.smoother.smooth(vertex);
    }
  }

  /** The active edges with lengths between two bounds, shortest first. */
  private edges(least: number, most: number): Candidate[] {
    const { corners, opposite, triangleSlots } = this.fabric;
    const found: Candidate[] = [];
    for (let side = 0; side < 3 * triangleSlots; side++) {
      if (corners[side] < 0 || opposite[side] > side || !this.isActive(side)) continue;
      const length = this.gauge.lengthOf(side);
      if (length > least && length < most)
        found.push({ side, from: corners[next(side)], to: corners[previous(side)], length });
    }
    return found.sort((a, b) => a.length - b.length);
  }

  private isActive(side: number): boolean {
    const { corners } = this.fabric;
    return this.editor.isActive(corners[next(side)]) || this.editor.isActive(corners[previous(side)]);
  }

  /** The mean size of the triangles at the ends of a side. */
  private sizeAround(side: number): number {
    const { fabric, gauge, ring } = this;
    let [sum, total] = [0, 0];
    for (let end = 0; end < 2; end++) {
      const count = fabric.ring(end === 0 ? next(side) : previous(side), ring);
      for (let k = 0; k < count; k++) sum += gauge.size(Math.floor(ring[k] / 3));
      total += count;
    }
    return sum / total;
  }

  private meanSize(): number {
    const { corners, triangleSlots, triangleCount } = this.fabric;
    let sum = 0;
    for (let triangle = 0; triangle < triangleSlots; triangle++)
      if (corners[3 * triangle] >= 0) sum += this.gauge.size(triangle);
    return sum / triangleCount;
  }
}
