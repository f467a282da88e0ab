import { compile, type Kernel } from '@x/expr';
import { determinant, inverse } from '@x/expr/internal';
import { mapPoints, referenceCell, type Mesh } from '@x/mesh';
import type { LagrangeElement } from '../../elements/lagrange.js';
import { INTERIOR, quadrature, type Rule } from '../../elements/quadrature.js';
import { memo } from '../../memo.js';
import { GEOMETRY, jet } from '../../problem/symbols.js';
import { range } from '../../vectors.js';

const inversions = new Map<number, Kernel>();

/** From the entries of a matrix to those of its inverse, followed by its determinant. */
function inversion(dimension: number): Kernel {
  return memo(inversions, dimension, () => {
    const items = range(dimension).flatMap((i) => range(dimension).map((a) => jet('field', GEOMETRY, i, [a])));
    const matrix = { shape: [dimension, dimension], items };
    return compile([...inverse(matrix).items, determinant(matrix)], items);
  });
}

/** Each monomial up to the degree, but 1, as an earlier one times a coordinate. */
function monomialSteps(dimension: number, degree: number): { parent: number; axis: number }[] {
  const monomials = [{ parent: -1, axis: 0, degree: 0 }];
  for (let parent = 0; parent < monomials.length && monomials[parent].degree < degree; parent++) {
    for (let axis = monomials[parent].axis; axis < dimension; axis++) {
      monomials.push({ parent, axis, degree: monomials[parent].degree + 1 });
    }
  }
  return monomials.slice(1);
}

/**
 * The L2 projection onto polynomials on a pair of cells. A *sample* holds a vector field axis by axis, at the points
 * of the first cell and then of the second. Nodal values come in the same order.
 */
export class Projector {
  readonly sampleSize: number;
  /** Of the pair that was last placed. */
  measure = 0;
  private readonly mesh: Mesh;
  private readonly rule: Rule;
  /** The points of both cells. */
  private readonly count: number;
  private readonly steps: readonly { parent: number; axis: number }[];
  private readonly positions: readonly Float64Array[];
  private readonly jacobians: Float64Array;
  private readonly entries: Float64Array;
  /** ∂ξ_a/∂x_i at `(a * dimension + i) * count`. */
  private readonly inverses: Float64Array;
  private readonly weights: Float64Array;
  private readonly coordinates: Float64Array;
  private readonly basis: Float64Array;
  private readonly slopes: Float64Array;
  private readonly tables = new Map<LagrangeElement, Float64Array[]>();

  /** For gradients of functions of the given degree, which are projected onto polynomials of one degree less. */
  constructor(mesh: Mesh, degree: number) {
    const { dimension } = mesh;
    const cell = referenceCell(mesh.shape);
    this.mesh = mesh;
    this.rule = quadrature(cell, INTERIOR, cell.simplex ? 2 * degree - 1 : 2 * degree + 1);
    const count = 2 * this.rule.weights.length;
    this.count = count;
    this.sampleSize = dimension * count;
    this.steps = monomialSteps(dimension, degree - 1);
    this.positions = range(2).map(() => new Float64Array(this.rule.points.length));
    this.jacobians = new Float64Array((count / 2) * dimension ** 2);
    this.entries = new Float64Array(count * dimension ** 2);
    this.inverses = new Float64Array(count * (dimension ** 2 + 1));
    this.weights = new Float64Array(count);
    this.coordinates = new Float64Array(this.sampleSize);
    this.basis = new Float64Array((this.steps.length + 1) * count);
    this.slopes = new Float64Array(this.sampleSize);
  }

  place(first: number, second: number): void {
    const { mesh, rule, count, jacobians, entries, inverses, weights } = this;
    const square = mesh.dimension ** 2;
    const half = count / 2;
    for (let side = 0; side < 2; side++) {
      mapPoints(mesh, side === 0 ? first : second, rule.points, this.positions[side], jacobians);
      for (let q = 0; q < half; q++) {
        for (let e = 0; e < square; e++) entries[e * count + side * half + q] = jacobians[q * square + e];
      }
    }
    inversion(mesh.dimension)(count, entries, entries, inverses);
    this.measure = 0;
    for (let r = 0; r < count; r++) {
      weights[r] = rule.weights[r % half] * Math.abs(inverses[square * count + r]);
      this.measure += weights[r];
    }
    this.buildBasis();
  }

