import type { Mesh } from '@x/mesh';
import type { Surrogate } from '@x/sparse-grid';
import { adaptBySplit, type SplitOptions } from '../chaos/adapt-by-split.js';
import { adaptByProducts, type ProductOptions } from '../products/adapt-by-products.js';
import type { RandomProblem } from '../random-problem.js';

export type Steering = { readonly products: ProductOptions } | { readonly split: SplitOptions };

/** A cycle of either paper's method. */
export interface Proposal {
  readonly mesh: Mesh;
  /** Of all samples together. */
  readonly dofs: number;
  /** On this mesh. */
  readonly solves: number;
  readonly discrete: number;
  readonly value: number;
  readonly spacePart: number;
  /** The root mean square of an error that may lie where no judge does. */
  readonly hidden: number;
  /** The root mean square of the error that the method knows of, or Infinity if it cannot tell. */
  readonly seen: number;
  /** Of the chaos, in any one parameter. */
  readonly degree: number;
  surrogate(): Surrogate;
}

export function* proposalsOf(problem: RandomProblem, steering: Steering): Generator<Proposal, void> {
  if ('products' in steering) {
    for (const cycle of adaptByProducts(problem, steering.products))
      yield { ...cycle, solves: cycle.points, spacePart: 0, hidden: 0, seen: Infinity, degree: 0 };
    return;
  }
  // Halving drives the error into ever smaller boxes.
  for (const cycle of adaptBySplit(problem, steering.split))
    yield {
      ...cycle,
      hidden: cycle.boxes > 1 ? cycle.norms.stochastic : 0,
      seen: cycle.norms.total,
      degree: Math.max(...cycle.degrees),
      surrogate: () => cycle.surrogate.select([2]),
    };
}
