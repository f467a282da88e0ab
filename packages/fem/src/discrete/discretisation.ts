import type { SparseMatrix } from '@x/linalg';
import type { Mesh, Refinement } from '@x/mesh';
import { addVector, type Context } from '../assembly/integrate.js';
import { addMatrix } from '../assembly/matrix.js';
import { inOrderOfPrecedence } from '../assembly/precedence.js';
import { SolverChoice } from '../multigrid/choice.js';
import { checkStability } from '../problem/fields.js';
import type { Problem } from '../problem/problem.js';
import { weightedSum, type Quantity } from '../problem/quantity.js';
import { TIME } from '../problem/symbols.js';
import { isProjected } from '../problem/terms.js';
import { interpolate } from '../space/interpolate.js';
import { sparsityPattern } from '../space/pattern.js';
import { countUnknowns, type Space } from '../space/space.js';
import { ProjectionAssembler } from '../stabilisation/projection/assembler.js';
import { absoluteDot, largestMagnitude } from '../vectors.js';
import { impose } from './held.js';
import { createJacobian, type Jacobian, type JacobianParts, type RankOne } from './jacobian.js';
import { layoutOf, type Layout } from './layout.js';
import { checkMemory } from './memory.js';
import { interpolateData } from './nodal-values.js';
import { explainNotFinite } from './not-finite.js';
import {
  evaluateFunctionals,
  gradientOf,
  sensitivities,
  termDerivative,
  valueOf,
  type Evaluated,
} from './quantities.js';
import { diagnose } from './singularity.js';
import { addZeroMeanResidual, zeroMeanBorder, zeroMeanConditions, type ZeroMean } from './zero-mean.js';

/** How a discretisation departs from the problem's own degrees. */
export interface DiscretisationOptions {
  /** Raises the degree of every field. */
  readonly enrichment?: number;
  /**
   * Integrates as for degrees raised by so much, so that spaces with the same value see the same discrete equation.
   * Below `enrichment` it suits only states that come from the smaller space.
   */
  readonly quadratureEnrichment?: number;
}

/** The name of a goal, or a weighted sum of goals. */
export type Goal = string | Readonly<Record<string, number>>;

/** A goal and its derivative at one state. */
export interface LinearisedGoal {
  readonly value: number;
  readonly gradient: Float64Array;
  /** The size of what was summed to get the value; its rounding error is proportional to that. */
  readonly magnitude: number;
}

/** A problem on one mesh. A *state* is a vector of its unknowns, followed by a multiplier per zero mean. */
export class Discretisation {
  readonly problem: Problem;
  readonly mesh: Mesh;
  /** The number of unknowns of all fields, prescribed ones included. */
  readonly dofs: number;
  /** 1 for each entry of a state that Dirichlet data prescribe. */
  readonly constrained: Uint8Array;
  /** @internal */
  readonly prescribed: Float64Array;
  /** @internal */
  readonly space: Space;
  /** @internal */
  context: Context;
  /** @internal */
  readonly zeroMeans: readonly ZeroMean[];
  /** @internal */
  readonly options: DiscretisationOptions;
  private readonly layout: Layout;
  private solvers: SolverChoice | undefined;
  private constantJacobian: Jacobian | undefined;

  /** The mesh must have passed through `fitMesh`, or be a refinement of one that has. */
  constructor(problem: Problem, mesh: Mesh, options: DiscretisationOptions = {}) {
    const { enrichment = 0, quadratureEnrichment = enrichment } = options;
    const { fields } = problem;
    const dirichlet = inOrderOfPrecedence(mesh, problem.dirichlet);
    checkStability(fields);
    this.problem = problem;
    this.mesh = mesh;
    this.options = options;
    this.layout = layoutOf(problem, mesh, enrichment);
    this.space = this.layout.space;
    this.dofs = this.space.size;
    const degrees = new Map(fields.map(({ name, degree }) => [name, degree + quadratureEnrichment]));
    this.context = {
      mesh,
      space: this.space,
      dirichlet,
      degrees,
      numbers: problem.time ? new Map([[TIME, problem.time.start]]) : problem.numbers,
      excess: Math.max(0, enrichment - quadratureEnrichment),
      onPairs: problem.discreteTerms.some(isProjected) ? new ProjectionAssembler(mesh) : undefined,
    };
    this.zeroMeans = zeroMeanConditions(fields, this.context);
    this.constrained = new Uint8Array(this.dofs + this.zeroMeans.length);
    this.prescribed = new Float64Array(this.constrained.length);
    this.prescribe();
  }

  /** Left side minus right side for each test function, also those of prescribed unknowns. */
  residual(state: Float64Array): Float64Array {
    const context = this.equationAt(state);
    const residual = new Float64Array(state.length);
    for (const term of this.problem.discreteTerms) addVector(term, context, 'test', 1, residual);
    this.requireFinite(residual, this.problem.equation, context);
    for (const condition of this.zeroMeans) addZeroMeanResidual(condition, state, residual);
    return residual;
  }

  /** That of a linear problem is assembled and factorised only once. */
  jacobian(state: Float64Array): Jacobian {
    if (!this.problem.linear) return this.assembleJacobian(state);
    return (this.constantJacobian ??= this.assembleJacobian(state));
  }

  /** The transposed Jacobian times `adjoint`, without assembling the matrix. */
  adjointAction(state: Float64Array, adjoint: Float64Array): Float64Array {
    const { equation } = this.problem;
    const context = this.equationAt(state, adjoint);
    const action = gradientOf(equation, context, sensitivities(equation, context), state.length);
    this.requireFinite(action, equation, context);
    for (const condition of this.zeroMeans) addZeroMeanResidual(condition, adjoint, action);
    return action;
  }

