import type { Discretisation } from '../discrete/discretisation.js';
import type { Jacobian } from '../discrete/jacobian.js';
import { SolveError } from '../errors.js';
import { componentNumbers } from '../space/space.js';
import { addScaled, largestMagnitude } from '../vectors.js';

/** A solved state, with what the last iteration knew of it. */
export interface Solution {
  readonly discretisation: Discretisation;
  readonly state: Float64Array;
  readonly residual: Float64Array;
  /** Already factorised, and taken at a state close to this one. */
  readonly jacobian: Jacobian;
  readonly iterations: number;
  readonly factorisations: number;
}

/** A state with its residual and Jacobian, where the caller has them already. */
export interface Start {
  readonly state: Float64Array;
  readonly residual?: Float64Array;
  readonly jacobian?: Jacobian;
}

/** Solves R(u) = `load` with other Dirichlet values, and less strictly: one step of a continuation. */
export interface Waypoint {
  readonly load: Float64Array;
  readonly prescribed: Float64Array;
}

const TOLERANCE = 1e-13;
const WAYPOINT_TOLERANCE = 1e-4;
/** Corrections this small that no longer shrink are rounding errors. */
const NOISE = 1e-7;
/** A residual that has fallen by this factor and falls no further is rounding error. */
const SETTLED = 1e-12;
/** The factorisation is kept while it shrinks the correction by this factor. */
const FAST_CONTRACTION = 0.1;
const SMALLEST_DAMPING = 1e-4;
const MOST_FACTORISATIONS = 60;
const MOST_WAYPOINT_FACTORISATIONS = 8;

/** The root mean square with each field measured against its own size, or a vanishing one against the others'. */
function relativeNorm(
  { space }: Discretisation,
  state: Float64Array,
  step: Float64Array,
): (vector: Float64Array) => number {
  const numbers = componentNumbers(space);
  const sizes = new Float64Array(space.components.length);
  for (let dof = 0; dof < space.size; dof++) {
    sizes[numbers[dof]] = Math.max(sizes[numbers[dof]], Math.abs(state[dof]), Math.abs(step[dof]));
  }
  const floor = 1e-6 * largestMagnitude(sizes) || 1;
  const scales = space.components.map(({ field }) =>
    Math.max(floor, ...sizes.filter((_, other) => space.components[other].field === field)),
  );
  return (vector) => {
    let total = 0;
    for (let dof = 0; dof < space.size; dof++) total += (vector[dof] / scales[numbers[dof]]) ** 2;
    return Math.sqrt(total / space.size);
  };
}

function divergence(reason: string): SolveError {
  return new SolveError(
    'diverged',
    `Newton's method diverged: ${reason}. The likely cause is that the problem has no solution at these data, or none near the first guess`,
    'Check the signs and sizes of the nonlinear terms, try a weaker load, or give the fields an "initial" guess.',
  );
}

/**
 * Damped Newton with Deuflhard's natural monotonicity test, which does not depend on how equations are scaled. The
 * Dirichlet values enter through the linearised equation, so the start need not satisfy them. For a linear problem
 * this is iterative refinement.
 */
export function newton(discretisation: Discretisation, start: Start, waypoint?: Waypoint): Solution {
  const { constrained, problem } = discretisation;
  const { prescribed } = waypoint ?? discretisation;
  const loaded = (residual: Float64Array): Float64Array =>
    waypoint ? addScaled(residual, -1, waypoint.load) : residual;
  let { state } = start;
  let residual = start.residual ?? loaded(discretisation.residual(state));
  let jacobian = start.jacobian ?? discretisation.jacobian(state);

  const correction = (at: Float64Array, defect: Float64Array): Float64Array => {
    const lift = new Float64Array(at.length);
    for (let dof = 0; dof < at.length; dof++) if (constrained[dof]) lift[dof] = prescribed[dof] - at[dof];
    const total = largestMagnitude(lift) > 0 ? addScaled(jacobian.apply(lift), 1, defect) : defect;
    return addScaled(lift, -1, jacobian.solve(total));
  };
  const tryStep = (step: Float64Array, damping: number): Omit<Trial, 'damping'> | SolveError => {
    const next = addScaled(state.slice(), damping, step);
    if (damping === 1) for (let dof = 0; dof < next.length; dof++) if (constrained[dof]) next[dof] = prescribed[dof];
    try {
      const defect = loaded(discretisation.residual(next));
      return { state: next, residual: defect, step: correction(next, defect) };
    } catch (error) {
      if (error instanceof SolveError && error.kind === 'not-finite') return error;
      throw error;
    }
  };

  const largestFree = (defect: Float64Array): number =>
    largestMagnitude(defect.map((value, dof) => (constrained[dof] ? 0 : value)));
  const firstResidual = largestFree(residual);
  let step = correction(state, residual);
  let fresh = true;
  let factorisations = 1;
  for (let iterations = 0; ; iterations++) {
    const norm = relativeNorm(discretisation, state, step);
    const size = norm(step);
    const solution = { discretisation, state, residual, jacobian, iterations, factorisations };
    if (size === 0 || (iterations > 0 && size <= (waypoint ? WAYPOINT_TOLERANCE : TOLERANCE))) return solution;
    const mayDamp = fresh && size > NOISE && !problem.linear;
    const trial = searchLine(
      (damping) => tryStep(step, damping),
      (next) => norm(next) / size,
      mayDamp,
    );
    const contraction = trial ? norm(trial.step) / size : Infinity;
    if (trial) ({ state, residual, step } = trial);
    if (size <= NOISE && contraction > 0.5) return { ...solution, state, residual };
    // A solution that is all rounding error has no digits to gain, yet its residual shows that it is one.
    if (!trial && largestFree(residual) <= SETTLED * firstResidual) return solution;
    if (!trial && problem.linear) throw illConditioned();
    if (!trial && fresh) throw divergence(`no damping of step ${iterations + 1} brings it closer`);

    fresh = !problem.linear && size > NOISE && (trial?.damping !== 1 || contraction > FAST_CONTRACTION);
    if (!fresh) continue;
    if (++factorisations > (waypoint ? MOST_WAYPOINT_FACTORISATIONS : MOST_FACTORISATIONS)) {
      throw divergence(`it has not settled after ${iterations + 1} steps`);
    }
    jacobian = discretisation.jacobian(state);
    step = correction(state, residual);
  }
}

interface Trial {
  readonly state: Float64Array;
  readonly residual: Float64Array;
  /** The correction that the same Jacobian gives at the new state. */
  readonly step: Float64Array;
  readonly damping: number;
}

/** The first of ever shorter steps after which the next correction is smaller. */
function searchLine(
  tryStep: (damping: number) => Omit<Trial, 'damping'> | SolveError,
  contractionOf: (step: Float64Array) => number,
  mayDamp: boolean,
): Trial | undefined {
  for (let damping = 1; ;) {
    const trial = tryStep(damping);
    const contraction = trial instanceof SolveError ? Infinity : contractionOf(trial.step);
    if (!(trial instanceof SolveError) && contraction <= 1 - damping / 4) return { ...trial, damping };
    if (mayDamp && damping > SMALLEST_DAMPING) damping *= contraction < 10 ? 0.5 : 0.2;
    else if (mayDamp && trial instanceof SolveError) throw trial;
    else return undefined;
  }
}

function illConditioned(): SolveError {
  return new SolveError(
    'singular',
    'The system is singular to working precision: solving it does not reduce its residual',
    'Check that the Dirichlet data fix every field, and that coefficients do not differ by more than about 1e12.',
  );
}
