import type { SparseMatrix } from '../matrix.js';
import { finishByGmres } from './restarted-gmres.js';
import { MOST_ITERATIONS, System, type IterativeOptions, type IterativeResult } from './system.js';
import { addScaled, dot, norm } from './vectors.js';

/** `adjoint` solves the transposed system. */
export interface BicgResult extends IterativeResult {
  readonly adjoint: Float64Array;
}

/** The cosine below which two vectors count as orthogonal. */
const BREAKDOWN = 1e-12;
/** BiCG has stalled after this many steps without a new smallest residual, plus as many as led to the last one. */
const PATIENCE = 50;

/** One of the two recurrences. Its residuals rise and fall, so it keeps its best iterate. */
class Recurrence {
  readonly residual: Float64Array;
  readonly direction: Float64Array;
  readonly best: Float64Array;
  preconditioned: Float64Array;
  private readonly iterate: Float64Array;
  private readonly product: Float64Array;
  private smallest: number;

  constructor(readonly system: System) {
    this.residual = system.load.slice();
    this.preconditioned = system.preconditionedLoad;
    this.smallest = norm(this.preconditioned);
    [this.direction, this.best, this.iterate, this.product] = [0, 1, 2, 3].map(
      () => new Float64Array(system.load.length),
    );
  }

  get isOpen(): boolean {
    return this.smallest > this.system.target;
  }

  /** Returns the matrix times the new direction. */
  turn(kept: number): Float64Array {
    const { direction, preconditioned } = this;
    for (let i = 0; i < direction.length; i++) direction[i] = preconditioned[i] + kept * direction[i];
    return this.system.multiply(direction, this.product);
  }

  /** Returns whether an open system has gained. */
  advance(step: number): boolean {
    const { isOpen } = this;
    addScaled(this.iterate, step, this.direction);
    addScaled(this.residual, -step, this.product);
    this.preconditioned = this.system.precondition(this.residual);
    const size = norm(this.preconditioned);
    if (!(size < this.smallest)) return false;
    this.smallest = size;
    this.best.set(this.iterate);
    return isOpen;
  }
}

/** Undefined at a breakdown. */
function overlapOf(a: Float64Array, b: Float64Array): number | undefined {
  const overlap = dot(a, b);
  return Math.abs(overlap) > BREAKDOWN * norm(a) * norm(b) ? overlap : undefined;
}

/** Returns the number of steps. */
function iterateTogether(primal: Recurrence, dual: Recurrence, mostIterations: number): number {
  let steps = 0;
  let before = Infinity;
  let lastGain = 0;
  while ((primal.isOpen || dual.isOpen) && steps < Math.min(mostIterations, 2 * lastGain + PATIENCE)) {
    const overlap = overlapOf(dual.residual, primal.preconditioned);
    if (overlap === undefined) break;
    dual.turn(overlap / before);
    const pivot = overlapOf(dual.direction, primal.turn(overlap / before));
    if (pivot === undefined) break;
    steps++;
    if (primal.advance(overlap / pivot)) lastGain = steps;
    if (dual.advance(overlap / pivot)) lastGain = steps;
    before = overlap;
  }
  return steps;
}

/**
 * Solves A x = b and Aᵀ y = c from zero by preconditioned BiCG, until both preconditioned residuals have fallen by
 * `reduction` (Dolejší and Congreve, (41)). After a breakdown or a stall, GMRES finishes each open system alone.
 */
export function solveByBicg(
  matrix: SparseMatrix,
  b: Float64Array,
  c: Float64Array,
  options: IterativeOptions,
): BicgResult {
  const { mostIterations = MOST_ITERATIONS } = options;
  const primal = new Recurrence(new System(matrix, b, options, false));
  const dual = new Recurrence(new System(matrix, c, options, true));
  const shared = iterateTogether(primal, dual, mostIterations);
  const first = finishByGmres(primal.system, primal.best, mostIterations - shared);
  const second = finishByGmres(dual.system, dual.best, mostIterations - shared - first.iterations);
  return {
    solution: first.solution,
    adjoint: second.solution,
    iterations: shared + first.iterations + second.iterations,
    converged: first.converged && second.converged,
  };
}
