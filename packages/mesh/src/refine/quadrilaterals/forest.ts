import { withRoom } from '../../arrays.js';
import { bendOfSide, halfOf, type Bend } from '../../bend.js';
import type { Mesh } from '../../mesh.js';
import { entities } from '../../topology.js';
import { RESOLUTION, SMALLEST_HEIGHT } from '../resolution.js';
import { CENTRE, CORNERS, ENDS, MIDDLES, readTrees } from './lattice.js';

type Bends = readonly (Bend | undefined)[];

function average(a: Bend | undefined, b: Bend | undefined): Bend | undefined {
  if (!a && !b) return undefined;
  const length = Math.max(a?.length ?? 0, b?.length ?? 0);
  return Array.from({ length }, (_, i) => ((a?.[i] ?? 0) + (b?.[i] ?? 0)) / 2);
}

/** The quadtrees of a mesh, back to its unrefined cells. Children inherit their parent's map exactly. */
export class QuadForest {
  vertices: Float64Array;
  vertexCount: number;
  readonly rootCount: number;
  nodeCount: number;
  /** Four vertices per node. */
  corners: Int32Array;
  /** Per node its first child, or 0 for a leaf. The other three follow. */
  children: Int32Array;
  /** Per node; -1 for a root. */
  parents: Int32Array;
  /** Per node, the edge on each facet. */
  edges: Int32Array;
  /** Per edge the half at its lower vertex, or 0 while it is whole. The other half follows. */
  halves: Int32Array;
  /** Per edge, the sides `4 * node + facet` that it has, plus one. */
  users: Int32Array;
  /** The node of each cell of the mesh. */
  readonly nodeOfCell: Int32Array;
  /** The four bends of each curved node. */
  readonly bends = new Map<number, Bends>();
  /** Edges of named lines, on which no vertex may hang. */
  readonly onLine = new Set<number>();
  /** Whether siblings are only split together. */
  patches: boolean;
  private edgeCount: number;
  private middles: Int32Array;
  /** Per edge, the one of which it is a half, plus one. */
  private wholes: Int32Array;
  private readonly lattice = new Int32Array(9);

  constructor(mesh: Mesh) {
    const { roots, lattices } = readTrees(mesh);
    const splits = mesh.quadtree?.splits;
    this.vertices = mesh.vertices.slice();
    this.vertexCount = mesh.vertexCount;
    this.nodeCount = this.rootCount = roots.length / 4;
    this.patches = mesh.quadtree?.patches ?? false;
    const { count, ofCell } = entities({ ...mesh, cells: roots, cellCount: this.rootCount }, 1);
    this.edgeCount = count;
    this.corners = roots.slice();
    this.edges = ofCell.slice();
    this.children = new Int32Array(this.rootCount);
    this.parents = new Int32Array(this.rootCount).fill(-1);
    this.halves = new Int32Array(count);
    this.middles = new Int32Array(count);
    this.wholes = new Int32Array(count);
    this.users = new Int32Array(2 * count);
    ofCell.forEach((edge, side) => this.use(edge, side));

    const curves = mesh.quadtree ? mesh.quadtree.rootCurves : mesh.curves;
    this.nodeOfCell = new Int32Array(mesh.cellCount);
    let [at, cell, lattice] = [0, 0, 0];
    const replay = (node: number): void => {
      if (!splits?.[at++]) return void (this.nodeOfCell[cell++] = node);
      this.divide(node, lattices.subarray(lattice, (lattice += 9)));
      for (let child = 0; child < 4; child++) replay(this.children[node] + child);
    };
    for (let root = 0; root < this.rootCount; root++) {
      if (curves) this.setBends(root, (facet) => bendOfSide({ curves }, 4 * root + facet));
      replay(root);
    }
    for (const sides of mesh.sides.values()) {
      for (const side of sides) {
        const edge = this.edges[4 * this.nodeOfCell[side >> 2] + (side & 3)];
        if (this.users[2 * edge + 1] === 0) continue;
        for (let whole = edge; whole >= 0; whole = this.wholes[whole] - 1) this.onLine.add(whole);
      }
    }
  }

  /** Makes the node's descendants at least `depth` levels deep: all, or those that touch a vertex. */
  deepen(node: number, depth: number, vertex = -1): void {
    if (depth <= 0 || (vertex >= 0 && !this.corners.subarray(4 * node, 4 * node + 4).includes(vertex))) return;
    if (this.children[node] === 0 && this.atResolution(node)) return;
    this.split(node);
    for (let child = 0; child < 4; child++) this.deepen(this.children[node] + child, depth - 1, vertex);
  }

  /** The other side of an edge, or -1 if no node of the same size lies there. */
  across(side: number): number {
    const edge = this.edges[side];
    return this.users[2 * edge] + this.users[2 * edge + 1] - side - 2;
  }

  /** Splits a leaf, and whatever must go with it. */
  split(node: number): void {
    for (let side = 4 * node; side < 4 * node + 4 && this.children[node] === 0; side++) {
      const whole = this.wholes[this.edges[side]] - 1;
      const larger = whole < 0 ? -1 : this.across(4 * this.parents[node] + (side & 3));
      if (larger >= 0) this.split(larger >> 2);
    }
    if (this.children[node] !== 0) return;
    this.divide(node, this.newLattice(node));
    for (let side = 4 * node; side < 4 * node + 4; side++) {
      if (this.onLine.has(this.edges[side])) this.split(this.across(side) >> 2);
    }
    const parent = this.parents[node];
    for (let child = 0; this.patches && parent >= 0 && child < 4; child++) this.split(this.children[parent] + child);
  }

