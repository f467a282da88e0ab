import { countDofs, resolveData, SolveError, type Problem } from '@x/fem';
import type { Mesh, Refinement } from '@x/mesh';
import { roundingOn, vertexSizes } from './cell-sizes.js';
import { describeCycle, type Cycle } from './cycle.js';
import { estimator } from './estimator.js';
import { assessGoal, isHeldUpByData, SMALL_MESH, type GoalState, type Setting, type Tolerance } from './goal-state.js';
import { solveLevel, type Level } from './level.js';
import { refineForGoals, refineUniformly } from './next-mesh.js';

export interface AdaptOptions {
  /** For every goal that `tolerances` does not list. */
  readonly tolerance?: Tolerance;
  readonly tolerances?: Readonly<Record<string, Tolerance>>;
  /** No mesh with more unknowns is started, nor a cycle that is expected to end after so many seconds. */
  readonly limits?: { readonly dofs?: number; readonly seconds?: number };
  readonly refine?: 'h' | 'uniform';
}

const DEFAULT_TOLERANCE = { relative: 1e-3 };
const DEFAULT_LIMITS = { dofs: 1_000_000, seconds: 300 };
const MOST_CYCLES = 200;
const DATA_HINT = 'data that jump or swing inside cells slow the run, and a mesh that follows them would help';

class OutOfTime extends Error {}

/** A nonlinear problem may have no solution on a mesh that is too coarse for it. */
function solveFirstLevel(problem: Problem, start: Mesh, mayRetryOn: (mesh: Mesh) => boolean): Level {
  for (let mesh = start; ;) {
    try {
      return solveLevel(problem, mesh);
    } catch (error) {
      if (!(error instanceof SolveError && error.kind === 'diverged') || mesh.cellCount > SMALL_MESH / 2) throw error;
      ({ mesh } = refineUniformly(mesh));
      if (!mayRetryOn(mesh)) throw error;
    }
  }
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
  const { mesh: first, unresolved } = resolveData(problem, start, mostDofs);

  const nextMesh = (setting: Setting, open: readonly GoalState[], count: number): Refinement | undefined => {
    if (options.refine !== 'uniform') return refineForGoals(problem, setting, open, mostDofs, count === 1);
    const uniform = refineUniformly(setting.mesh);
    return countDofs(problem, uniform.mesh) <= mostDofs ? uniform : undefined;
  };

  const checkClock = (): void => {
    if (clock() > deadline) throw new OutOfTime();
  };

  const rounding = roundingOn(start);
  let goals: GoalState[] = [];
  let begun = clock();
  let level = solveFirstLevel(problem, first, (mesh) => clock() < deadline && countDofs(problem, mesh) <= mostDofs);
  for (let count = 1; ; count++) {
    const { discretisation, state } = level.enriched;
    const { mesh } = discretisation;
    const setting = { mesh, sizes: vertexSizes(mesh), degree };
    const estimate = estimator(level, rounding);
    goals = problem.goalNames.map((name, k) =>
      assessGoal(name, estimate(name), tolerances.get(name) ?? tolerance, setting, goals.at(k)),
    );
    const cycle = describeCycle(level, goals);

    const open = goals.filter(({ met, obstacle }) => !met && !obstacle);
    if (open.length === 0) {
      const reason = unresolved ?? goals.find((goal) => goal.obstacle)?.obstacle;
      return yield reason ? { ...cycle, status: 'limit', reason } : { ...cycle, status: 'converged' };
    }
    const caveat = unresolved ?? (open.some(isHeldUpByData) ? DATA_HINT : undefined);
    const limited = (what: string): Cycle => ({
      ...cycle,
      status: 'limit',
      reason: `the next cycle would pass the limit of ${what}${caveat ? `; ${caveat}` : ''}`,
    });
    if (count === MOST_CYCLES) return yield limited(`${MOST_CYCLES} cycles`);
    const refinement = nextMesh(setting, open, count);
    if (!refinement) return yield limited(`${mostDofs} unknowns`);
    if (refinement.mesh.cellCount === mesh.cellCount) return yield limited('the smallest cell size');
    // The first cycle on a small mesh is mostly warm-up, and predicts nothing.
    const growth = count === 1 && mesh.cellCount <= SMALL_MESH ? 0 : refinement.mesh.cellCount / mesh.cellCount;
    if (clock() + growth * (clock() - begun) > deadline) return yield limited(`${mostSeconds} seconds`);
    yield { ...cycle, status: 'running' };
    begun = clock();
    try {
      level = solveLevel(problem, refinement.mesh, { discretisation, state, refinement }, checkClock);
    } catch (error) {
      if (error instanceof OutOfTime) return yield limited(`${mostSeconds} seconds`);
      if (error instanceof SolveError && error.kind === 'too-large') return yield limited('the memory');
      throw error;
    }
  }
}
