import { SolveError, type Problem } from '@x/fem';
import { resolveData } from '@x/fem/internal';
import { refine, type Mesh } from '@x/mesh';
import { adaptBroken } from './broken/adapt-broken.js';
import { caveatOf } from './caveats.js';
import { hasMinuteCells, roundingOn } from './cell-sizes.js';
import type { Cycle } from './cycle.js';
import { clock, OutOfTime } from './deadline.js';
import { atLimit } from './ending.js';
import type { Extension } from './extension.js';
import { checkMethod, isDiscontinuous, type Method } from './method.js';
import { runCycle } from './run-cycle.js';
import { toleranceFor, type Tolerance } from './tolerance.js';

/** When the loop ends, and the choices of method. */
export interface AdaptOptions extends Method {
  /** For every goal that `tolerances` does not list. With `Infinity` a goal gets a bar, and steers nothing. */
  readonly tolerance?: Tolerance;
  readonly tolerances?: Readonly<Record<string, Tolerance>>;
  /** No mesh with more unknowns is started, nor a cycle that is expected to end after so many seconds. */
  readonly limits?: { readonly dofs?: number; readonly seconds?: number };
}

export const DEFAULT_LIMITS: { readonly dofs: number; readonly seconds: number } = { dofs: 1_000_000, seconds: 300 };

/**
 * Solves, estimates, marks and refines until every goal's error bar meets its tolerance, and yields each cycle. The
 * mesh must have passed through `fitMesh`. Throws a `SolveError` if a discrete problem cannot be solved.
 */
export function adapt(problem: Problem, start: Mesh, options: AdaptOptions = {}): Generator<Cycle, void> {
  return adaptExtended(problem, start, options);
}

/** The same, with an extension that finds u_h and the adjoints. The limit of seconds counts from `begun` on the `clock`. */
export function* adaptExtended(
  problem: Problem,
  start: Mesh,
  options: AdaptOptions,
  extension?: Extension,
  begun?: number,
): Generator<Cycle, void> {
  const { tolerance, tolerances, limits = {}, ...method } = options;
  const { dofs: mostDofs = DEFAULT_LIMITS.dofs, seconds: mostSeconds = DEFAULT_LIMITS.seconds } = limits;
  if (problem.time) throw new RangeError('A problem in time is for adaptInTime of @x/spacetime');
  checkMethod(method, problem, start);
  const isBroken = isDiscontinuous(method, problem, start);
  const deadline = (begun ?? clock()) + mostSeconds;
  const patches = !isBroken && method.weights === 'patch' && start.shape === 'quadrilateral';
  const coarsest = patches ? refine(start, new Uint8Array(start.cellCount), { patches }).mesh : start;
  const { mesh: first, unresolved } = resolveData(problem, coarsest, mostDofs);
  const toleranceOf = (name: string): Tolerance => toleranceFor(name, tolerance, tolerances);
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
    const limited = (what: string): Cycle => ({ ...cycle, ...atLimit(what, caveatOf(run, assessment)) });
    try {
      ({ cycle, handover } = runCycle(run, first, handover));
    } catch (error) {
      if (error instanceof OutOfTime) return yield limited(`${mostSeconds} seconds`);
      if (!(error instanceof SolveError)) throw error;
      if (error.kind === 'too-large') return yield limited('the memory');
      // Minute cells make the matrix singular in 1D, and round quadrature points onto poles in any dimension.
      if (error.kind === 'diverged' || !hasMinuteCells(refinement.mesh)) throw error;
      return yield limited('the smallest cell size');
    }
  }
  yield cycle;
}
