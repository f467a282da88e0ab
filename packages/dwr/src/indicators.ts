import type { Mesh } from '@x/mesh';
import type { VertexSizes } from './cell-sizes.js';
import type { Estimate } from './estimator.js';
import { total } from './vectors.js';

/** Where the error that is left in one goal's `value` comes from. No entry is negative. */
export interface Indicators {
  /** The share of the discretisation at each vertex. */
  readonly perVertex: Float64Array;
  /** The same shared among the cells, plus their data errors. */
  readonly perCell: Float64Array;
}

/** Above this, the share of the error that one more degree keeps cannot be told from 1. */
const MOST_KEPT = 0.9;

export function indicatorsOf(mesh: Mesh, { valence }: VertexSizes, estimate: Estimate): Indicators {
  const { base, kept } = estimate.saturation;
  // The estimator's share at a vertex can cancel by chance; the product of norms cannot.
  const sizes = base.map((size, vertex) => Math.max(size, Math.abs(estimate.perVertex[vertex])));
  // If each further degree keeps the share q, what is left after the first is q + q² + … of its gain.
  const perVertex = sizes.map((size, vertex) => (size * kept[vertex]) / (1 - Math.min(kept[vertex], MOST_KEPT)));
  // A change that linearising does not explain has no place. Spread evenly, it calls for uniform refinement.
  const unexplained = Math.max(0, Math.abs(estimate.parts.linearisation) - total(sizes) - estimate.noise);
  const corners = mesh.cells.length / mesh.cellCount;
  const perCell = estimate.dataErrors.map((dataError, cell) => {
    let indicator = dataError + unexplained / mesh.cellCount;
    for (let k = cell * corners; k < (cell + 1) * corners; k++)
      indicator += perVertex[mesh.cells[k]] / valence[mesh.cells[k]];
    return indicator;
  });
  return { perVertex, perCell };
}
