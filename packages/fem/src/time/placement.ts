import { mapPoints, referenceCell, type Mesh } from '@x/mesh';
import { isAffine } from '@x/mesh/internal';
import type { LagrangeElement } from '../elements/lagrange.js';
import { nodesInParent } from '../space/interpolate.js';

const MOST_STEPS = 12;
/** Bisection puts vertices on this grid, unless it went deeper. Exact values let cells share their tables. */
const GRID = 2 ** 20;

/** Gaussian elimination with row pivots, in place. */
function solveSmall(matrix: Float64Array, vector: Float64Array): void {
  const size = vector.length;
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let i = k + 1; i < size; i++) if (Math.abs(matrix[i * size + k]) > Math.abs(matrix[best * size + k])) best = i;
    for (let j = 0; j < size; j++)
      [matrix[k * size + j], matrix[best * size + j]] = [matrix[best * size + j], matrix[k * size + j]];
    [vector[k], vector[best]] = [vector[best], vector[k]];
    for (let i = 0; i < size; i++) {
      if (i === k) continue;
      const factor = matrix[i * size + k] / matrix[k * size + k];
      for (let j = k; j < size; j++) matrix[i * size + j] -= factor * matrix[k * size + j];
      vector[i] -= factor * vector[k];
    }
  }
  for (let k = 0; k < size; k++) vector[k] /= matrix[k * size + k];
}

/** The reference coordinates in one cell of reference points of another, by Newton's method. */
function carried(points: Float64Array, fine: Mesh, inner: number, coarse: Mesh, outer: number): Float64Array {
  const { dimension } = fine;
  const targets = new Float64Array(points.length);
  mapPoints(fine, inner, points, targets, new Float64Array(points.length * dimension));
  const [position, jacobian] = [1, 2].map((order) => new Float64Array(dimension ** order));
  const found = new Float64Array(points.length).fill(1 / (dimension + 1));
  const steps = isAffine(coarse, outer) ? 1 : MOST_STEPS;
  for (let start = 0; start < points.length; start += dimension) {
    const point = found.subarray(start, start + dimension);
    for (let step = 0, size = 1; step < steps && size > 1e-13; step++) {
      mapPoints(coarse, outer, point, position, jacobian);
      for (let i = 0; i < dimension; i++) position[i] -= targets[start + i];
      solveSmall(jacobian, position);
      size = Math.hypot(...position);
      // The map of a cell in a cusp is singular at its tip.
      for (let i = 0; i < dimension && size < Infinity; i++)
        point[i] -= position[i] / (steps > 1 ? Math.max(1, size) : 1);
    }
  }
  return found;
}

/** By element, where the nodes of a cell lie in the cell of a coarser mesh that holds it. */
export function placement(
  fine: Mesh,
  inner: number,
  coarse: Mesh,
  outer: number,
): (element: LagrangeElement) => Float64Array {
  const { simplex, vertices } = referenceCell(fine.shape);
  if (simplex && !(isAffine(fine, inner) && isAffine(coarse, outer)))
    return (element) => carried(element.points, fine, inner, coarse, outer);
  const corners = carried(Float64Array.from(vertices.flat()), fine, inner, coarse, outer).map((value) => {
    const near = Math.round(value * GRID) / GRID;
    return Math.abs(near - value) < 1e-11 ? near : value;
  });
  return (element) => nodesInParent(element, corners);
}
