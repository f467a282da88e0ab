import type { Jacobian } from '@x/fem';
import { combination, dot } from '@x/fem/internal';
import { IndexSet, sparseGrid, type Rule } from '@x/sparse-grid';
import { LagrangeBasis } from '../lagrange-basis.js';
import type { RandomProblem } from '../random-problem.js';
import { forBoth, type Pair, type TwoLevels } from './two-level.js';

/** A sparse grid, and the one that has its reduced margin too. */
export class Grids {
  readonly basis: LagrangeBasis;
  readonly enriched: LagrangeBasis;
  readonly margin: number[][];
  /** For each index of the margin, the places in the enriched grid of the points that it adds. */
  readonly added: number[][];
  private widest: LagrangeBasis | undefined;

  constructor(
    private readonly problem: RandomProblem,
    readonly indices: IndexSet,
    private readonly rule: Rule,
  ) {
    this.margin = indices.reducedMargin();
    this.basis = this.basisOf(indices);
    this.enriched = this.basisOf(indices.with(this.margin));
    const own = new Set(this.basis.design.points.map(String));
    const places = new Map(this.enriched.design.points.map((point, k) => [String(point), k]));
    this.added = this.margin.map((index) =>
      sparseGrid(problem.inputs, IndexSet.below([index]), { rule }).points.flatMap((point) =>
        own.has(String(point)) ? [] : (places.get(String(point)) as number),
      ),
    );
  }

  /** With the whole margin. It holds the product of any one parameter with a member of `basis`. */
  get wide(): LagrangeBasis {
    return (this.widest ??= this.basisOf(this.indices.with(this.indices.margin())));
  }

  private basisOf(indices: IndexSet): LagrangeBasis {
    return new LagrangeBasis(sparseGrid(this.problem.inputs, indices, { rule: this.rule }));
  }
}

export interface Estimates {
  /** μ and η, then τ and σ (Bespalov et al., 12, 13 and 22). */
  readonly spatial: Pair<number>;
  readonly parametric: Pair<number>;
  /** For each point, by new vertex, times the norm of the point's polynomial. */
  readonly atVertices: Pair<Float64Array[]>;
  /** For each index of the reduced margin (16). */
  readonly atIndices: Pair<number[]>;
}

const meanNorm = (basis: LagrangeBasis, product: Jacobian, vectors: readonly Float64Array[]): number =>
  Math.sqrt(
    Math.max(
      0,
      basis.meanProduct(
        vectors,
        vectors.map((vector) => product.apply(vector)),
      ),
    ),
  );

export function estimate(levels: TwoLevels, { basis, enriched, added }: Grids): Estimates {
  const { points } = basis.design;
  const enhancements = points.map((point) => levels.enhancement(point));
  const surpluses = forBoth((side) => {
    const known = points.map((point) => levels.sample(point)[side]);
    return enriched.design.points.map((point) =>
      combination([levels.sample(point)[side], basis.evaluate(known, point)], [1, -1]),
    );
  });
  const size = (vector: Float64Array): number =>
    Math.sqrt(Math.max(0, dot(vector, levels.coarseProduct.apply(vector))));
  return {
    spatial: forBoth((side) =>
      meanNorm(
        basis,
        levels.fineProduct,
        enhancements.map(({ changes }) => changes[side]),
      ),
    ),
    parametric: forBoth((side) => meanNorm(enriched, levels.coarseProduct, surpluses[side])),
    atVertices: forBoth((side) =>
      enhancements.map(({ indicators }, j) => {
        const norm = basis.norm(j);
        return indicators[side].map((indicator) => indicator * norm);
      }),
    ),
    atIndices: forBoth((side) =>
      added.map((places) => places.reduce((sum, k) => sum + size(surpluses[side][k]) * enriched.norm(k), 0)),
    ),
  };
}
