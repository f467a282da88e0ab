import { referenceCell, type CellShape, type ReferenceCell } from '@x/mesh';
import { inverse, Matrix } from 'ml-matrix';
import { memo } from '../memo.js';
import { range } from '../vectors.js';
import { lattice, linearFactors, type LatticeNode } from './lattice.js';

/** The nodes inside one vertex, edge, face or cell. */
export interface NodeGroup {
  readonly dimension: number;
  readonly entity: number;
  readonly vertices: readonly number[];
  /** The group's nodes are `first` to `first + count`. */
  readonly first: number;
  readonly count: number;
}

/** Spare entries at the end of a table, so that a blocked loop may read past its last row. */
export const TABLE_PADDING = 2;

/** A derivative of the product of powers of affine functions, whose values at the point are `values`. */
function productDerivative(
  factors: number[][],
  values: number[],
  exponents: readonly number[],
  axes: readonly number[],
): number {
  if (axes.length === 0) return exponents.reduce((product, exponent, f) => product * values[f] ** exponent, 1);
  return exponents.reduce((total, exponent, f) => {
    const slope = exponent * factors[f][axes[0] + 1];
    if (slope === 0) return total;
    return total + slope * productDerivative(factors, values, exponents.with(f, exponent - 1), axes.slice(1));
  }, 0);
}

/** The Lagrange basis of any degree on any reference cell. */
export class LagrangeElement {
  readonly cell: ReferenceCell;
  readonly degree: number;
  readonly nodes: readonly LatticeNode[];
  /** The nodes' coordinates, one after the other. */
  readonly points: Float64Array;
  /** One group per entity of the cell, by dimension. A discontinuous element keeps all nodes in the last. */
  readonly groups: readonly NodeGroup[];
  private readonly fromBernstein: Float64Array[];
  private readonly tables = new WeakMap<Float64Array, Map<string, Float64Array>>();

  constructor(cell: ReferenceCell, degree: number, continuous: boolean) {
    this.cell = cell;
    this.degree = degree;
    const all = lattice(cell, degree);
    const supportOf = (node: LatticeNode): string =>
      range(cell.vertexCount)
        .filter((vertex) => !continuous || node.affinity[vertex] > 0)
        .join();
    const nodes: LatticeNode[] = [];
    this.groups = cell.entities.flatMap((list, dimension) =>
      list.map((vertices, entity) => {
        const first = nodes.length;
        nodes.push(...all.filter((node) => supportOf(node) === vertices.join()));
        return { dimension, entity, vertices, first, count: nodes.length - first };
      }),
    );
    this.nodes = nodes;
    this.points = Float64Array.from(nodes.flatMap((node) => node.position));
    const vandermonde = new Matrix(nodes.map((node) => this.bernstein(node.position, [])));
    this.fromBernstein = inverse(vandermonde)
      .to2DArray()
      .map((row) => Float64Array.from(row));
  }

  get size(): number {
    return this.nodes.length;
  }

  /** The basis, differentiated along `axes`, as `size` numbers per point. Kept for as long as `points` lives. */
  tabulate(points: Float64Array, axes: readonly number[] = []): Float64Array {
    const byAxes = memo(this.tables, points, () => new Map<string, Float64Array>());
    return memo(byAxes, axes.join(), () => {
      const { size, fromBernstein } = this;
      const { dimension } = this.cell;
      const table = new Float64Array((points.length / dimension) * size + TABLE_PADDING);
      for (let q = 0; q * dimension < points.length; q++) {
        const values = this.bernstein(Array.from(points.subarray(q * dimension, (q + 1) * dimension)), axes);
        for (let k = 0; k < size; k++) {
          for (let i = 0; i < size; i++) table[q * size + i] += values[k] * fromBernstein[k][i];
        }
      }
      return table;
    });
  }

  /** The coordinates of some of the nodes, one after the other. */
  pointsOf(nodes: readonly number[]): Float64Array {
    return Float64Array.from(nodes.flatMap((node) => this.nodes[node].position));
  }

  nodesOnFacet(facet: number): number[] {
    const vertices = this.cell.entities[this.cell.dimension - 1][facet];
    return range(this.size).filter((i) =>
      this.nodes[i].affinity.every((share, v) => share === 0 || vertices.includes(v)),
    );
  }

  /** Bernstein polynomials keep the Vandermonde matrix well conditioned; their scaling does not matter. */
  private bernstein(point: readonly number[], axes: readonly number[]): number[] {
    const factors = linearFactors(this.cell);
    const values = factors.map(([offset, ...slopes]) => slopes.reduce((v, slope, i) => v + slope * point[i], offset));
    return this.nodes.map(({ exponents }) => productDerivative(factors, values, exponents, axes));
  }
}

const elements = new Map<string, LagrangeElement>();

export function lagrange(shape: CellShape, degree: number, continuous = true): LagrangeElement {
  const make = (): LagrangeElement => new LagrangeElement(referenceCell(shape), degree, continuous);
  return memo(elements, `${shape} ${degree} ${continuous}`, make);
}
