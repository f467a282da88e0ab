import { SolveError } from '@x/fem';
import { total } from '@x/fem/internal';
import type { Mesh } from '@x/mesh';
import { spreadOverCells, type VertexSizes } from '../cell-sizes.js';
import type { Estimate } from './estimator.js';

/** Where the error that is left in one goal's `value` comes from. No entry is negative. */
export interface Indicators {
  /** The share of the discretisation at each vertex. */
  readonly perVertex: Float64Array;
  /** Per cell, the share of the data and of what has no place. */
  readonly unseen: Float64Array;
  /** Both together. */
  readonly perCell: Float64Array;
}

/** Above these, the share of the error that is kept cannot be told from 1: by residuals, and by a rate. */
const MOST_KEPT = { measured: 0.9, assumed: 0.98 };
const LARGEST_SHARE = 10;

export function indicatorsOf(mesh: Mesh, vertexSizes: VertexSizes, estimate: Estimate, kept: Float64Array): Indicators {
  // The estimator's share at a vertex can cancel by chance; the product of norms cannot.
  const sizes = estimate.saturation.base.map((size, vertex) => Math.max(size, Math.abs(estimate.perVertex[vertex])));
  const mostKept = MOST_KEPT[estimate.saturation.kept ? 'measured' : 'assumed'];
  const { base, floor } = estimate.saturation;
  const perVertex = sizes.map((size, vertex) => {
    // A share far above 1 comes from a product that is zero by symmetry, and says nothing of any other size.
    const next = Math.max(base[vertex] * kept[vertex], size * Math.min(kept[vertex], LARGEST_SHARE));
    // If each further degree keeps the share q, what is left after the first is q + q² + … of its gain.
    return Math.max(next / (1 - Math.min(kept[vertex], mostKept)), floor?.[vertex] ?? 0);
  });
  // A change that linearising does not explain has no place. Spread evenly, it calls for uniform refinement.
  const unexplained = Math.max(0, Math.abs(estimate.split.remainder) - total(sizes) - estimate.noise);
  const unseen = estimate.dataErrors.map((dataError) => dataError + unexplained / mesh.cellCount);
  const perCell = spreadOverCells(mesh, vertexSizes, perVertex).map((share, cell) => share + unseen[cell]);
  return { perVertex, unseen, perCell };
}

export const cannotEstimate = (goal: string): SolveError =>
  new SolveError(
    'not-finite',
    `The error of "${goal}" cannot be estimated: it is not a finite number`,
    'Look for data that are infinite or undefined on the boundary or at a vertex.',
  );
