import { analyse, planFor, type Analysis } from './analysis/analyse.js';
import type { FrontTree } from './analysis/front-tree.js';
import { mirrored, type MirroredMatrix } from './analysis/symmetric-pattern.js';
import { checkLength, checkValues, type SparseMatrix } from './matrix.js';
import { choleskyFactors, luFactors } from './numeric/multifrontal.js';
import { backwardError, isSingular, probe, type Probe } from './numeric/probe.js';
import { diagonalScaling, diagonalWithHeld, equilibrate } from './numeric/scaling.js';
import { Solver } from './numeric/solver.js';
import { hasFaintCoupling, isSymmetricToRoundOff } from './numeric/symmetry.js';
import { SingularMatrixError } from './singular-matrix-error.js';

/** The factors of a matrix A. They do not refer to its values, which may be overwritten. */
export interface Factorisation {
  readonly method: 'cholesky' | 'lu';
  /** The x with A x = b. */
  solve(b: Float64Array): Float64Array;
  /** The x with Aᵀ x = b. */
  solveTransposed(b: Float64Array): Float64Array;
  /** Faster than one solve after another, with the same results. */
  solveMany(bs: readonly Float64Array[], options?: { transposed?: boolean }): Float64Array[];
  /** Hands the memory on to the next factorisation, which makes that faster. Solves throw from then on. */
  release(): void;
}

/** LU's pivot thresholds, each with the backward error that it must reach for its factors to be kept. */
const LU_ATTEMPTS = [
  { threshold: 0.1, tolerance: 1e-12 },
  { threshold: 0.9, tolerance: 1e-10 },
];

function firstNonFinite(vector: Float64Array): number {
  for (let i = 0; i < vector.length; i++) if (!Number.isFinite(vector[i])) return i;
  return -1;
}

function checkedSolves(method: Factorisation['method'], solver: Solver): Factorisation {
  const solveAll = (bs: readonly Float64Array[], transposed: boolean): Float64Array[] => {
    for (const b of bs) {
      checkLength('The right-hand side', b, solver.scaling.rowScale.length);
      const bad = firstNonFinite(b);
      if (bad >= 0) throw new RangeError(`Entry ${bad} of the right-hand side is ${b[bad]}; all must be finite.`);
    }
    const solutions = solver.solve(bs, transposed);
    if (solutions.some((x) => firstNonFinite(x) >= 0)) throw new RangeError('The solution overflows double precision.');
    return solutions;
  };
  return {
    method,
    solve: (b) => solveAll([b], false)[0],
    solveTransposed: (b) => solveAll([b], true)[0],
    solveMany: (bs, options) => solveAll(bs, options?.transposed ?? false),
    release: () => solver.release(),
  };
}

function refuseSingular(matrix: SparseMatrix, solver: Solver, trial: Probe): void {
  if (isSingular(matrix, solver, trial)) throw new SingularMatrixError(trial.peak);
}

function tryCholesky(
  matrix: MirroredMatrix,
  diagonal: Float64Array,
  tree: FrontTree,
  declaredSymmetric: boolean,
): Solver | undefined {
  if (diagonal.includes(0)) return undefined;
  const scaling = diagonalScaling(diagonal);
  if (!isSymmetricToRoundOff(matrix, scaling)) return undefined;
  if (!declaredSymmetric && hasFaintCoupling(matrix, scaling)) return undefined;
  const factors = choleskyFactors(matrix, scaling, tree);
  if (!factors) return undefined;
  const solver = new Solver(factors, scaling, tree.positionOf);
  refuseSingular(matrix, solver, probe(solver));
  return solver;
}

function stableLu(matrix: MirroredMatrix, diagonal: Float64Array, tree: FrontTree): Solver {
  const scaling = equilibrate(matrix, diagonal);
  for (const { threshold, tolerance } of LU_ATTEMPTS) {
    const solver = new Solver(luFactors(matrix, scaling, tree, threshold), scaling, tree.positionOf);
    const trial = probe(solver);
    if (trial.growth < Infinity && backwardError(matrix, solver, trial) > tolerance) continue;
    refuseSingular(matrix, solver, trial);
    return solver;
  }
  throw new RangeError('The matrix cannot be factorised accurately: its entries grow too much during elimination.');
}

/**
 * Factorises by Cholesky if the matrix is symmetric and definite (of either sign), and by pivoted LU if not.
 * Both triangles must be stored. `symmetric: false` goes straight to LU; `true` takes every asymmetry of the size
 * of round-off for round-off. A matrix that is plainly unsymmetric gets LU in any case.
 *
 * @throws SingularMatrixError if the matrix is singular to working precision.
 */
export function factorise(
  matrix: SparseMatrix,
  options: { analysis?: Analysis; symmetric?: boolean } = {},
): Factorisation {
  const { symmetrised, tree } = planFor(matrix, options.analysis ?? analyse(matrix));
  checkValues(matrix);
  const full = mirrored(matrix, symmetrised);
  const diagonal = diagonalWithHeld(full, tree.positionOf);
  if (options.symmetric !== false) {
    const solver = tryCholesky(full, diagonal, tree, options.symmetric === true);
    if (solver) return checkedSolves('cholesky', solver);
  }
  return checkedSolves('lu', stableLu(full, diagonal, tree));
}
