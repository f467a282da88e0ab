import { directedKey, edgeKey, hangingMiddles } from './halved-edges.js';
import type { Mesh } from './mesh.js';
import { referenceCell } from './reference-cell.js';
import { next, oppositeSides, previous } from './topology.js';

export interface InteriorFaces {
  readonly count: number;
  /** Two sides per face. The face is the whole facet of the first, so the smaller cell comes first. */
  readonly sides: Int32Array;
  /**
   * Per face, for the first `dimension` vertices of the first side's facet in the order of the reference cell, their
   * `dimension` reference coordinates in the second cell. Only a hexahedron's facet has more vertices than that.
   */
  readonly spans: Float64Array;
}

/** A small side on a large one, and where each of its two vertices lies in the large cell. */
type HangingFace = [small: number, large: number, span: readonly number[]];

const cache = new WeakMap<Int32Array, InteriorFaces>();

/** The faces between cells, across hanging vertices too. Cracks are boundary. Linear time; cached. */
export function interiorFaces(mesh: Mesh): InteriorFaces {
  const known = cache.get(mesh.cells);
  if (known) return known;
  const { cells, dimension } = mesh;
  const { entities, vertices, vertexCount } = referenceCell(mesh.shape);
  const facets = entities[dimension - 1];
  const opposite = oppositeSides(mesh);
  const hanging = mesh.halvedEdges ? hangingTriangleFaces(mesh) : hangingQuadrilateralFaces(mesh);
  const count = opposite.reduce((sum, other, side) => sum + (other > side ? 1 : 0), hanging.length);
  const sides = new Int32Array(2 * count);
  const spans = new Float64Array(dimension * dimension * count);
  let face = 0;
  for (let side = 0; side < opposite.length; side++) {
    if (opposite[side] < side) continue;
    const first = vertexCount * Math.floor(side / facets.length);
    const second = vertexCount * Math.floor(opposite[side] / facets.length);
    for (let k = 0; k < dimension; k++) {
      const corner = vertices[cells.indexOf(cells[first + facets[side % facets.length][k]], second) - second];
      for (let i = 0; i < dimension; i++) spans[(face * dimension + k) * dimension + i] = corner[i];
    }
    sides[2 * face] = side;
    sides[2 * face++ + 1] = opposite[side];
  }
  for (const [small, large, span] of hanging) {
    spans.set(span, 4 * face);
    sides[2 * face] = small;
    sides[2 * face++ + 1] = large;
  }
  const faces = { count, sides, spans };
  cache.set(mesh.cells, faces);
  return faces;
}

const between = (a: readonly number[], b: readonly number[]): number[] => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];

function hangingTriangleFaces(mesh: Mesh): HangingFace[] {
  const { cells } = mesh;
  const { vertices } = referenceCell('triangle');
  const middles = hangingMiddles(mesh);
  const unmatched = new Map<number, number>();
  oppositeSides(mesh).forEach((other, side) => {
    if (other < 0) unmatched.set(directedKey(cells[next(side)], cells[previous(side)]), side);
  });
  const faces: HangingFace[] = [];
  const descend = (large: number, from: number, to: number, start: readonly number[], end: readonly number[]): void => {
    const middle = middles.get(edgeKey(from, to));
    if (middle !== undefined) {
      descend(large, from, middle, start, between(start, end));
      descend(large, middle, to, between(start, end), end);
      return;
    }
    const small = unmatched.get(directedKey(to, from));
    // Only facet 1 lists its vertices clockwise, and so in the direction of the large side.
    if (small !== undefined) faces.push([small, large, small % 3 === 1 ? [...start, ...end] : [...end, ...start]]);
  };
  for (const side of unmatched.values()) {
    descend(side, cells[next(side)], cells[previous(side)], vertices[next(side) % 3], vertices[previous(side) % 3]);
  }
  return faces;
}

function hangingQuadrilateralFaces({ cells, hanging = new Int32Array() }: Mesh): HangingFace[] {
  const { entities, vertices } = referenceCell('quadrilateral');
  const faces: HangingFace[] = [];
  for (let at = 0; at < hanging.length; at += 3) {
    const large = hanging[at];
    const ends = entities[1][large & 3];
    const place = (vertex: number): readonly number[] => {
      const end = ends.find((k) => cells[(large & ~3) + k] === vertex);
      return end === undefined ? between(vertices[ends[0]], vertices[ends[1]]) : vertices[end];
    };
    for (const small of [hanging[at + 1], hanging[at + 2]]) {
      faces.push([small, large, entities[1][small & 3].flatMap((k) => place(cells[(small & ~3) + k]))]);
    }
  }
  return faces;
}
