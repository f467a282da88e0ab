import type { Mesh } from '@x/mesh';
import { addVector } from '../assembly/integrate.js';
import { checkCompatibility } from '../discrete/compatibility.js';
import { dataErrors, quadratureErrors } from '../discrete/data-errors.js';
import { Discretisation, type DiscretisationOptions } from '../discrete/discretisation.js';
import { impose } from '../discrete/held.js';
import { interpolateData } from '../discrete/nodal-values.js';
import type { Evaluated } from '../discrete/quantities.js';
import { memo } from '../memo.js';
import { evolutionOf, type Problem } from '../problem/problem.js';
import { dependsOnTime } from '../problem/symbols.js';
import type { Term } from '../problem/terms.js';
import { componentNumbers } from '../space/space.js';
import { addScaled, largestMagnitude } from '../vectors.js';
import { Loads } from './loads.js';
import { Operators, type Linearisation } from './operators.js';
import { Projection } from './projection.js';
import { Readings, type Reading } from './readings.js';
import { kindOf, type TermKind } from './term-kinds.js';

/** A state with its derivative in time. */
export interface Instant {
  readonly time: number;
  readonly state: Float64Array;
  readonly rate: Float64Array;
}

interface Structure extends Record<TermKind, readonly Term[]> {
  readonly dirichletVaries: boolean;
}

const structures = new WeakMap<Problem, Structure>();

function structureOf(problem: Problem): Structure {
  return memo(structures, problem, () => {
    const of = (kind: TermKind): Term[] => problem.discreteTerms.filter(({ integrand }) => kindOf(integrand) === kind);
    const dirichletVaries = problem.dirichlet.some(({ value }) => dependsOnTime(value.expression));
    return { fixed: of('fixed'), load: of('load'), varying: of('varying'), dirichletVaries };
  });
}

/** A problem in time on one mesh: the system F(t, u, u′) = 0. States are those of its `discretisation`. */
export class Semidiscretisation {
  readonly discretisation: Discretisation;
  readonly size: number;
  /** Whether every instant has the same linearisation. */
  readonly isFixed: boolean;
  /** By entry of a state, the number of its field; multipliers have the next. */
  readonly fieldNumbers: Uint8Array;
  private readonly structure: Structure;
  private readonly loads: Loads;
  private readonly readings: Readings;
  private readonly scratch: Float64Array;
  private built: { operators?: Operators; projection?: Projection } = {};

  constructor(problem: Problem, mesh: Mesh, options: DiscretisationOptions = {}) {
    const discretisation = (this.discretisation = new Discretisation(problem, mesh, options));
    const { space, constrained } = discretisation;
    this.size = constrained.length;
    this.structure = structureOf(problem);
    this.isFixed = this.structure.varying.length === 0;
    this.loads = new Loads(this.structure.load);
    this.readings = new Readings(discretisation);
    this.scratch = new Float64Array(this.size);
    const ofComponent = space.components.map(({ field }) => problem.fields.findIndex(({ name }) => name === field));
    this.fieldNumbers = new Uint8Array(this.size).fill(problem.fields.length);
    componentNumbers(space).forEach((component, dof) => (this.fieldNumbers[dof] = ofComponent[component]));
  }

  /** @internal */
  get projection(): Projection {
    return (this.built.projection ??= new Projection(this.discretisation));
  }

  /** By entry of a state, about the measure of its basis function. */
  get measures(): Float64Array {
    return this.projection.diagonal;
  }

  /** The L2 projection of the initial values, or their values at the nodes. */
  initialState(interpolates = false): Float64Array {
    const { discretisation } = this;
    const { problem } = discretisation;
    const { start, initial, initialLoad } = evolutionOf(problem);
    const state = new Float64Array(this.size);
    discretisation.moveTo(start, state);
    if (interpolates) {
      for (const value of initial)
        interpolateData(value, discretisation.context, problem.scope, (dof, given) => (state[dof] = given));
      return state;
    }
    const context = discretisation.evaluate({ functionals: initialLoad.functionals.slice(0, -1) }, state);
    for (const term of initialLoad.functionals.at(-1)?.terms ?? []) addVector(term, context, 'test', 1, state);
    discretisation.requireFinite(state, initialLoad, context);
    return this.projection.solve(state);
  }

  /** Writes the Dirichlet values of that time into the state. */
  prescribe(time: number, state: Float64Array): void {
    const { discretisation } = this;
    const { constrained, prescribed } = discretisation;
    if (this.structure.dirichletVaries) {
      discretisation.moveTo(time, state);
      discretisation.prescribe();
    }
    impose(prescribed, state, constrained);
  }

  /** As that of a `Discretisation`, written over `out`. */
  residual(instant: Instant, out: Float64Array): Float64Array {
    const { fixed } = this.operatorsAt(instant);
    addScaled(fixed.byState(instant.state, false, out), 1, fixed.byRate(instant.rate, false, this.scratch));
    let known: Evaluated | undefined;
    const context = (): Evaluated => (known ??= this.contextAt(instant));
    this.loads.addTo(out, instant.time, context);
    for (const term of this.structure.varying) addVector(term, context(), 'test', 1, out);
    if (!Number.isFinite(largestMagnitude(out)))
      this.discretisation.requireFinite(out, this.discretisation.problem.equation, context());
    return out;
  }

  linearise(instant: Instant): Linearisation {
    const operators = this.operatorsAt(instant);
    return this.isFixed ? operators.fixed : operators.with(this.structure.varying, this.contextAt(instant));
  }

  /** The quantity of the reduction with that number. */
  read(reduction: number, { time, state, rate }: Instant): number {
    this.discretisation.moveTo(time, rate);
    return this.readings.value(reduction, state, rate);
  }

  linearisedReading(reduction: number, { time, state, rate }: Instant): Reading {
    this.discretisation.moveTo(time, rate);
    return this.readings.linearised(reduction, state, rate);
  }

  /** The `dataErrors` of an instant, for a weighted sum of the reductions' quantities. */
  dataErrors(
    { time, state, rate }: Instant,
    adjoint: Float64Array,
    adjointResidual: Float64Array,
    weights: ArrayLike<number>,
  ): Float64Array {
    this.discretisation.moveTo(time, rate);
    const used = Array.from(weights, (weight, k) => [String(k), weight] as const).filter(([, weight]) => weight !== 0);
    return dataErrors(
      this.discretisation,
      { state, adjoint, adjointResidual },
      used.length > 0 ? Object.fromEntries(used) : undefined,
    );
  }

  /** The same of the initial values, for a number with that derivative by the initial state. */
  initialErrors(gradient: Float64Array): Float64Array {
    const { discretisation } = this;
    const { start, initialLoad } = evolutionOf(discretisation.problem);
    discretisation.moveTo(start, gradient);
    return quadratureErrors(
      initialLoad,
      discretisation.evaluate(initialLoad, gradient, this.projection.solve(gradient)),
    );
  }

  /** Throws if a zero mean hides sources and fluxes that are out of balance. */
  checkBalance(instant: Instant): void {
    if (this.discretisation.zeroMeans.length === 0) return;
    this.discretisation.moveTo(instant.time, instant.rate);
    checkCompatibility(this.discretisation, instant.state);
  }

  private contextAt({ time, state, rate }: Instant): Evaluated {
    this.discretisation.moveTo(time, rate);
    return this.discretisation.equationAt(state);
  }

  private operatorsAt(instant: Instant): Operators {
    return (this.built.operators ??= new Operators(this.discretisation, this.structure.fixed, this.contextAt(instant)));
  }
}