  /** The state with the Dirichlet values in place. */
  withDirichletValues(state: Float64Array): Float64Array {
    return impose(this.prescribed, state.slice(), this.constrained);
  }

  /** Throws a `SolveError` if the value is not finite. */
  goal(wanted: Goal, state: Float64Array): number {
    const goal = this.goalQuantity(wanted);
    return valueOf(goal, this.evaluate(goal, state), this.problem.scope);
  }

  /** Its gradient is the right side of the adjoint problem. */
  linearisedGoal(wanted: Goal, state: Float64Array): LinearisedGoal {
    const goal = this.goalQuantity(wanted);
    const context = this.evaluate(goal, state);
    const value = valueOf(goal, context, this.problem.scope);
    const weights = sensitivities(goal, context);
    const gradient = gradientOf(goal, context, weights, state.length);
    this.requireFinite(gradient, goal, context);
    let magnitude = Math.abs(value) + absoluteDot(gradient, state);
    for (const [node, weight] of weights) magnitude += Math.abs(weight) * (context.magnitudes.get(node) ?? 0);
    return { value, gradient, magnitude };
  }

  /** Carries over a state of the same problem at other degrees, or on the mesh that `refinement` started from. */
  interpolate(from: Discretisation, state: Float64Array, refinement?: Refinement): Float64Array {
    return interpolate(from.space, state, this.space, refinement);
  }

  /** @internal */
  goalQuantity(wanted: Goal): Quantity {
    if (typeof wanted !== 'string') {
      return weightedSum(Object.entries(wanted).map(([name, weight]) => [this.goalQuantity(name), weight]));
    }
    const goal = this.problem.goals.get(wanted);
    if (!goal) throw new RangeError(`The problem has no goal "${wanted}"`);
    return goal;
  }

  /** @internal */
  evaluate({ functionals }: Pick<Quantity, 'functionals'>, solution: Float64Array, test?: Float64Array): Evaluated {
    return evaluateFunctionals(functionals, { ...this.context, solution, test });
  }

  /** @internal Evaluates the functionals that stand inside the equation, but not the equation itself. */
  equationAt(state: Float64Array, test?: Float64Array): Evaluated {
    return this.evaluate({ functionals: this.problem.equation.functionals.slice(0, -1) }, state, test);
  }

  /** @internal From here on the data are those of that time, and dt(u) is `rate`. */
  moveTo(time: number, rate: Float64Array): void {
    this.context = { ...this.context, rate, numbers: new Map([[TIME, time]]) };
  }

  /** @internal */
  prescribe(): void {
    for (const condition of this.context.dirichlet) {
      interpolateData(condition, this.context, this.problem.scope, (dof, value) => {
        this.constrained[dof] = 1;
        this.prescribed[dof] = value;
      });
    }
  }

  /** @internal Zero, but for a 1 on the diagonal of each multiplier. */
  emptyMatrix(): SparseMatrix {
    const { zeroMeans } = this;
    if (!this.layout.pattern) checkMemory(this.problem, this.mesh, this.options.enrichment ?? 0);
    const { size, rowStart, columns } = (this.layout.pattern ??= sparsityPattern(
      this.space,
      zeroMeans.length,
      this.context.onPairs?.pairs,
    ));
    // Writing fresh memory before adding to it halves its page faults.
    const values = new Float64Array(columns.length).fill(0);
    return { size, rowStart, columns, values: values.fill(1, values.length - zeroMeans.length) };
  }

  /** @internal The dense parts of the Jacobian. */
  rankOnesAt(context: Evaluated): RankOne[] {
    const { problem, constrained } = this;
    const nonlocal = problem.nonlocal.map((quantity): RankOne => {
      const column = new Float64Array(constrained.length);
      for (const term of problem.discreteTerms)
        addVector(termDerivative(term, quantity.expression), context, 'test', 1, column);
      return { column, row: gradientOf(quantity, context, sensitivities(quantity, context), column.length) };
    });
    return [...nonlocal, ...this.zeroMeans.flatMap(zeroMeanBorder)];
  }

  /** @internal */
  jacobianOf(matrix: SparseMatrix, rankOnes: readonly RankOne[]): Jacobian {
    const { problem, zeroMeans, constrained } = this;
    const pins = zeroMeans.map(({ pin }) => pin);
    const parts: JacobianParts = {
      matrix,
      rankOnes,
      constrained,
      pins,
      symmetric: problem.symmetric,
      memory: problem.memory,
    };
    this.solvers ??= new SolverChoice(problem, this.space);
    return createJacobian(parts, diagnose(problem, this.space, parts), this.solvers.solverFor);
  }

  private assembleJacobian(state: Float64Array): Jacobian {
    const context = this.equationAt(state);
    const matrix = this.emptyMatrix();
    for (const term of this.problem.discreteTerms) addMatrix(term, context, matrix);
    this.requireFinite(matrix.values, this.problem.equation, context);
    return this.jacobianOf(matrix, this.rankOnesAt(context));
  }

  /** @internal */
  requireFinite(values: Float64Array, quantity: Quantity, context: Context): void {
    if (!Number.isFinite(largestMagnitude(values))) throw explainNotFinite(quantity, context, this.problem.scope);
  }
}

/** The number of unknowns that the problem has on a mesh, found without discretising it. */
export function countDofs(problem: Problem, mesh: Mesh): number {
  return countUnknowns(mesh, problem.fields);
}
