import { mapPoints, referenceCell, type Mesh } from '@x/mesh';
import { isAffine } from '@x/mesh/internal';
import type { LagrangeElement } from '../elements/lagrange.js';
import { INTERIOR, quadrature } from '../elements/quadrature.js';

function determinant(m: Float64Array, at: number, dimension: number): number {
  if (dimension === 1) return m[at];
  if (dimension === 2) return m[at] * m[at + 3] - m[at + 1] * m[at + 2];
  return (
    m[at] * (m[at + 4] * m[at + 8] - m[at + 5] * m[at + 7]) -
    m[at + 1] * (m[at + 3] * m[at + 8] - m[at + 5] * m[at + 6]) +
    m[at + 2] * (m[at + 3] * m[at + 7] - m[at + 4] * m[at + 6])
  );
}

/** The mass matrices of single cells, without forming them. */
export class CellMasses {
  private positions = new Float64Array(0);
  private jacobians = new Float64Array(0);

  /** `degree` is the highest of the quadrature's context, so that curved cells get the rule of the whole matrix. */
  constructor(
    private readonly mesh: Mesh,
    private readonly degree: number,
  ) {}

  apply(element: LagrangeElement, cell: number, values: Float64Array, out: Float64Array): void {
    const { mesh } = this;
    const { dimension } = mesh;
    const { size } = element;
    const degree = isAffine(mesh, cell) ? 2 * element.degree : 2 * this.degree + 2;
    const { points, weights } = quadrature(referenceCell(mesh.shape), INTERIOR, degree);
    if (this.positions.length < points.length)
      [this.positions, this.jacobians] = [1, dimension].map((count) => new Float64Array(count * points.length));
    mapPoints(mesh, cell, points, this.positions, this.jacobians);
    const table = element.tabulate(points);
    out.fill(0);
    for (let q = 0; q < weights.length; q++) {
      let value = 0;
      for (let i = 0; i < size; i++) value += table[q * size + i] * values[i];
      value *= weights[q] * Math.abs(determinant(this.jacobians, q * dimension * dimension, dimension));
      for (let i = 0; i < size; i++) out[i] += table[q * size + i] * value;
    }
  }
}