  private newLattice(node: number): Int32Array {
    const { lattice, corners } = this;
    const bends = this.bends.get(node);
    for (let k = 0; k < 4; k++) {
      const edge = this.edges[4 * node + k];
      lattice[CORNERS[k]] = corners[4 * node + k];
      lattice[MIDDLES[k]] = this.halves[edge]
        ? this.middles[edge]
        : this.addMiddle(corners[4 * node + ENDS[k][0]], corners[4 * node + ENDS[k][1]], bends?.[k]);
    }
    lattice[CENTRE] = this.addMiddle(lattice[MIDDLES[0]], lattice[MIDDLES[1]], average(bends?.[2], bends?.[3]));
    return lattice;
  }

  private addMiddle(a: number, b: number, bend: Bend | undefined): number {
    const vertices = (this.vertices = withRoom(this.vertices, 2 * this.vertexCount + 2));
    for (let i = 0; i < 2; i++) {
      vertices[2 * this.vertexCount + i] = (vertices[2 * a + i] + vertices[2 * b + i]) / 2 + (bend ? bend[i] / 4 : 0);
    }
    return this.vertexCount++;
  }

  private divide(node: number, lattice: Int32Array): void {
    this.makeRoom();
    const { corners, edges, halves } = this;
    for (let facet = 0; facet < 4; facet++) {
      const edge = edges[4 * node + facet];
      if (halves[edge]) continue;
      const half = (halves[edge] = this.edgeCount);
      this.edgeCount += 2;
      this.middles[edge] = lattice[MIDDLES[facet]];
      this.wholes.fill(edge + 1, half, half + 2);
      if (this.onLine.has(edge)) this.onLine.add(half).add(half + 1);
    }
    const inner = this.edgeCount;
    const first = (this.children[node] = this.nodeCount);
    this.edgeCount += 4;
    this.nodeCount += 4;
    for (let k = 0; k < 4; k++) {
      const child = first + k;
      this.parents[child] = node;
      for (let c = 0; c < 4; c++) corners[4 * child + c] = lattice[(CORNERS[k] + CORNERS[c]) / 2];
      for (let facet = 0; facet < 4; facet++) {
        const axis = facet >> 1;
        const half = (k >> (1 - axis)) & 1;
        const descends = Number(corners[4 * node + ENDS[facet][0]] > corners[4 * node + ENDS[facet][1]]);
        const outer = ((k >> axis) & 1) === (facet & 1);
        const edge = outer ? halves[edges[4 * node + facet]] + (half ^ descends) : inner + 2 * axis + half;
        this.use((edges[4 * child + facet] = edge), 4 * child + facet);
      }
    }
    const bends = this.bends.get(node);
    if (bends) this.inheritBends(node, bends);
  }

  /** Part of a transfinite map is again one, whose edges are parts of the lines of the lattice. */
  private inheritBends(node: number, bends: Bends): void {
    const first = this.children[node];
    const lines = [0, 1].map((axis) => {
      const [low, high] = bends.slice(2 * axis);
      const length = this.facetLength(first, 2 * axis);
      return [low, average(low, high), high].map((line) => [halfOf(line, 0, length), halfOf(line, 1, length)]);
    });
    for (let k = 0; k < 4; k++) {
      this.setBends(first + k, (facet) => {
        const axis = facet >> 1;
        return lines[axis][((k >> axis) & 1) + (facet & 1)][(k >> (1 - axis)) & 1];
      });
    }
  }

  private setBends(node: number, bendOf: (facet: number) => Bend | undefined): void {
    const bends = ENDS.map((_, facet) => bendOf(facet));
    if (bends.some(Boolean)) this.bends.set(node, bends);
  }

  private use(edge: number, side: number): void {
    this.users[2 * edge + (this.users[2 * edge] ? 1 : 0)] = side + 1;
  }

  private makeRoom(): void {
    this.children = withRoom(this.children, this.nodeCount + 4);
    this.parents = withRoom(this.parents, this.children.length);
    this.corners = withRoom(this.corners, 4 * this.children.length);
    this.edges = withRoom(this.edges, 4 * this.children.length);
    this.halves = withRoom(this.halves, this.edgeCount + 12);
    this.middles = withRoom(this.middles, this.halves.length);
    this.wholes = withRoom(this.wholes, this.halves.length);
    this.users = withRoom(this.users, 2 * this.halves.length);
  }

  private facetLength(node: number, facet: number): number {
    const { vertices, corners } = this;
    const a = 2 * corners[4 * node + ENDS[facet][0]];
    const b = 2 * corners[4 * node + ENDS[facet][1]];
    return Math.sqrt((vertices[a] - vertices[b]) ** 2 + (vertices[a + 1] - vertices[b + 1]) ** 2);
  }

  private atResolution(node: number): boolean {
    const at = 2 * this.corners[4 * node];
    const reach = Math.max(Math.abs(this.vertices[at]), Math.abs(this.vertices[at + 1]));
    const width = Math.min(this.facetLength(node, 0), this.facetLength(node, 2));
    return width <= Math.max(RESOLUTION * reach, SMALLEST_HEIGHT);
  }
}
