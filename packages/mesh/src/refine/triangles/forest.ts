import { mean, withRoom } from '../../arrays.js';
import { bendAlong, bendOfSide, reversed, type Bend } from '../../bend.js';
import { determinantsOfTriangle } from '../../curved-triangle.js';
import type { Mesh } from '../../mesh.js';
import { entities, next, previous } from '../../topology.js';
import { CUSP_RESOLUTION, NEEDLE, RESOLUTION, SMALLEST_HEIGHT } from '../resolution.js';

/** Chains of neighbours can run in a circle. */
const LONGEST_CHAIN = 1000;

const PEAK = [1, 0, 0];
const LEFT = [0, 1, 0];
const RIGHT = [0, 0, 1];
const MIDDLE = [0, 0.5, 0.5];

/**
 * The binary trees of newest-vertex bisection, one per cell of a mesh. A node (peak, left, right) is bisected at the
 * middle of the edge opposite its peak, into (middle, peak, left) and (middle, right, peak).
 */
export class Forest {
  vertices: Float64Array;
  vertexCount: number;
  nodeCount: number;
  /** Three vertices per node, the peak first. */
  corners: Int32Array;
  /** Per node its first child, or 0 for a leaf. The second child follows the first. */
  children: Int32Array;
  /** Per node, the edge opposite each corner. */
  private edges: Int32Array;
  private edgeCount: number;
  /** Per edge the half at its lower vertex, or 0 while it is whole. The other half follows. */
  private halves: Int32Array;
  private middles: Int32Array;
  /** Per edge, the latest node on either side, plus one. */
  private users: Int32Array;
  /** Per edge its place in `bends`, where it runs from its lower vertex to its higher; 0 if it is straight. */
  private curves: Int32Array;
  private readonly bends: (Bend | undefined)[] = [undefined];
  /** Nodes that may have a hanging vertex. */
  private readonly suspects: number[] = [];

