import { countDofs } from '@x/fem/internal';
import type { Mesh } from '@x/mesh';
import { IndexSet, type Surrogate } from '@x/sparse-grid';
import { goalOf, type RandomProblem } from '../random-problem.js';
import { correctedSurrogate, correction, goalOfInterpolant } from './correction.js';
import { estimate, Grids } from './estimates.js';
import { mark } from './marking.js';
import { TwoLevels } from './two-level.js';

/** The choices of `adaptByProducts`. */
export interface ProductOptions {
  /** By default the first. */
  readonly goal?: string;
  readonly rule?: 'clenshaw-curtis' | 'leja';
  /** Of the indicators, for Dörfler's marking. Default 0.3. */
  readonly share?: number;
}

/** What `adaptByProducts` found on one mesh and one sparse grid. */
export interface ProductCycle {
  readonly mesh: Mesh;
  readonly indices: IndexSet;
  readonly points: number;
  /** Of all points together. */
  readonly dofs: number;
  /** The expectation of the goal of the interpolant, and that with the correction. */
  readonly discrete: number;
  readonly value: number;
  /** Of the gradients' errors. */
  readonly spatial: { readonly primal: number; readonly dual: number };
  readonly parametric: { readonly primal: number; readonly dual: number };
  /** Bounds the error of `value` up to an unknown constant, so it is no error bar. */
  readonly product: number;
  /** Of the goal with its correction, from the grid that has the reduced margin. */
  surrogate(): Surrogate;
}

/**
 * Algorithm 2 of Bespalov, Praetorius, Round and Savinov, for a linear problem with elements of degree 1 on triangles. It
 * goes on for as long as the caller takes cycles.
 */
export function* adaptByProducts(problem: RandomProblem, options: ProductOptions = {}): Generator<ProductCycle, never> {
  const { rule = 'clenshaw-curtis', share = 0.3 } = options;
  const { centre, inputs, family } = problem;
  if (
    !centre.linear ||
    problem.mesh.shape !== 'triangle' ||
    centre.fields.some(({ degree, zeroMean }) => degree !== 1 || zeroMean)
  )
    throw new RangeError(
      'Product estimates need a linear problem on triangles, whose fields have degree 1 and no zero mean',
    );
  if (!(share > 0 && share <= 1)) throw new RangeError(`A share of ${share} cannot be marked`);
  const goal = goalOf(problem, options.goal);
  const isGoalLinear = family.linearGoals.includes(goal);
  let levels = new TwoLevels(problem, goal, problem.mesh);
  let grids = new Grids(problem, IndexSet.below([inputs.map(() => 0)]), rule);
  for (;;) {
    const { mesh } = levels;
    const estimates = estimate(levels, grids);
    const { spatial, parametric } = estimates;
    const [primal, dual] = [spatial.primal + parametric.primal, spatial.dual + parametric.dual];
    const discrete = goalOfInterpolant(levels, grids);
    const points = grids.basis.design.points.length;
    yield {
      mesh,
      indices: grids.indices,
      points,
      dofs: points * countDofs(centre, mesh),
      discrete,
      value: discrete + correction(levels, grids, family.isAffine),
      spatial,
      parametric,
      // Equations 30 and 44.
      product: primal * (isGoalLinear ? dual : primal + dual),
      surrogate: correctedSurrogate.bind(undefined, levels, grids),
    };
    const marks = mark(estimates, isGoalLinear, share);
    if ('vertices' in marks) levels = new TwoLevels(problem, goal, levels.refinedAt(marks.vertices));
    else grids = new Grids(problem, grids.indices.with(grids.margin.filter((_, k) => marks.indices.has(k))), rule);
  }
}
