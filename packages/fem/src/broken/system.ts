import type { Scalar } from '@x/expr';
import { ONE } from '@x/expr/internal';
import type { Mesh } from '@x/mesh';
import type { LinearisedGoal } from '../discrete/discretisation.js';
import type { RankOne } from '../discrete/jacobian.js';
import { notFiniteError } from '../discrete/not-finite.js';
import {
  evaluateFormula,
  evaluateWith,
  sensitivitiesWith,
  termDerivative,
  type Evaluated,
} from '../discrete/quantities.js';
import { addZeroMeanResidual, pinOf, zeroMeanBorder, type ZeroMean } from '../discrete/zero-mean.js';
import type { Quantity } from '../problem/quantity.js';
import { jet } from '../problem/symbols.js';
import { dot, largestMagnitude } from '../vectors.js';
import { addBrokenMatrix, addBrokenVector, integrateBroken } from './assemble.js';
import { BlockMatrix } from './block-matrix.js';
import { updateBounds } from './bounds.js';
import { quadratureDefects } from './defects.js';
import { ownTerms, type BrokenProblem } from './forms.js';
import type { BrokenContext } from './inputs.js';
import { explainBroken } from './not-finite.js';
import { Operator } from './operator.js';
import { Sites } from './sites.js';
import { BrokenSpace } from './space.js';

type Bound = Evaluated<BrokenContext>;

/** A problem on one mesh with discontinuous elements. A *state* holds its unknowns, and then a multiplier per zero mean. */
export class BrokenSystem {
  readonly space: BrokenSpace;
  /** Of a state. */
  readonly length: number;
  /** @internal */
  readonly context: BrokenContext;
  /** @internal */
  readonly zeroMeans: readonly ZeroMean[];

  /**
   * Each cell has its degree plus `enrichment`. The penalty is that for one degree more in any case, and so is the
   * quadrature up to there: the systems of one mesh are parts of one another.
   */
  constructor(
    readonly broken: BrokenProblem,
    readonly mesh: Mesh,
    readonly degrees: Uint8Array,
    enrichment = 0,
    sibling?: BrokenSystem,
  ) {
    const { problem, components } = broken;
    const raised = (by: number): Uint8Array => degrees.map((degree) => degree + by);
    this.space = new BrokenSpace(mesh, components, raised(enrichment));
    const sites = sibling?.context.sites ?? new Sites(mesh, problem.dirichlet, components.length);
    const bounds =
      sibling?.context.bounds ?? broken.varyingDiffusions.map((term) => new Float64Array(term ? mesh.cellCount : 0));
    this.context = {
      space: this.space,
      sites,
      bounds,
      penaltyDegrees: raised(1),
      ruleDegrees: raised(Math.max(1, enrichment)),
    };
    const floating = components.filter(({ field }) =>
      problem.fields.some(({ name, zeroMean }) => name === field && zeroMean),
    );
    this.length = this.space.size + floating.length;
    this.zeroMeans = floating.map(({ field, index }, k) => {
      const [weights, domain] = [new Float64Array(this.length), { place: undefined }];
      const area = integrateBroken({ domain, integrand: ONE }, this.context).value;
      addBrokenVector({ domain, integrand: jet('test', field, index) }, this.context, 'test', 1 / area, weights);
      return { field, component: index, multiplier: this.space.size + k, weights, pin: pinOf(weights) };
    });
  }

  enriched(enrichment: number): BrokenSystem {
    return new BrokenSystem(this.broken, this.mesh, this.degrees, enrichment, this);
  }

  /** Cuts off or pads a vector of a system on the same mesh. */
  take(from: BrokenSystem, vector: Float64Array): Float64Array {
    return this.space.take(from.space, vector);
  }

  /** @internal Fits the penalty of this mesh to a state, and tells whether the discrete problem has changed by that. */
  fitPenalty(state: Float64Array, mayFall: boolean): boolean {
    const { varyingDiffusions, stated } = this.broken;
    if (!varyingDiffusions.some(Boolean)) return false;
    const context = this.inside(stated.equation, state);
    return varyingDiffusions
      .map((term, c) => term && updateBounds(term, context.bounds[c], context, mayFall))
      .includes(true);
  }

  residual(state: Float64Array): Float64Array {
    const { equation } = this.broken.stated;
    const context = this.inside(equation, state);
    const residual = new Float64Array(this.length);
    for (const term of ownTerms(equation)) addBrokenVector(term, context, 'test', 1, residual);
    this.requireFinite(residual, equation, context);
    for (const condition of this.zeroMeans) addZeroMeanResidual(condition, state, residual);
    return residual;
  }

