import { mapPoints, type Mesh, type ReferenceCell } from '@x/mesh';
import { TABLE_PADDING } from '../elements/lagrange.js';
import { INTERIOR, referenceNormal } from '../elements/quadrature.js';
import { range } from '../vectors.js';
import { modeCount, modeTables } from './modes.js';

export const withRoom = (buffer: Float64Array, length: number): Float64Array =>
  buffer.length >= length ? buffer : new Float64Array(2 * length);

/** Inverts the matrix at `at`, and returns its determinant. */
function invert(m: Float64Array, at: number, dimension: number, out: Float64Array): number {
  if (dimension === 1) return 1 / (out[at] = 1 / m[at]);
  if (dimension === 2) {
    const det = m[at] * m[at + 3] - m[at + 1] * m[at + 2];
    out[at] = m[at + 3] / det;
    out[at + 1] = -m[at + 1] / det;
    out[at + 2] = -m[at + 2] / det;
    out[at + 3] = m[at] / det;
    return det;
  }
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) {
      const [r, s, c, d] = [at + 3 * ((j + 1) % 3), at + 3 * ((j + 2) % 3), (i + 1) % 3, (i + 2) % 3];
      out[at + 3 * i + j] = m[r + c] * m[s + d] - m[r + d] * m[s + c];
    }
  }
  const det = m[at] * out[at] + m[at + 1] * out[at + 3] + m[at + 2] * out[at + 6];
  for (let k = at; k < at + 9; k++) out[k] /= det;
  return det;
}

/** The geometry and the modes of one cell after another, at some of its points. */
export class CellView {
  cell = 0;
  facet = INTERIOR;
  count = 0;
  /** The modes per point of a table. */
  stride = 0;
  positions: Float64Array = new Float64Array(0);
  /** What turns a reference weight into a physical one. */
  measures: Float64Array = new Float64Array(0);
  /** On a facet: the outward normals, and one over the cell's height above it. */
  normals: Float64Array = new Float64Array(0);
  steepness: Float64Array = new Float64Array(0);
  private jacobians: Float64Array = new Float64Array(0);
  private inverses: Float64Array = new Float64Array(0);
  private reference: Float64Array[] = [];
  private readonly gradients: Float64Array[];
  private readonly referenceNormals: number[][];
  private hasGradients = false;

  constructor(
    private readonly mesh: Mesh,
    private readonly shape: ReferenceCell,
  ) {
    this.gradients = range(shape.dimension).map(() => new Float64Array(0));
    this.referenceNormals = shape.entities[shape.dimension - 1].map((_, facet) => referenceNormal(shape, facet));
  }

  place(cell: number, facet: number, points: Float64Array, degree: number): void {
    const { dimension } = this.shape;
    const count = points.length / dimension;
    this.cell = cell;
    this.facet = facet;
    this.count = count;
    this.stride = modeCount(this.shape, degree);
    this.reference = modeTables(this.shape, degree, points);
    this.hasGradients = false;
    if (this.measures.length < count) this.makeRoom(2 * count);
    const { jacobians, inverses, measures } = this;
    mapPoints(this.mesh, cell, points, this.positions, jacobians);
    for (let q = 0; q < count; q++)
      measures[q] = Math.abs(invert(jacobians, q * dimension * dimension, dimension, inverses));
    if (facet !== INTERIOR) this.placeFacet();
  }

  /** The modes' values, or with an axis their physical derivative along it. */
  table(axis: number | undefined): Float64Array {
    if (axis === undefined) return this.reference[0];
    if (!this.hasGradients) this.differentiate();
    return this.gradients[axis];
  }

  private makeRoom(count: number): void {
    const { dimension } = this.shape;
    [this.measures, this.steepness] = [count, count].map((length) => new Float64Array(length));
    [this.positions, this.normals] = [count, count].map((length) => new Float64Array(length * dimension));
    [this.jacobians, this.inverses] = [count, count].map((length) => new Float64Array(length * dimension ** 2));
  }

  /** By Nanson's formula. On a facet at y = 0, y must be 0 and not -1e-17: `atan2(y, x)` tells the difference. */
  private placeFacet(): void {
    const { mesh, shape, count, inverses, normals, steepness, measures, positions, jacobians } = this;
    const { dimension } = shape;
    const normal = this.referenceNormals[this.facet];
    for (let q = 0; q < count; q++) {
      let square = 0;
      for (let i = 0; i < dimension; i++) {
        let entry = 0;
        for (let a = 0; a < dimension; a++) entry += inverses[(q * dimension + a) * dimension + i] * normal[a];
        normals[q * dimension + i] = entry;
        square += entry * entry;
      }
      steepness[q] = Math.sqrt(square);
      measures[q] *= steepness[q];
      for (let i = 0; i < dimension; i++) normals[q * dimension + i] /= steepness[q];
    }
    const corners = shape.entities[dimension - 1][this.facet];
    const base = this.cell * shape.vertexCount;
    for (let axis = 0; axis < dimension; axis++) {
      const level = mesh.vertices[mesh.cells[base + corners[0]] * dimension + axis];
      let size = Math.abs(level);
      for (let v = 1; v < corners.length; v++)
        if (mesh.vertices[mesh.cells[base + corners[v]] * dimension + axis] !== level) size = NaN;
      for (let a = 0; a < dimension; a++) size += Math.abs(jacobians[axis * dimension + a]);
      for (let k = axis; k < count * dimension; k += dimension)
        if (Math.abs(positions[k] - level) <= 1e-14 * size) positions[k] = level + 0;
    }
  }

  private differentiate(): void {
    const { count, stride, inverses, reference, gradients } = this;
    const { dimension } = this.shape;
    for (let i = 0; i < dimension; i++) {
      const out = (gradients[i] = withRoom(gradients[i], count * stride + TABLE_PADDING));
      for (let q = 0; q < count; q++) {
        const at = q * dimension * dimension + i;
        const first = inverses[at];
        const second = dimension > 1 ? inverses[at + dimension] : 0;
        const a = reference[1];
        const b = reference[dimension > 1 ? 2 : 1];
        for (let e = q * stride, end = e + stride; e < end; e++) out[e] = first * a[e] + second * b[e];
        if (dimension < 3) continue;
        const third = inverses[at + 6];
        const c = reference[3];
        for (let e = q * stride, end = e + stride; e < end; e++) out[e] += third * c[e];
      }
    }
    this.hasGradients = true;
  }
}