  constructor(mesh: Mesh, peaks: Uint8Array) {
    const { count, ofCell } = entities(mesh, 1);
    this.vertices = mesh.vertices.slice();
    this.vertexCount = mesh.vertexCount;
    this.nodeCount = mesh.cellCount;
    this.edgeCount = count;
    this.corners = new Int32Array(6 * mesh.cellCount);
    this.edges = new Int32Array(6 * mesh.cellCount);
    this.children = new Int32Array(2 * mesh.cellCount);
    this.halves = new Int32Array(2 * count);
    this.middles = new Int32Array(2 * count);
    this.curves = new Int32Array(2 * count);
    this.users = new Int32Array(4 * count);
    const { cells, curves } = mesh;
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      const a = 3 * cell + peaks[cell];
      const b = next(a);
      const c = previous(a);
      this.setNode(cell, cells[a], cells[b], cells[c], ofCell[a], ofCell[b], ofCell[c]);
    }
    for (let side = 0; curves && side < cells.length; side++) {
      if (curves.ofSide[side] < 0) continue;
      this.setBend(ofCell[side], cells[next(side)], cells[previous(side)], bendOfSide(mesh, side));
    }
  }

  /** Makes the node's descendants at least `depth` bisections deep: all, or those that touch a vertex. */
  deepen(node: number, depth: number, vertex = -1): void {
    if (depth <= 0 || (vertex >= 0 && !this.touches(node, vertex))) return;
    if (this.children[node] === 0) {
      if (!this.canBisect(node)) return;
      this.bisect(node);
      this.close();
    }
    this.deepen(this.children[node], depth - 1, vertex);
    this.deepen(this.children[node] + 1, depth - 1, vertex);
  }

  /** The bend of the side opposite a corner (3 * node + k), counter-clockwise. */
  bendOf(side: number): Bend | undefined {
    const bend = this.bends[this.curves[this.edges[side]]];
    return !bend || this.corners[next(side)] < this.corners[previous(side)] ? bend : reversed(bend);
  }

  /** Bisects until no vertex hangs. It ends from any choice of peaks, as bisecting every cell twice conforms. */
  private close(): void {
    for (let node = this.suspects.pop(); node !== undefined; node = this.suspects.pop()) {
      if (this.children[node] === 0 && this.hangs(node)) this.bisect(node);
    }
  }

  /** Whether the leaf, and every neighbour that would have to follow it, is wide enough to bisect. */
  private canBisect(node: number): boolean {
    const { corners, edges, users } = this;
    for (let steps = 0; steps < LONGEST_CHAIN; steps++) {
      if (this.atResolution(node)) return false;
      const base = edges[3 * node];
      node = users[2 * base + (corners[3 * node + 1] < corners[3 * node + 2] ? 1 : 0)] - 1;
      if (node < 0 || edges[3 * node] === base) return node < 0 || !this.atResolution(node);
    }
    return true;
  }

  private touches(node: number, vertex: number): boolean {
    const { corners } = this;
    return corners[3 * node] === vertex || corners[3 * node + 1] === vertex || corners[3 * node + 2] === vertex;
  }

  private hangs(node: number): boolean {
    const { halves, edges } = this;
    return (halves[edges[3 * node]] | halves[edges[3 * node + 1]] | halves[edges[3 * node + 2]]) !== 0;
  }

  private isCurved(node: number): boolean {
    const { curves, edges } = this;
    return (curves[edges[3 * node]] | curves[edges[3 * node + 1]] | curves[edges[3 * node + 2]]) !== 0;
  }

  private atResolution(node: number): boolean {
    const { vertices, corners } = this;
    const peak = corners[3 * node];
    const length = Math.max(this.distance(peak, corners[3 * node + 1]), this.distance(peak, corners[3 * node + 2]));
    const reach = Math.max(Math.abs(vertices[2 * peak]), Math.abs(vertices[2 * peak + 1]));
    let height = this.twiceChordArea(node) / length;
    if (height > NEEDLE * length || !this.isCurved(node))
      return height <= Math.max(RESOLUTION * reach, SMALLEST_HEIGHT);
    // In a cusp the chords may enclose nothing although the cell does.
    const bends = [0, 1, 2].map((k) => this.bendOf(3 * node + k));
    height =
      mean(determinantsOfTriangle(vertices, Array.from(corners.subarray(3 * node, 3 * node + 3)), bends)) / length;
    return height <= Math.max(CUSP_RESOLUTION * reach, SMALLEST_HEIGHT);
  }

  private setNode(node: number, a: number, b: number, c: number, bc: number, ca: number, ab: number): void {
    const { corners, edges, users } = this;
    corners[3 * node] = a;
    corners[3 * node + 1] = b;
    corners[3 * node + 2] = c;
    edges[3 * node] = bc;
    edges[3 * node + 1] = ca;
    edges[3 * node + 2] = ab;
    users[2 * bc + (b < c ? 0 : 1)] = node + 1;
    users[2 * ca + (c < a ? 0 : 1)] = node + 1;
    users[2 * ab + (a < b ? 0 : 1)] = node + 1;
    if (this.hangs(node)) this.suspects.push(node);
  }

  private setBend(edge: number, from: number, to: number, bend: Bend | undefined): void {
    if (bend) this.curves[edge] = this.bends.push(from < to ? bend : reversed(bend)) - 1;
  }

  private makeRoom(): void {
    this.vertices = withRoom(this.vertices, 2 * this.vertexCount + 2);
    if (this.nodeCount + 2 > this.children.length) {
      this.children = withRoom(this.children, this.nodeCount + 2);
      this.corners = withRoom(this.corners, 3 * this.children.length);
      this.edges = withRoom(this.edges, 3 * this.children.length);
    }
    if (this.edgeCount + 3 > this.halves.length) {
      this.halves = withRoom(this.halves, this.edgeCount + 3);
      this.middles = withRoom(this.middles, this.halves.length);
      this.curves = withRoom(this.curves, this.halves.length);
      this.users = withRoom(this.users, 2 * this.halves.length);
    }
  }

  private bisect(node: number): void {
    this.makeRoom();
    const { corners, edges } = this;
    const peak = corners[3 * node];
    const left = corners[3 * node + 1];
    const right = corners[3 * node + 2];
    const base = edges[3 * node];
    if (this.halves[base] === 0) {
      this.splitEdge(base, Math.min(left, right), Math.max(left, right));
      const neighbour = this.users[2 * base + (left < right ? 1 : 0)] - 1;
      if (neighbour >= 0) this.suspects.push(neighbour);
    }
    const middle = this.middles[base];
    const leftHalf = this.halves[base] + (left < right ? 0 : 1);
    const rightHalf = this.halves[base] + (left < right ? 1 : 0);
    const cut = this.edgeCount++;
    const child = (this.children[node] = this.nodeCount);
    this.nodeCount += 2;
    this.setNode(child, middle, peak, left, edges[3 * node + 2], leftHalf, cut);
    this.setNode(child + 1, middle, right, peak, edges[3 * node + 1], cut, rightHalf);
    if (this.isCurved(node)) this.setBend(cut, middle, peak, this.bendOfCut(node, middle, peak));
  }

  private splitEdge(edge: number, low: number, high: number): void {
    const { vertices } = this;
    const middle = (this.middles[edge] = this.vertexCount++);
    const half = (this.halves[edge] = this.edgeCount);
    this.edgeCount += 2;
    const bend = this.bends[this.curves[edge]];
    for (let i = 0; i < 2; i++) {
      vertices[2 * middle + i] = (vertices[2 * low + i] + vertices[2 * high + i]) / 2 + (bend ? bend[i] / 4 : 0);
    }
    if (!bend) return;
    const length = this.distance(low, middle);
    this.setBend(half, low, middle, bendAlong([bend], LEFT, MIDDLE, length));
    this.setBend(half + 1, high, middle, bendAlong([bend], RIGHT, MIDDLE, length));
  }

  /**
   * The cut through a curved cell is straight if both children stay sound, so most descendants are affine. Otherwise it
   * follows the parent's map, and the children inherit its Jacobian: a straight cut that crosses the curve could not be
   * mended by any later bisection.
   */
  private bendOfCut(node: number, middle: number, peak: number): Bend | undefined {
    if (this.isNearlyStraight(node)) return undefined;
    const child = this.children[node];
    const determinants = (cut: Bend | undefined): number[][] =>
      [child, child + 1].map((half) => {
        const bends = [0, 1, 2].map((k) => this.bendOf(3 * half + k));
        if (half === child) bends[2] = cut;
        else bends[1] = reversed(cut);
        return determinantsOfTriangle(this.vertices, Array.from(this.corners.subarray(3 * half, 3 * half + 3)), bends);
      });
    const straight = determinants(undefined);
    const sound = straight.map((values) => 0.5 * Math.abs(mean(values)));
    if (straight.every((values, k) => Math.min(...values) > sound[k])) return undefined;

    const parentBends = [0, 1, 2].map((k) => this.bendOf(3 * node + k));
    const inherited = bendAlong(parentBends, MIDDLE, PEAK, this.distance(middle, peak));
    const noWorse = determinants(inherited).every((values, k) =>
      values.every((value, i) => straight[k][i] >= Math.min(sound[k], value - 0.05 * Math.abs(value))),
    );
    return noWorse ? undefined : inherited;
  }

  /** Whether the bends are too small beside the cell's height to spoil a child. It saves most Jacobian checks. */
  private isNearlyStraight(node: number): boolean {
    const { corners } = this;
    let bulge = 0;
    let longest = 0;
    for (let side = 3 * node; side < 3 * node + 3; side++) {
      this.bends[this.curves[this.edges[side]]]?.forEach((value, i) => (bulge += Math.abs(value) * (1 + (i >> 1))));
      longest = Math.max(longest, this.distance(corners[next(side)], corners[previous(side)]));
    }
    return bulge * longest < 0.1 * this.twiceChordArea(node);
  }

  private twiceChordArea(node: number): number {
    const { vertices, corners } = this;
    const a = 2 * corners[3 * node];
    const b = 2 * corners[3 * node + 1];
    const c = 2 * corners[3 * node + 2];
    return (
      (vertices[b] - vertices[a]) * (vertices[c + 1] - vertices[a + 1]) -
      (vertices[c] - vertices[a]) * (vertices[b + 1] - vertices[a + 1])
    );
  }

  private distance(a: number, b: number): number {
    const { vertices } = this;
    return Math.sqrt((vertices[2 * a] - vertices[2 * b]) ** 2 + (vertices[2 * a + 1] - vertices[2 * b + 1]) ** 2);
  }
}
