import { entities, referenceCell, type Mesh } from '@x/mesh';
import { lagrange, type LagrangeElement } from '../elements/lagrange.js';
import { memo } from '../memo.js';

// Hanging nodes have no unknowns. A small cell lists those of the large edge in their place, and its nodal values are
// interpolated from them, as in the `lnodes` of p4est. So vectors and matrices need no constraints afterwards.

/** A facet that is half of its neighbour's. */
export interface HalfSide {
  readonly side: number;
  readonly large: number;
  /** Which half it is, counted in its own direction. The other end of it hangs. */
  readonly half: number;
  /** Whether the large side runs the other way. */
  readonly reversed: boolean;
}

const FACETS = referenceCell('quadrilateral').entities[1];

/** Where an end of a side stands in `mesh.cells`. */
const endOfSide = (side: number, end: number): number => (side & ~3) + FACETS[side & 3][end];

const knownHalves = new WeakMap<Int32Array, HalfSide[]>();

export function halfSides({ hanging, cells }: Mesh): readonly HalfSide[] {
  if (!hanging) return [];
  return memo(knownHalves, hanging, () =>
    Array.from({ length: (2 * hanging.length) / 3 }, (_, k) => {
      const [large, end] = [hanging[3 * (k >> 1)], k & 1];
      const side = hanging[3 * (k >> 1) + 1 + end];
      const half = Number(cells[endOfSide(side, 1)] === cells[endOfSide(large, end)]);
      return { side, large, half, reversed: half !== end };
    }),
  );
}

/** Calls back with each hanging vertex and the two ends of its edge. */
export function forEachHangingVertex(mesh: Mesh, visit: (vertex: number, a: number, b: number) => void): void {
  const { cells } = mesh;
  halfSides(mesh).forEach(({ side, large, half }, k) => {
    if (k % 2 === 0) visit(cells[endOfSide(side, 1 - half)], cells[endOfSide(large, 0)], cells[endOfSide(large, 1)]);
  });
}

/** The number of vertices, edges or cells that carry unknowns. */
export function carrierCount(mesh: Mesh, dimension: number): number {
  return entities(mesh, dimension).count - (dimension < 2 ? ((dimension + 1) * (mesh.hanging?.length ?? 0)) / 3 : 0);
}

/** Per cell and entity, the entity whose unknowns it uses. */
export function carriers(mesh: Mesh, dimension: number): Int32Array {
  const { ofCell } = entities(mesh, dimension);
  if (!mesh.hanging || dimension > 1) return ofCell;
  const replaced = ofCell.slice();
  for (const { side, large, half, reversed } of halfSides(mesh)) {
    if (dimension === 1) replaced[side] = ofCell[large];
    else replaced[endOfSide(side, 1 - half)] = ofCell[endOfSide(large, reversed ? half : 1 - half)];
  }
  return replaced;
}

/** Per cell, two bits for each facet: 0, or 1 plus which half of a large edge it is. */
export function hangingCodes(mesh: Mesh): Uint8Array | undefined {
  if (!mesh.hanging) return undefined;
  const codes = new Uint8Array(mesh.cellCount);
  for (const { side, half } of halfSides(mesh)) codes[side >> 2] |= (1 + half) << (2 * (side & 3));
  return codes;
}

/** Relates the nodes of an element on its hanging facets to those of the large edges. */
export class HangingNodes {
  /** Per facet its nodes: the two ends, then those between in order. */
  readonly onFacet: readonly (readonly number[])[];
  /** Per half, the large edge's basis at the half's nodes. */
  private readonly weights: readonly Float64Array[];
  private readonly scratch: Float64Array;

  constructor(element: LagrangeElement) {
    const edge = lagrange('interval', element.degree);
    this.onFacet = FACETS.map((_, facet) => element.nodesOnFacet(facet));
    this.weights = [0, 1].map((half) => {
      const table = edge.tabulate(edge.points.map((point) => (point + half) / 2)).slice();
      // The end that both edges share keeps its value to the last bit.
      return table.fill(0, half * edge.size, (half + 1) * edge.size).with(half * edge.size + half, 1);
    });
    this.scratch = new Float64Array(edge.size);
  }

  /** In place, from the values of a cell's unknowns to those at its nodes. Node i is at `start + i`. */
  expand(code: number, values: Float64Array, start = 0): void {
    this.transform(code, values, start, 1, this.scratch.length, 1);
  }

  /** The transpose of `expand`: from integrals against the cell's basis to those against the unknowns' basis. */
  condense(code: number, values: Float64Array, start = 0, stride = 1): void {
    this.transform(code, values, start, stride, 1, this.scratch.length);
  }

  hangs(code: number, node: number): boolean {
    for (let facet = 0; facet < 4; facet++) {
      const half = ((code >> (2 * facet)) & 3) - 1;
      if (half >= 0 && node !== this.onFacet[facet][half] && this.onFacet[facet].includes(node)) return true;
    }
    return false;
  }

  private transform(
    code: number,
    values: Float64Array,
    start: number,
    stride: number,
    row: number,
    column: number,
  ): void {
    const { scratch } = this;
    for (let facet = 0; facet < 4; facet++) {
      const half = ((code >> (2 * facet)) & 3) - 1;
      if (half < 0) continue;
      const nodes = this.onFacet[facet];
      const weights = this.weights[half];
      for (let j = 0; j < scratch.length; j++) scratch[j] = values[start + nodes[j] * stride];
      for (let i = 0; i < scratch.length; i++) {
        let sum = 0;
        for (let j = 0; j < scratch.length; j++) sum += weights[i * row + j * column] * scratch[j];
        values[start + nodes[i] * stride] = sum;
      }
    }
  }
}

const relations = new WeakMap<LagrangeElement, HangingNodes>();

export const hangingNodes = (element: LagrangeElement): HangingNodes =>
  memo(relations, element, () => new HangingNodes(element));
