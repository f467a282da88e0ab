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

/** A multiple of a product of powers of the cell's linear factors. */
interface Monomial {
  readonly coefficient: number;
  readonly exponents: readonly number[];
}

function differentiated(monomials: readonly Monomial[], factors: number[][], axis: number): Monomial[] {
  return monomials.flatMap(({ coefficient, exponents }) =>
    exponents.flatMap((exponent, f) => {
      const slope = exponent * factors[f][axis + 1];
      return slope === 0 ? [] : { coefficient: coefficient * slope, exponents: exponents.with(f, exponent - 1) };
    }),
  );
}

/** The Lagrange basis of any degree on any reference cell. */
export class LagrangeElement {
  readonly cell: ReferenceCell;
  readonly degree: number;
  readonly nodes: readonly LatticeNode[];
  /** The nodes' coordinates, one after the other. */
  readonly points: Float64Array;
  /** One group per entity of the cell, by dimension. */
  readonly groups: readonly NodeGroup[];
  private readonly fromBernstein: Float64Array[];
  private readonly derivatives = new Map<string, Monomial[][]>();
  private readonly tables = new WeakMap<Float64Array, Map<string, Float64Array>>();

  constructor(cell: ReferenceCell, degree: number) {
    this.cell = cell;
    this.degree = degree;
    const all = lattice(cell, degree);
    const supportOf = (node: LatticeNode): string =>
      range(cell.vertexCount)
        .filter((vertex) => node.affinity[vertex] > 0)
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
    const vandermonde = Matrix.from1DArray(nodes.length, nodes.length, this.bernstein(this.points, []));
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
      const values = this.bernstein(points, axes);
      const table = new Float64Array(values.length + TABLE_PADDING);
      for (let e = 0; e < values.length; e++) addMultiple(table, e - (e % size), values[e], fromBernstein[e % size]);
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

  /** Bernstein polynomials, `size` numbers per point, keep the Vandermonde matrix well conditioned, at any scaling. */
  private bernstein(points: Float64Array, axes: readonly number[]): Float64Array {
    const { size, degree } = this;
    const { dimension } = this.cell;
    const factors = linearFactors(this.cell);
    const polynomials = memo(this.derivatives, axes.join(), () =>
      this.nodes.map(({ exponents }) =>
        axes.reduce<Monomial[]>((sum, axis) => differentiated(sum, factors, axis), [{ coefficient: 1, exponents }]),
      ),
    );
    const table = new Float64Array((points.length / dimension) * size);
    const powers = new Float64Array(factors.length * (degree + 1)).fill(1);
    const coefficients = Float64Array.from(factors.flat());
    for (let q = 0; q * dimension < points.length; q++) {
      raiseFactors(coefficients, points, q * dimension, dimension, powers, degree);
      for (let k = 0; k < size; k++) table[q * size + k] = evaluate(polynomials[k], powers, degree + 1);
    }
    return table;
  }
}

/** The powers up to `degree` of each linear factor, at the point that begins at `first`. */
function raiseFactors(
  coefficients: Float64Array,
  points: Float64Array,
  first: number,
  dimension: number,
  powers: Float64Array,
  degree: number,
): void {
  for (let from = 0, at = 0; at < powers.length; at++) {
    let value = coefficients[from++];
    for (let i = 0; i < dimension; i++) value += coefficients[from++] * points[first + i];
    for (const end = at + degree; at < end; at++) powers[at + 1] = powers[at] * value;
  }
}

function evaluate(monomials: readonly Monomial[], powers: Float64Array, stride: number): number {
  let sum = 0;
  for (let m = 0; m < monomials.length; m++) {
    const { coefficient, exponents } = monomials[m];
    let product = coefficient;
    for (let f = 0; f < exponents.length; f++) product *= powers[f * stride + exponents[f]];
    sum += product;
  }
  return sum;
}

function addMultiple(target: Float64Array, start: number, factor: number, row: Float64Array): void {
  for (let i = 0; i < row.length; i++) target[start + i] += factor * row[i];
}

const elements = new Map<string, LagrangeElement>();

export function lagrange(shape: CellShape, degree: number): LagrangeElement {
  const make = (): LagrangeElement => new LagrangeElement(referenceCell(shape), degree);
  return memo(elements, `${shape} ${degree}`, make);
}
