import { checkLength, checkPattern, type SparseMatrix } from '../matrix.js';
import { createRandom } from '../random.js';
import { renewLease, vacateArena, type Arena } from './arena.js';
import { Breakdown } from './breakdown.js';
import { checkSymmetricPattern } from './half-matrix.js';
import { Hierarchy, type MultigridOptions } from './hierarchy.js';
import { Iteration } from './iteration.js';
import { Progress } from './progress.js';
import { Underrating } from './underrating.js';

/** The start and the accuracy of one solve. */
export interface MultigridSolveOptions {
  readonly transposed?: boolean;
  /** The error that is allowed in each kind of unknown, as a share of its largest value. Default 1e-10. */
  readonly relative?: number;
  /** By kind, an error that is allowed in any case. A solution below it comes back as zero. */
  readonly absolute?: readonly number[];
  /** Where the iteration starts. Default zero. */
  readonly guess?: Float64Array;
  /** Default 500. The solve ends sooner if its rate shows that they will not do. */
  readonly mostIterations?: number;
}

/** Only a solve that has converged has a solution. */
export type MultigridResult = { readonly iterations: number } & (
  | { readonly status: 'converged'; readonly solution: Float64Array }
  | { readonly status: 'stalled' }
  /** The matrix is singular or nearly so, in a direction that is largest at the unknown `index`. */
  | { readonly status: 'singular'; readonly index: number }
);

/** A solver for one matrix. It builds its levels on first use. */
export interface Multigrid {
  solve(b: Float64Array, options?: MultigridSolveOptions): MultigridResult;
}

/** A direction with less energy than this, beside that of the diagonal, is lost in the round-off of the levels. */
const LEAST_ENERGY = 2e-14;

/** Where x is largest, if the matrix all but annihilates it. `product` is A x. */
function weakPlace(x: Float64Array, product: Float64Array, diagonal: Float64Array): number | undefined {
  let energy = 0;
  let scale = 0;
  let peak = 0;
  for (let i = 0; i < x.length; i++) {
    energy += x[i] * product[i] * Math.sign(diagonal[i]);
    scale += x[i] * x[i] * Math.abs(diagonal[i]);
    if (Math.abs(x[i]) > Math.abs(x[peak])) peak = i;
  }
  return Math.abs(energy) < LEAST_ENERGY * scale ? peak : undefined;
}

/** A load that happens to be in balance would hide a free constant or a rigid motion. A cycle on noise shows them. */
function probe(hierarchy: Hierarchy): number | undefined {
  const { finest } = hierarchy;
  const { load, solution, sums, matrix } = finest;
  const random = createRandom();
  for (let i = 0; i < load.length; i++) load[i] = (random() - 0.5) * Math.sqrt(Math.abs(matrix.diagonal[i]));
  hierarchy.cycle();
  finest.multiply(solution);
  return weakPlace(solution, sums, matrix.diagonal);
}

function gatherLoad(b: Float64Array, unknowns: Int32Array, load: Float64Array): Float64Array {
  for (let i = 0; i < unknowns.length; i++) {
    const value = (load[i] = b[unknowns[i]]);
    if (!Number.isFinite(value))
      throw new RangeError(`Entry ${unknowns[i]} of the right-hand side is ${value}; all must be finite.`);
  }
  return load;
}

class Solver implements Multigrid {
  private readonly tenant = Symbol();
  private readonly underrating = new Underrating();
  private built: { readonly arena: Arena; readonly iteration: Iteration; readonly weak?: number } | undefined;
  private mayBeDefinite: boolean;

  constructor(
    private readonly matrix: SparseMatrix,
    private readonly options: MultigridOptions,
  ) {
    this.mayBeDefinite = options.symmetric;
  }

  solve(b: Float64Array, options: MultigridSolveOptions = {}): MultigridResult {
    checkLength('The right-hand side', b, this.matrix.size);
    if (options.guess) checkLength('guess', options.guess, this.matrix.size);
    const progress = new Progress(options.mostIterations ?? 500);
    try {
      return this.iterate(b, options, progress);
    } catch (error) {
      if (error instanceof Breakdown) return { status: 'stalled', iterations: progress.steps };
      throw error;
    }
  }

  private iterate(b: Float64Array, options: MultigridSolveOptions, progress: Progress): MultigridResult {
    const { iteration, weak } = this.levels();
    const { hierarchy, x } = iteration;
    const { unknowns, finest } = hierarchy;
    if (weak !== undefined) return { status: 'singular', index: unknowns[weak], iterations: 0 };
    gatherLoad(b, unknowns, finest.load);
    hierarchy.prepare(options.transposed === true && !this.options.symmetric);
    iteration.startFrom(options.guess);
    const tolerance = { relative: options.relative ?? 1e-10, absolute: options.absolute ?? [] };
    let status = this.mayBeDefinite ? iteration.conjugateGradients(tolerance, progress) : 'indefinite';
    if (status === 'indefinite') {
      this.mayBeDefinite = false;
      status = iteration.restartedGmres(tolerance, progress);
    }
    const iterations = progress.steps;
    if (status === 'stalled') return { status, iterations };
    const solution = new Float64Array(b.length);
    const peak = weakPlace(x, gatherLoad(b, unknowns, finest.load), finest.matrix.diagonal);
    if (peak !== undefined) return { status: 'singular', index: unknowns[peak], iterations };
    for (let i = 0; i < unknowns.length; i++) solution[unknowns[i]] = x[i];
    return { status, solution, iterations };
  }

  /** Builds them anew if another matrix has taken their arena. */
  private levels(): NonNullable<Solver['built']> {
    const { matrix, options } = this;
    if (this.built?.arena.tenant !== this.tenant) {
      const arena = vacateArena(matrix.rowStart);
      const hierarchy = new Hierarchy(arena, matrix, options);
      const iteration = new Iteration(arena, hierarchy, options.kinds, this.underrating);
      this.built = { arena, iteration, weak: probe(hierarchy) };
      arena.tenant = this.tenant;
    }
    renewLease(this.built.arena, matrix.rowStart);
    return this.built;
  }
}

/**
 * A solver for elliptic systems whose cost is linear in their size: conjugate gradients or GMRES, preconditioned by
 * multigrid. The pattern must be symmetric, and the matrix must not change while the solver is in use.
 */
export function multigrid(matrix: SparseMatrix, options: MultigridOptions): Multigrid {
  checkPattern(matrix);
  if (!options.symmetric) checkSymmetricPattern(matrix);
  checkLength('values', matrix.values, matrix.columns.length);
  for (const name of ['held', 'kinds'] as const) if (options[name]) checkLength(name, options[name], matrix.size);
  return new Solver(matrix, options);
}
