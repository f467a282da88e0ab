import { withRoom } from '../../arrays.js';
import { bulgesOfEdges } from '../../bulges.js';
import type { Mesh } from '../../mesh.js';
import { referenceCell } from '../../reference-cell.js';
import { entities } from '../../topology.js';

/**
 * Binary trees of intervals or tetrahedra, one per cell of a mesh. A node is split at a point on an edge, and each child
 * is the node with one end of that edge replaced by the point. So children keep the orientation, the numbers of the
 * facets and the map of their parent.
 */
export class SimplexForest {
  readonly dimension: number;
  readonly localEdges: readonly (readonly number[])[];
  vertices: Float64Array;
  vertexCount: number;
  nodeCount: number;
  corners: Int32Array;
  edges: Int32Array;
  /** Per node its first child, which keeps the lower local end of the edge, or 0 for a leaf. The second follows. */
  children: Int32Array;
  /** Per node that has children, the local edge at which it was split. */
  splitAt: Int32Array;
  /** Per edge the vertex that divides it, or 0 while it is whole. */
  middles: Int32Array;
  /** Per edge of a curved mesh, its vector as in `Bulges`. */
  bulges: Float64Array | undefined;
  /** Per new vertex, how far along its edge it lies, from the lower vertex. */
  private shares: Float64Array;
  private edgeCount: number;
  /** The uses (places in `edges`) of each edge, chained. All links are one more than the number; 0 ends a chain. */
  private latestUse: Int32Array;
  private earlierUse: Int32Array;
  /** The new edges, chained by their higher vertex. */
  private latestEdge: Int32Array;
  private earlierEdge: Int32Array;
  private lowerEnds: Int32Array;

  constructor(mesh: Mesh) {
    const { count, ofCell } = entities(mesh, 1);
    this.dimension = mesh.dimension;
    this.localEdges = referenceCell(mesh.shape).entities[1];
    this.vertices = mesh.vertices.slice();
    this.vertexCount = mesh.vertexCount;
    this.nodeCount = mesh.cellCount;
    this.edgeCount = count;
    this.corners = mesh.cells.slice();
    this.edges = ofCell.slice();
    this.children = new Int32Array(mesh.cellCount);
    this.splitAt = new Int32Array(mesh.cellCount);
    this.middles = new Int32Array(count);
    this.bulges = bulgesOfEdges(mesh);
    this.shares = new Float64Array(mesh.vertexCount);
    this.latestUse = new Int32Array(count);
    this.earlierUse = new Int32Array(ofCell.length);
    this.latestEdge = new Int32Array(mesh.vertexCount);
    this.earlierEdge = new Int32Array(count);
    this.lowerEnds = new Int32Array(count);
    for (let use = 0; use < ofCell.length; use++) this.register(use);
  }

  corner(node: number, local: number): number {
    return this.corners[(this.dimension + 1) * node + local];
  }

  edge(node: number, local: number): number {
    return this.edges[this.localEdges.length * node + local];
  }

  /** Appends the leaves that have this edge. */
  leavesAround(edge: number, leaves: number[]): number[] {
    for (let use = this.latestUse[edge]; use > 0; use = this.earlierUse[use - 1]) {
      const node = Math.floor((use - 1) / this.localEdges.length);
      if (this.children[node] === 0) leaves.push(node);
    }
    return leaves;
  }

  /** How far along a divided local edge its new vertex lies. */
  shareOf(node: number, local: number): number {
    const ends = this.localEdges[local];
    const share = this.shares[this.middles[this.edge(node, local)]];
    return this.corner(node, ends[0]) < this.corner(node, ends[1]) ? share : 1 - share;
  }

  /** Splits a leaf at a local edge, and returns the first child. `share` counts only if the edge is still whole. */
  split(node: number, local: number, share: number): number {
    this.makeRoom();
    const ends = this.localEdges[local];
    const edge = this.edge(node, local);
    if (this.middles[edge] === 0) this.divide(edge, this.corner(node, ends[0]), this.corner(node, ends[1]), share);
    const child = (this.children[node] = this.nodeCount);
    this.splitAt[node] = local;
    this.addChild(node, local, ends[1]);
    this.addChild(node, local, ends[0]);
    return child;
  }