  /** The gradient of a function, less its projection. */
  fluctuation(element: LagrangeElement, nodal: Float64Array, sample: Float64Array): void {
    const { count, slopes, inverses } = this;
    const { dimension } = this.mesh;
    const { size } = element;
    const tables = this.tablesOf(element);
    for (let a = 0, r = 0; a < dimension; a++) {
      const table = tables[a];
      for (let start = 0; start <= size; start += size) {
        // A derivative ignores constants; taking one off keeps its digits on tiny cells.
        const level = nodal[start];
        for (let t = 0, end = (count / 2) * size; t < end; t += size) {
          let slope = 0;
          for (let i = 1; i < size; i++) slope += table[t + i] * (nodal[start + i] - level);
          slopes[r++] = slope;
        }
      }
    }
    sample.fill(0);
    for (let i = 0; i < dimension; i++) {
      for (let a = 0; a < dimension; a++) {
        const entry = (a * dimension + i) * count;
        for (let r = 0; r < count; r++) sample[i * count + r] += inverses[entry + r] * slopes[a * count + r];
      }
      this.removeParts(sample, i * count, this.steps.length + 1);
    }
  }

  /** The integral of one axis of a sample times one of another. */
  inner(first: Float64Array, a: number, second: Float64Array, b: number): number {
    const { count, weights } = this;
    let total = 0;
    for (let r = 0; r < count; r++) total += weights[r] * first[a * count + r] * second[b * count + r];
    return total;
  }

  /** Adds `factor` times axis `b` of `from` to axis `a` of `to`. */
  addAxis(to: Float64Array, a: number, factor: number, from: Float64Array, b: number): void {
    const { count } = this;
    for (let r = 0; r < count; r++) to[a * count + r] += factor * from[b * count + r];
  }

  /** The integral of a sample times the gradient of each basis function. For a fluctuation that equals theirs. */
  moments(element: LagrangeElement, sample: Float64Array, nodal: Float64Array): void {
    const { count, inverses, weights } = this;
    const { dimension } = this.mesh;
    const { size } = element;
    const tables = this.tablesOf(element);
    nodal.fill(0);
    for (let a = 0; a < dimension; a++) {
      const table = tables[a];
      for (let start = 0, r = 0; start <= size; start += size) {
        for (let t = 0, end = (count / 2) * size; t < end; t += size, r++) {
          let flux = 0;
          for (let i = 0; i < dimension; i++) flux += inverses[(a * dimension + i) * count + r] * sample[i * count + r];
          flux *= weights[r];
          for (let i = 0; i < size; i++) nodal[start + i] += table[t + i] * flux;
        }
      }
    }
  }

  private tablesOf(element: LagrangeElement): Float64Array[] {
    return (
      this.tables.get(element) ??
      memo(this.tables, element, () => range(this.mesh.dimension).map((a) => element.tabulate(this.rule.points, [a])))
    );
  }

  /** Orthonormal polynomials by Arnoldi's method, in coordinates in which the first cell is well shaped. */
  private buildBasis(): void {
    const { count, positions, inverses, coordinates, basis, steps } = this;
    const { dimension } = this.mesh;
    const half = count / 2;
    coordinates.fill(0);
    for (let a = 0; a < dimension; a++) {
      for (let i = 0; i < dimension; i++) {
        const slope = inverses[(a * dimension + i) * count];
        for (let r = 0; r < count; r++) {
          coordinates[a * count + r] +=
            slope * (positions[r < half ? 0 : 1][(r % half) * dimension + i] - positions[0][i]);
        }
      }
    }
    basis.fill(1 / Math.sqrt(this.measure), 0, count);
    for (let m = 1; m <= steps.length; m++) {
      const { parent, axis } = steps[m - 1];
      for (let r = 0; r < count; r++) basis[m * count + r] = coordinates[axis * count + r] * basis[parent * count + r];
      this.removeParts(basis, m * count, m);
      const scale = 1 / Math.sqrt(this.inner(basis, m, basis, m));
      for (let r = 0; r < count; r++) basis[m * count + r] *= scale;
    }
  }

  /** Takes the parts along the first `number` polynomials off the values that begin at `start`. */
  private removeParts(values: Float64Array, start: number, number: number): void {
    const { count, basis, weights } = this;
    for (let base = 0; base < number * count; base += count) {
      let part = 0;
      for (let r = 0; r < count; r++) part += weights[r] * basis[base + r] * values[start + r];
      for (let r = 0; r < count; r++) values[start + r] -= part * basis[base + r];
    }
  }
}
