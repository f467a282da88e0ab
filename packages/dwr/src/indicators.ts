import type { Mesh } from '@x/mesh';
import type { VertexSizes } from './cell-sizes.js';
import type { Estimate } from './estimator.js';
import { unseenShare, type Regularity } from './regularity.js';
import { total } from './vectors.js';

/** Where the error in one goal comes from. No entry is negative. */
export interface Indicators {
  /** The residual's share at each vertex, raised by what the enriched space misses there. */
  readonly perVertex: Float64Array;
  /** The same shared among the cells, plus their data errors. */
  readonly perCell: Float64Array;
  /** The sums of the residual's shares, of what the enriched space misses at singularities, and of the data errors. */
  readonly residual: number;
  readonly unseen: number;
  readonly data: number;
}

export function indicatorsOf(
  mesh: Mesh,
  { valence }: VertexSizes,
  estimate: Estimate,
  { rates }: Regularity,
  degree: number,
): Indicators {
  const sizes = estimate.perVertex.map(Math.abs);
  const missed = sizes.map((size, vertex) => size * unseenShare(rates[vertex], degree));
  const perVertex = sizes.map((size, vertex) => size + missed[vertex]);
  // The remainder has no place. Spread evenly, it calls for uniform refinement where linearising explains nothing.
  const remainder = Math.max(0, Math.abs(estimate.parts.linearisation) - estimate.noise);
  const corners = mesh.cells.length / mesh.cellCount;
  const perCell = estimate.dataErrors.map((dataError, cell) => {
    let indicator = dataError + remainder / mesh.cellCount;
    for (let k = cell * corners; k < (cell + 1) * corners; k++)
      indicator += perVertex[mesh.cells[k]] / valence[mesh.cells[k]];
    return indicator;
  });
  return {
    perVertex,
    perCell,
    residual: total(sizes) + remainder,
    unseen: total(missed),
    data: total(estimate.dataErrors),
  };
}