  private divide(edge: number, from: number, to: number, share: number): void {
    const { vertices, bulges, dimension: d } = this;
    const middle = (this.middles[edge] = this.vertexCount++);
    this.shares[middle] = from < to ? share : 1 - share;
    for (let i = 0; i < d; i++) {
      const chord = vertices[d * to + i] - vertices[d * from + i];
      vertices[d * middle + i] =
        vertices[d * from + i] + share * (chord + (bulges ? (1 - share) * bulges[3 * edge + i] : 0));
    }
  }

  private addChild(node: number, local: number, replaced: number): void {
    const { corners, edges, localEdges } = this;
    const size = this.dimension + 1;
    const child = this.nodeCount++;
    for (let k = 0; k < size; k++) corners[size * child + k] = corners[size * node + k];
    corners[size * child + replaced] = this.middles[this.edge(node, local)];
    for (let e = 0; e < localEdges.length; e++) {
      const ends = localEdges[e];
      const other = ends[0] === replaced ? ends[1] : ends[1] === replaced ? ends[0] : -1;
      const use = localEdges.length * child + e;
      edges[use] = other < 0 ? this.edge(node, e) : this.edgeFromMiddle(node, local, other);
      this.register(use);
    }
  }

  /** The edge from the new vertex on a local edge to a corner of the node. It is made by the first node to ask. */
  private edgeFromMiddle(node: number, local: number, corner: number): number {
    const middle = this.middles[this.edge(node, local)];
    const low = Math.min(middle, this.corner(node, corner));
    const high = Math.max(middle, this.corner(node, corner));
    for (let link = this.latestEdge[high]; link > 0; link = this.earlierEdge[link - 1]) {
      if (this.lowerEnds[link - 1] === low) return link - 1;
    }
    const edge = this.edgeCount++;
    this.lowerEnds[edge] = low;
    this.earlierEdge[edge] = this.latestEdge[high];
    this.latestEdge[high] = edge + 1;
    if (this.bulges) this.inheritBulge(this.bulges, edge, node, local, corner);
    return edge;
  }

  /** A quadratic map gives the edge from (1 - s) a + s b to c the vector (1 - s) v_ac + s v_bc - s (1 - s) v_ab. */
  private inheritBulge(bulges: Float64Array, edge: number, node: number, local: number, c: number): void {
    const { localEdges } = this;
    const share = this.shareOf(node, local);
    const ab = localEdges[local];
    for (let e = 0; e < localEdges.length; e++) {
      const other = localEdges[e][0] === c ? localEdges[e][1] : localEdges[e][1] === c ? localEdges[e][0] : -1;
      const weight =
        (other === ab[0] ? 1 - share : other === ab[1] ? share : 0) - (e === local ? share * (1 - share) : 0);
      for (let i = 0; i < 3; i++) bulges[3 * edge + i] += weight * bulges[3 * this.edge(node, e) + i];
    }
  }

  private register(use: number): void {
    this.earlierUse[use] = this.latestUse[this.edges[use]];
    this.latestUse[this.edges[use]] = use + 1;
  }

  private makeRoom(): void {
    if (this.vertexCount + 1 > this.shares.length) {
      this.shares = withRoom(this.shares, this.vertexCount + 1);
      this.latestEdge = withRoom(this.latestEdge, this.shares.length);
      this.vertices = withRoom(this.vertices, this.dimension * this.shares.length);
    }
    if (this.nodeCount + 2 > this.children.length) {
      this.children = withRoom(this.children, this.nodeCount + 2);
      this.splitAt = withRoom(this.splitAt, this.children.length);
      this.corners = withRoom(this.corners, (this.dimension + 1) * this.children.length);
      this.edges = withRoom(this.edges, this.localEdges.length * this.children.length);
      this.earlierUse = withRoom(this.earlierUse, this.edges.length);
    }
    if (this.edgeCount + 4 > this.middles.length) {
      this.middles = withRoom(this.middles, this.edgeCount + 4);
      this.latestUse = withRoom(this.latestUse, this.middles.length);
      this.earlierEdge = withRoom(this.earlierEdge, this.middles.length);
      this.lowerEnds = withRoom(this.lowerEnds, this.middles.length);
      this.bulges &&= withRoom(this.bulges, 3 * this.middles.length);
    }
  }
}
