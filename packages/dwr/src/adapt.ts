import { countDofs, nodalFields, resolveNarrowFeatures, SolveError, type NodalField, type Problem } from '@x/fem';
import type { Mesh, Refinement } from '@x/mesh';
import { vertexSizes } from './cell-sizes.js';
import { estimator, type Estimate } from './estimator.js';
import { assessGoal, type GoalState, type Setting, type Tolerance } from './goal-state.js';
import { solveLevel, type Level, type Predecessor } from './level.js';
import { refineForGoals, refineUniformly } from './next-mesh.js';

export interface AdaptOptions {
  /** For every goal that `tolerances` does not list. */
  readonly tolerance?: Tolerance;
  readonly tolerances?: Readonly<Record<string, Tolerance>>;
  /** No mesh with more unknowns is started, nor a cycle that is expected to end after so many seconds. */
  readonly limits?: { readonly dofs?: number; readonly seconds?: number };
  readonly refine?: 'h' | 'uniform';
}

export interface GoalValue {
  /** The best figure known: `discrete` plus `estimate`. */
  readonly value: number;
  /** The promise: the exact value lies within this of `value`. */
  readonly error: number;
  /** J(u_h). */
  readonly discrete: number;
  /** The signed estimate of J(u) - J(u_h), and its parts. */
  readonly estimate: number;
  readonly parts: Estimate['parts'];
}

/** Functions on a cycle's mesh, as plain data. */
export interface CycleFields {
  readonly solution: readonly NodalField[];
  readonly goals: Readonly<
    Record<string, { readonly adjoint: readonly NodalField[]; readonly indicators: Float64Array }>
  >;
}

export interface Cycle {
  readonly mesh: Mesh;
  /** The unknowns of u_h. */
  readonly dofs: number;
  readonly goals: Readonly<Record<string, GoalValue>>;
  /** Only the last cycle has another status than `running`. */
  readonly status: 'running' | 'converged' | 'limit';
  /** What ended the run, with the status `limit`. */
  readonly reason?: string;
  fields(): CycleFields;
}

const DEFAULT_TOLERANCE = { relative: 1e-3 };
const DEFAULT_LIMITS = { dofs: 1_000_000, seconds: 300 };
const MOST_CYCLES = 200;
/** A first mesh up to this size is refined uniformly once, so that no part of it is taken on trust. */
const SMALL_MESH = 1000;

/** A nonlinear problem may have no solution on a mesh that is too coarse for it. */
function solveFirstLevel(problem: Problem, start: Mesh, mostDofs: number): Level {
  for (let mesh = start; ;) {
    try {
      return solveLevel(problem, mesh);
    } catch (error) {
      if (!(error instanceof SolveError && error.kind === 'diverged') || mesh.cellCount > SMALL_MESH / 2) throw error;
      ({ mesh } = refineUniformly(mesh));
      if (countDofs(problem, mesh) > mostDofs) throw error;
    }
  }
}

function describeCycle({ base, enriched }: Level, goals: readonly GoalState[]): Omit<Cycle, 'status'> {
  const { discretisation, state } = enriched;
  const byName = <T>(entry: (goal: GoalState) => T): Record<string, T> =>
    Object.fromEntries(goals.map((goal) => [goal.name, entry(goal)]));
  return {
    mesh: discretisation.mesh,
    dofs: base.discretisation.dofs,
    goals: byName(({ estimate: { value, discrete, parts }, bar }) => ({
      value,
      error: bar.error,
      discrete,
      estimate: value - discrete,
      parts,
    })),
    fields: () => ({
      solution: nodalFields(discretisation, state),
      goals: byName((goal) => ({
        adjoint: nodalFields(discretisation, goal.estimate.adjoint),
        indicators: goal.indicators.perCell,
      })),
    }),
  };
}

/**
 * Solves, estimates, marks and refines until every goal's error bar meets its tolerance, and yields each cycle. The
 * mesh must have passed through `fitMesh`. Throws a `SolveError` if a discrete problem cannot be solved.
 */
export function* adapt(problem: Problem, start: Mesh, options: AdaptOptions = {}): Generator<Cycle, void> {
  const { tolerance = DEFAULT_TOLERANCE, limits = {} } = options;
  const { dofs: mostDofs = DEFAULT_LIMITS.dofs, seconds: mostSeconds = DEFAULT_LIMITS.seconds } = limits;
  const tolerances = new Map(Object.entries(options.tolerances ?? {}));
  const degree = 1 + Math.max(...problem.fields.map((field) => field.degree));
  const clock = (): number => performance.now() / 1000;
  const deadline = clock() + mostSeconds;
  const { mesh: first, unresolved } = resolveNarrowFeatures(problem, start);

  const nextMesh = (setting: Setting, open: readonly GoalState[], count: number): Refinement | undefined => {
    const always = options.refine === 'uniform';
    if (always || (count === 1 && setting.mesh.cellCount <= SMALL_MESH)) {
      const uniform = refineUniformly(setting.mesh);
      if (countDofs(problem, uniform.mesh) <= mostDofs) return uniform;
    }
    return always ? undefined : refineForGoals(problem, setting, open, mostDofs);
  };

  let goals: GoalState[] = [];
  let predecessor: Predecessor | undefined;
  for (let count = 1; ; count++) {
    const begun = clock();
    const level = predecessor
      ? solveLevel(problem, predecessor.refinement.mesh, predecessor)
      : solveFirstLevel(problem, first, mostDofs);
    const { discretisation, state } = level.enriched;
    const { mesh } = discretisation;
    const setting = { mesh, sizes: vertexSizes(mesh), degree };
    const estimate = estimator(level);
    goals = problem.goalNames.map((name, k) =>
      assessGoal(name, estimate(name), tolerances.get(name) ?? tolerance, setting, goals.at(k)),
    );
    const cycle = describeCycle(level, goals);

    const open = goals.filter(({ met, obstacle }) => !met && !obstacle);
    if (open.length === 0) {
      const reason = unresolved ?? goals.find((goal) => goal.obstacle)?.obstacle;
      return yield reason ? { ...cycle, status: 'limit', reason } : { ...cycle, status: 'converged' };
    }
    const limited = (what: string): Cycle => ({
      ...cycle,
      status: 'limit',
      reason: `the next cycle would pass the limit of ${what}`,
    });
    if (count === MOST_CYCLES) return yield limited(`${MOST_CYCLES} cycles`);
    const refinement = nextMesh(setting, open, count);
    if (!refinement) return yield limited(`${mostDofs} unknowns`);
    if (refinement.mesh.cellCount === mesh.cellCount) return yield limited('the smallest cell size');
    const expected = ((clock() - begun) * refinement.mesh.cellCount) / mesh.cellCount;
    if (clock() + expected > deadline) return yield limited(`${mostSeconds} seconds`);
    yield { ...cycle, status: 'running' };
    predecessor = { discretisation, state, refinement };
  }
}
