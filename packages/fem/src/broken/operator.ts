import { blockIlu, SingularMatrixError, solveByBicg, solveByGmres, type Preconditioner } from '@x/linalg';
import { diagonalOf } from '@x/linalg/internal';
import { cellCentre } from '../assembly/places.js';
import { createJacobian, type Jacobian, type RankOne } from '../discrete/jacobian.js';
import { describePoint, SolveError } from '../errors.js';
import type { BlockMatrix } from './block-matrix.js';
import type { BrokenSystem } from './system.js';

export type SolverKind = 'direct' | 'gmres' | 'bicg';

/** Of the preconditioned residuals, in one solve (Dolejší and Congreve, 41). */
const REDUCTION = 0.01;
const MOST_ITERATIONS = 2000;
const ROUNDING = 1e-11;

/** The matrix of a linearisation, with its solvers. Each prepares itself on first use. */
export class Operator {
  /** Of the Krylov methods, so far. */
  iterations = 0;
  private readonly direct: Jacobian;
  private factors: Preconditioner | undefined;

  /** @internal */
  constructor(
    private readonly system: BrokenSystem,
    private readonly matrix: BlockMatrix,
    private readonly rankOnes: readonly RankOne[],
  ) {
    const { length, zeroMeans, broken } = system;
    const parts = {
      matrix: matrix.sparse,
      rankOnes,
      constrained: new Uint8Array(length),
      pins: zeroMeans.map(({ pin }) => pin),
      symmetric: broken.symmetric,
      memory: broken.problem.memory,
    };
    this.direct = createJacobian(parts, {
      checkLevels: () => this.checkLevels(),
      explain: (unknown) => this.singularAt(unknown),
    });
  }

  apply(x: Float64Array, transposed = false): Float64Array {
    return this.direct.apply(x, transposed);
  }

  diagonal(): Float64Array {
    return diagonalOf(this.matrix.sparse);
  }

  /** A Krylov method only reduces the residual a hundredfold. */
  solve(solver: SolverKind, b: Float64Array, transposed = false): Float64Array {
    if (solver === 'direct') return this.direct.solve(b, transposed);
    const { solution, iterations } = solveByGmres(this.matrix.sparse, b, { ...this.krylov(), transposed });
    this.iterations += iterations;
    return solution;
  }

  /** Solves with the matrix and with its transpose, by BiCG in one go. */
  solveBoth(b: Float64Array, c: Float64Array): [Float64Array, Float64Array] {
    const { solution, adjoint, iterations } = solveByBicg(this.matrix.sparse, b, c, this.krylov());
    this.iterations += iterations;
    return [solution, adjoint];
  }

  /** The part that belongs to lower degrees on the same mesh. */
  restrictedTo(lower: BrokenSystem): Operator {
    const take = (vector: Float64Array): Float64Array => lower.take(this.system, vector);
    return new Operator(
      lower,
      this.matrix.restrictedTo(lower.space),
      this.rankOnes.map(({ column, row }) => ({ column: take(column), row: take(row) })),
    );
  }

  private krylov(): { preconditioner: Preconditioner; reduction: number; mostIterations: number } {
    try {
      if (!this.factors) this.checkLevels();
      this.factors ??= blockIlu(this.matrix.sparse, this.system.space.cellStarts);
    } catch (error) {
      if (!(error instanceof SingularMatrixError)) throw error;
      const { message } = this.singularAt(error.index);
      throw new SolveError(
        'singular',
        `The incomplete factorisation failed. ${message}`,
        'Remove "method.solver", to solve directly.',
      );
    }
    return { preconditioner: this.factors, reduction: REDUCTION, mostIterations: MOST_ITERATIONS };
  }

  /** The first mode is a constant, and rounding would hide that one can be added to a component. */
  private checkLevels(): void {
    const { space, zeroMeans, length } = this.system;
    if (this.rankOnes.length > 2 * zeroMeans.length) return;
    const { rowStart, columns, values } = this.matrix.sparse;
    space.components.forEach(({ field, index }, c) => {
      if (zeroMeans.some((condition) => condition.field === field)) return;
      const level = new Uint8Array(length);
      for (let cell = 0; cell < space.mesh.cellCount; cell++) level[space.start(cell, c)] = 1;
      for (let cell = 0; cell < space.mesh.cellCount; cell++) {
        let [change, size] = [0, 0];
        for (let row = space.cellStarts[cell]; row < space.cellStarts[cell + 1]; row++) {
          let sum = 0;
          for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
            if (!level[columns[k]]) continue;
            sum += values[k];
            size = Math.max(size, Math.abs(values[k]));
          }
          change = Math.max(change, Math.abs(sum));
        }
        if (change > ROUNDING * size) return;
      }
      const written =
        space.components.filter((other) => other.field === field).length > 1 ? `${field}[${index}]` : field;
      throw new SolveError(
        'singular',
        `The system is singular: any constant can be added to "${written}"`,
        'Give it Dirichlet data, or "zeroMean: true".',
      );
    });
  }

  private singularAt(unknown: number): SolveError {
    const { starts, components, mesh } = this.system.space;
    const k = Math.max(
      0,
      starts.findLastIndex((start, place) => start <= unknown && place + 1 < starts.length),
    );
    const where = describePoint(cellCentre(mesh, Math.floor(k / components.length)));
    return new SolveError(
      'singular',
      `The system is singular in the field "${components[k % components.length].field}" near ${where}`,
      'Look for a coefficient that is zero, or for Dirichlet data that are missing.',
    );
  }
}
