import { resolveData, SolveError, type Problem } from '@x/fem';
import { refine, type Mesh } from '@x/mesh';
import { adaptBroken } from './broken/adapt-broken.js';
import { hasMinuteCells, roundingOn } from './cell-sizes.js';
import type { Cycle } from './cycle.js';
import type { Extension } from './extension.js';
import type { Tolerance } from './goal-state.js';
import { checkMethod, isDiscontinuous, type Method } from './method.js';
import { clock, limited, OutOfTime, runCycle } from './run-cycle.js';

export interface AdaptOptions extends Method {
  /** For every goal that `tolerances` does not list. With `Infinity` a goal gets a bar, and steers nothing. */
  readonly tolerance?: Tolerance;
  readonly tolerances?: Readonly<Record<string, Tolerance>>;
  /** No mesh with more unknowns is started, nor a cycle that is expected to end after so many seconds. */
  readonly limits?: { readonly dofs?: number; readonly seconds?: number };
  /** Finds u_h and the adjoints in place of the loop. It goes with `localisation: filtering`, and no other. */
  readonly extension?: Extension;
}

const DEFAULT_TOLERANCE = { relative: 1e-3 };
export const DEFAULT_LIMITS: { readonly dofs: number; readonly seconds: number } = { dofs: 1_000_000, seconds: 300 };

/**
 * Solves, estimates, marks and refines until every goal's error bar meets its tolerance, and yields each cycle. The
 * mesh must have passed through `fitMesh`. Throws a `SolveError` if a discrete problem cannot be solved.
 */
export function* adapt(problem: Problem, start: Mesh, options: AdaptOptions = {}): Generator<Cycle, void> {
  const { tolerance = DEFAULT_TOLERANCE, tolerances = {}, limits = {}, extension, ...method } = options;
  const { dofs: mostDofs = DEFAULT_LIMITS.dofs, seconds: mostSeconds = DEFAULT_LIMITS.seconds } = limits;
  if (problem.time) throw new RangeError('A problem in time is for adaptInTime of @x/spacetime');
  checkMethod(method, problem, start);
  const isBroken = isDiscontinuous(method, problem, start);
  const deadline = clock() + mostSeconds;
  const patches = !isBroken && method.weights === 'patch' && start.shape === 'quadrilateral';
  const coarsest = patches ? refine(start, new Uint8Array(start.cellCount), { patches }).mesh : start;
  const { mesh: first, unresolved } = resolveData(problem, coarsest, mostDofs);
  const toleranceOf = (name: string): Tolerance => (Object.hasOwn(tolerances, name) ? tolerances[name] : tolerance);
  const run = {
    problem,
    method,
    extension,
    toleranceOf,
    mostDofs,
    mostSeconds,
    deadline,
    rounding: roundingOn(start),
    unresolved,
  };

  if (isBroken) return yield* adaptBroken(run, first);
  let { cycle, handover } = runCycle(run, first);
  while (handover) {
    yield cycle;
    const { assessment, refinement } = handover;
    try {
      ({ cycle, handover } = runCycle(run, first, handover));
    } catch (error) {
      if (error instanceof OutOfTime) return yield limited(cycle, `${mostSeconds} seconds`, run, assessment);
      if (!(error instanceof SolveError)) throw error;
      if (error.kind === 'too-large') return yield limited(cycle, 'the memory', run, assessment);
      // Minute cells make the matrix singular in 1D, and round quadrature points onto poles in any dimension.
      if (error.kind === 'diverged' || !hasMinuteCells(refinement.mesh)) throw error;
      return yield limited(cycle, 'the smallest cell size', run, assessment);
    }
  }
  yield cycle;
}
