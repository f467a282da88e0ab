import type { Scalar } from '@x/expr';
import { ZERO } from '@x/expr/internal';
import { addVector, type Context } from '../assembly/integrate.js';
import { memo } from '../memo.js';
import type { Problem } from '../problem/problem.js';
import type { Quantity } from '../problem/quantity.js';
import { jetsOf } from '../problem/symbols.js';
import { alongDirection, alongParameter, rateSymbol, varied, type Variation } from '../problem/variation.js';
import { dot } from '../vectors.js';
import { quadratureErrors } from './data-errors.js';
import type { Discretisation } from './discretisation.js';
import { interpolateData } from './nodal-values.js';
import { addGradient, evaluateFunctionals, sensitivities, valueOf, type Evaluated } from './quantities.js';
import { addZeroMeanResidual } from './zero-mean.js';

/** A change of the state and of the family's parameters. */
export interface Direction {
  readonly state: Float64Array;
  readonly parameters: readonly number[];
}

/** The Lagrangian of a weighted sum of goals: that sum, less the equation tested with its adjoint. */
export interface Lagrangian {
  readonly weights: Readonly<Record<string, number>>;
  readonly adjoint: Float64Array;
}

const variations = new WeakMap<Problem['fields'], { direction: Variation; parameters: Variation[] }>();

const dependsOnState = ({ functionals }: Quantity): boolean =>
  functionals.some(({ terms }) => terms.some(({ integrand }) => jetsOf(integrand, 'field').length > 0));

/** Derivatives with respect to the parameters, for a member of a family at one state. */
export class Sensitivity {
  private readonly symbols: readonly Scalar[];
  private readonly by: { readonly direction: Variation; readonly parameters: readonly Variation[] };

  constructor(
    private readonly discretisation: Discretisation,
    private readonly state: Float64Array,
  ) {
    const { numbers = new Map(), fields } = discretisation.problem;
    this.symbols = [...numbers.keys()];
    this.by = memo(variations, fields, () => ({
      direction: alongDirection(this.symbols),
      parameters: this.symbols.map(alongParameter),
    }));
  }

  /** Of a goal by each parameter, with the state held fixed. */
  goalSlopes(goal: string): number[] {
    return this.slopes(this.discretisation.goalQuantity(goal), this.contextOf());
  }

  /** The derivative of the Dirichlet values; zero at free unknowns. */
  prescribedAlong(parameters: readonly number[]): Float64Array {
    return this.interpolated((value) => varied(value, this.by.direction), this.contextOf({ parameters }));
  }

  /** The derivative of the residual. */
  residualAlong(direction: Direction): Float64Array {
    const { problem, zeroMeans } = this.discretisation;
    const equation = varied(problem.equation, this.by.direction);
    const context = this.inside(equation, this.contextOf(direction));
    const residual = new Float64Array(this.state.length);
    for (const term of equation.functionals.at(-1)?.terms ?? []) addVector(term, context, 'test', 1, residual);
    for (const condition of zeroMeans) addZeroMeanResidual(condition, direction.state, residual);
    return residual;
  }

  /** The Lagrangian's second derivative, along the direction and along each basis function. */
  secondByState(lagrangian: Lagrangian, direction: Direction): Float64Array {
    const gradient = new Float64Array(this.state.length);
    this.forEachPart(lagrangian, direction, (part, factor, _, evaluate) => {
      if (!dependsOnState(part)) return;
      const evaluated = evaluate();
      addGradient(part, evaluated, sensitivities(part, evaluated), factor, gradient);
    });
    return gradient;
  }

  /** The same along each parameter. At prescribed unknowns, `adjointResidual` weighs the curvature of the Dirichlet values. */
  secondByParameters(lagrangian: Lagrangian, direction: Direction, adjointResidual: Float64Array): number[] {
    const context = this.contextOf(direction);
    const seconds = this.by.parameters.map((by) =>
      dot(
        adjointResidual,
        this.interpolated((value) => varied(varied(value, this.by.direction), by), context),
      ),
    );
    this.forEachPart(lagrangian, direction, (part, factor, own) =>
      this.slopes(part, own).forEach((slope, j) => (seconds[j] += factor * slope)),
    );
    return seconds;
  }

  /** Per cell, the size of the error that quadrature leaves in the Lagrangian's derivative. */
  quadratureErrors(lagrangian: Lagrangian, direction: Direction): Float64Array {
    const errors = new Float64Array(this.discretisation.mesh.cellCount);
    this.forEachPart(lagrangian, direction, (part, factor, _, evaluate) => {
      if (part.functionals.every(({ terms }) => terms.every(({ domain }) => 'point' in domain))) return;
      quadratureErrors(part, evaluate()).forEach((error, cell) => (errors[cell] += Math.abs(factor) * error));
    });
    return errors;
  }

  private contextOf({ state: direction, parameters = [] }: Partial<Direction> = {}, test?: Float64Array): Context {
    const { context } = this.discretisation;
    const rates = parameters.map((rate, j) => [rateSymbol(this.symbols[j]), rate] as const);
    return {
      ...context,
      solution: this.state,
      direction,
      test,
      numbers: new Map([...(context.numbers ?? []), ...rates]),
    };
  }

  /** Evaluates what stands inside a derivative of the equation, whose own terms come last. */
  private inside({ functionals }: Quantity, context: Context): Evaluated {
    return evaluateFunctionals(functionals.slice(0, -1), context);
  }

  private forEachPart(
    { weights, adjoint }: Lagrangian,
    direction: Direction,
    visit: (part: Quantity, factor: number, context: Context, evaluated: () => Evaluated) => void,
  ): void {
    const { discretisation, by } = this;
    const context = this.contextOf(direction, adjoint);
    const equation = varied(discretisation.problem.equation, by.direction);
    visit(equation, -1, context, () => this.inside(equation, context));
    for (const [name, weight] of Object.entries(weights)) {
      const goal = varied(discretisation.goalQuantity(name), by.direction);
      if (weight !== 0) visit(goal, weight, context, () => evaluateFunctionals(goal.functionals, context));
    }
  }

  private slopes(quantity: Quantity, context: Context): number[] {
    return this.by.parameters.map((by) => {
      const slope = varied(quantity, by);
      if (slope.expression === ZERO) return 0;
      return valueOf(slope, evaluateFunctionals(slope.functionals, context), this.discretisation.problem.scope);
    });
  }

  private interpolated(derive: (value: Quantity) => Quantity, context: Context): Float64Array {
    const values = new Float64Array(this.state.length);
    const conditions = context.dirichlet.map((condition) => ({ ...condition, value: derive(condition.value) }));
    if (conditions.every(({ value }) => value.expression === ZERO)) return values;
    for (const condition of conditions)
      interpolateData(condition, context, this.discretisation.problem.scope, (dof, value) => (values[dof] = value));
    return values;
  }
}