  /** The matrix of the problem's linearisation. */
  operator(state: Float64Array): Operator {
    const { linearised, nonlocal } = this.broken;
    const terms = ownTerms(linearised.equation);
    const context = this.inside(linearised.equation, state);
    const matrix = new BlockMatrix(this.space, this.zeroMeans.length);
    for (const term of terms) addBrokenMatrix(term, context, matrix);
    this.requireFinite(matrix.sparse.values, linearised.equation, context);
    const rankOnes = nonlocal.map((quantity): RankOne => {
      const column = new Float64Array(this.length);
      for (const term of terms) addBrokenVector(termDerivative(term, quantity.expression), context, 'test', 1, column);
      return { column, row: this.gradientOf(quantity, context) };
    });
    return new Operator(this, matrix, [...rankOnes, ...this.zeroMeans.flatMap(zeroMeanBorder)]);
  }

  /** The transpose of that matrix times `adjoint`, without assembling it. */
  adjointAction(state: Float64Array, adjoint: Float64Array): Float64Array {
    const { linearised, linearisation } = this.broken;
    const { equation } = linearised;
    // Only Newton's linearisation lets the integrals inside the equation vary.
    const weights = linearisation === 'newton' ? undefined : new Map([[equation.expression, 1]]);
    const action = this.gradientOf(equation, this.inside(equation, state, adjoint), weights);
    for (const condition of this.zeroMeans) addZeroMeanResidual(condition, adjoint, action);
    return action;
  }

  /** With the terms on faces that make it adjoint consistent. */
  goal(name: string, state: Float64Array): number {
    const goal = this.broken.stated.goals.get(name) as Quantity;
    return this.valueOf(goal, this.evaluate(goal, state));
  }

  /** Its gradient is that of the problem's linearisation. */
  linearisedGoal(name: string, state: Float64Array): LinearisedGoal {
    const { stated, linearised } = this.broken;
    const goal = linearised.goals.get(name) as Quantity;
    const context = this.evaluate(goal, state);
    const value = stated === linearised ? this.valueOf(goal, context) : this.goal(name, state);
    const weights = sensitivitiesWith(integrateBroken, goal, context);
    const gradient = this.gradientOf(goal, context, weights);
    let magnitude = Math.abs(value) + dot(gradient.map(Math.abs), state.map(Math.abs));
    for (const [node, weight] of weights) magnitude += Math.abs(weight) * (context.magnitudes.get(node) ?? 0);
    return { value, gradient, magnitude };
  }

  /** Per cell, the size of the error that quadrature leaves in a goal. */
  dataErrors(name: string, state: Float64Array, adjoint: Float64Array): Float64Array {
    const { equation, goals } = this.broken.stated;
    const goal = goals.get(name) as Quantity;
    return quadratureDefects([
      { quantity: equation, context: this.inside(equation, state, adjoint), factor: -1 },
      { quantity: goal, context: this.evaluate(goal, state), factor: 1 },
    ]);
  }

  private evaluate({ functionals }: Pick<Quantity, 'functionals'>, solution: Float64Array, test?: Float64Array): Bound {
    return evaluateWith<BrokenContext>(integrateBroken, functionals, { ...this.context, solution, test });
  }

  private inside({ functionals }: Quantity, state: Float64Array, test?: Float64Array): Bound {
    return this.evaluate({ functionals: functionals.slice(0, -1) }, state, test);
  }

  private valueOf(quantity: Quantity, context: Bound): number {
    const valueAt = (node: Scalar): number => evaluateFormula(node, context.numbers);
    const value = valueAt(quantity.expression);
    if (Number.isFinite(value)) return value;
    this.requireFinite(Float64Array.from(context.numbers.values()), quantity, context);
    throw notFiniteError(quantity.label, quantity.expression, valueAt, this.broken.problem.scope);
  }

  private gradientOf(
    quantity: Quantity,
    context: Bound,
    weights = sensitivitiesWith(integrateBroken, quantity, context),
  ): Float64Array {
    const gradient = new Float64Array(this.length);
    for (const { node, terms } of quantity.functionals)
      for (const term of terms) addBrokenVector(term, context, 'field', weights.get(node) ?? 0, gradient);
    this.requireFinite(gradient, quantity, context);
    return gradient;
  }

  private requireFinite(values: Float64Array, quantity: Quantity, context: Bound): void {
    if (!Number.isFinite(largestMagnitude(values)))
      throw explainBroken(quantity, { ...context, test: new Float64Array(this.length) }, this.broken.problem.scope);
  }
}
