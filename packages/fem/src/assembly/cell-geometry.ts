import { mapPoints, referenceCell, type Mesh } from '@x/mesh';
import { INTERIOR } from '../elements/quadrature.js';

/** The cell map at the same reference points of cell after cell. */
export class CellGeometry {
  /** The positions, the Jacobians and, with `curvature`, the second derivatives, as `mapPoints` writes them. */
  readonly derivatives: readonly Float64Array[];
  private readonly facetVertices: readonly number[];

  constructor(
    private readonly mesh: Mesh,
    facet: number,
    private readonly points: Float64Array,
    curvature: boolean,
  ) {
    const { dimension, shape } = mesh;
    this.derivatives = (curvature ? [0, 1, 2] : [0, 1]).map(
      (order) => new Float64Array(points.length * dimension ** order),
    );
    this.facetVertices = facet === INTERIOR ? [] : referenceCell(shape).entities[dimension - 1][facet];
  }

  moveTo(cell: number): void {
    const { derivatives } = this;
    const hessians = derivatives.length > 2 ? derivatives[2] : undefined;
    mapPoints(this.mesh, cell, this.points, derivatives[0], derivatives[1], hessians);
    if (this.facetVertices.length > 0) this.snapToFacet(cell);
  }

  /** On a facet at y = 0, y must be 0 and not -1e-17: `sqrt(y)` and `atan2(y, x)` tell the difference. */
  private snapToFacet(cell: number): void {
    const { cells, vertices, dimension, cellCount } = this.mesh;
    const { facetVertices } = this;
    const positions = this.derivatives[0];
    const jacobians = this.derivatives[1];
    const base = cell * (cells.length / cellCount);
    for (let axis = 0; axis < dimension; axis++) {
      const level = vertices[cells[base + facetVertices[0]] * dimension + axis];
      let shared = true;
      for (let v = 1; v < facetVertices.length; v++) {
        shared &&= vertices[cells[base + facetVertices[v]] * dimension + axis] === level;
      }
      if (!shared) continue;
      let size = Math.abs(level);
      for (let a = 0; a < dimension; a++) size += Math.abs(jacobians[axis * dimension + a]);
      for (let k = axis; k < positions.length; k += dimension) {
        if (Math.abs(positions[k] - level) <= 1e-14 * size) positions[k] = level + 0;
      }
    }
  }
}

/** The place of an entry of the cell map, or of its derivatives, among those of one point. */
export const geometryOffset = (dimension: number, component: number, axes: readonly number[]): number =>
  axes.reduce((index, axis) => index * dimension + axis, component);
