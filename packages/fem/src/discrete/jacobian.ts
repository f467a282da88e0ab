import { multiply, multiplyTransposed, type SparseMatrix } from '@x/linalg';
import { explainRangeError } from '../errors.js';
import { addScaled, dot } from '../vectors.js';
import { directSolver } from './direct-solver.js';

/** The matrix `column` times `row`ᵀ. */
export interface RankOne {
  readonly column: Float64Array;
  readonly row: Float64Array;
}

/** How far an iterative solver goes, and where it starts. The direct solver ignores it. */
export interface Accuracy {
  /** A share of the solution's largest value. Default 1e-10. */
  readonly relative?: number;
  /** @internal An error that is allowed in any case, from a field's largest values. A solution below it is zero. */
  readonly absolute?: (largestIn: (vector: Float64Array) => number) => number;
  /** Something near the solution, which saves iterations. */
  readonly guess?: Float64Array;
}

/** The derivative of the residual at one state. */
export interface Jacobian {
  /** The product with a vector, on all unknowns. */
  apply(x: Float64Array, transposed?: boolean): Float64Array;
  /** Solves on the free unknowns, setting up on first use. Constrained entries are ignored, and come back as zero. */
  solve(b: Float64Array, transposed?: boolean, accuracy?: Accuracy): Float64Array;
  /** Hands the memory of the factors on to the next ones. A later solve sets up again. */
  release(): void;
}

/** What solves with one matrix. */
export type Solver = Pick<Jacobian, 'solve' | 'release'>;

export interface JacobianParts {
  readonly matrix: SparseMatrix;
  /** Dense couplings, from zero means and from integrals of the solution in the equation. */
  readonly rankOnes: readonly RankOne[];
  readonly constrained: Uint8Array;
  /** Unknowns at which the sparse part must be stiffened, since only a zero mean makes it regular. */
  readonly pins: readonly number[];
  readonly symmetric: boolean;
  /** The most bytes that the matrix and its factors may take. */
  readonly memory: number;
}

/** Speaks of a singular matrix in the user's terms. */
export interface Diagnosis {
  /** Throws if a constant can be added to a field. */
  checkLevels(): void;
  explain(unknown: number): Error;
}

/** Adds their product with `x` in place. */
export function addRankOnes(
  product: Float64Array,
  rankOnes: readonly RankOne[],
  x: Float64Array,
  transposed: boolean,
): Float64Array {
  for (const { column, row } of rankOnes)
    addScaled(product, dot(transposed ? column : row, x), transposed ? row : column);
  return product;
}

export function createJacobian(parts: JacobianParts, diagnosis: Diagnosis, solverFor = directSolver): Jacobian {
  let solver: Solver | undefined;
  return {
    apply(x, transposed = false) {
      const product = transposed ? multiplyTransposed(parts.matrix, x) : multiply(parts.matrix, x);
      return addRankOnes(product, parts.rankOnes, x, transposed);
    },
    solve(b, transposed, accuracy) {
      try {
        if (!solver) diagnosis.checkLevels();
        solver ??= solverFor(parts, diagnosis);
        return solver.solve(b, transposed, accuracy);
      } catch (error) {
        throw error instanceof RangeError ? explainRangeError(error) : error;
      }
    },
    release: () => solver?.release(),
  };
}
