import type { SparseMatrix } from '../matrix.js';
import { gmres } from './gmres.js';
import { MOST_ITERATIONS, System, type IterativeOptions, type IterativeResult } from './system.js';
import { addScaled, norm } from './vectors.js';

const RESTART = 60;

/** Improves `solution` in place. Only a residual computed afresh counts as converged. */
export function finishByGmres(system: System, solution: Float64Array, mostIterations: number): IterativeResult {
  const apply = (x: Float64Array): Float64Array => system.precondition(system.multiply(x));
  for (let iterations = 0, before = Infinity; ;) {
    const residual = system.preconditionedResidual(solution);
    const size = norm(residual);
    const converged = size <= system.target;
    if (converged || iterations >= mostIterations || !(size < before)) return { solution, iterations, converged };
    const round = gmres(
      apply,
      residual.map((entry) => entry / size),
      { tolerance: system.target / size, mostIterations: Math.min(RESTART, mostIterations - iterations) },
    );
    addScaled(solution, size, round.solution);
    iterations += round.iterations;
    before = size;
  }
}

/** Solves A x = b, or Aᵀ x = b, from zero by restarted, left-preconditioned GMRES. */
export function solveByGmres(
  matrix: SparseMatrix,
  b: Float64Array,
  options: IterativeOptions & { readonly transposed?: boolean },
): IterativeResult {
  const { transposed = false, mostIterations = MOST_ITERATIONS } = options;
  return finishByGmres(new System(matrix, b, options, transposed), new Float64Array(b.length), mostIterations);
}
