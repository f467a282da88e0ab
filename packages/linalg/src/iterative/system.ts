import { checkLength, multiply, multiplyTransposed, type SparseMatrix } from '../matrix.js';
import { norm } from './vectors.js';

/** An approximate inverse. Both methods leave b alone and return a new array. */
export interface Preconditioner {
  solve(b: Float64Array): Float64Array;
  solveTransposed(b: Float64Array): Float64Array;
}

/** For `solveByGmres` and `solveByBicg`. */
export interface IterativeOptions {
  readonly preconditioner: Preconditioner;
  /** The preconditioned residual must fall to this share of its first value, such as 0.01. */
  readonly reduction: number;
  /** Default 1000. */
  readonly mostIterations?: number;
}

/** The best solution found, also if the iteration has not converged. */
export interface IterativeResult {
  readonly solution: Float64Array;
  readonly iterations: number;
  readonly converged: boolean;
}

export const MOST_ITERATIONS = 1000;

/** A x = b or Aᵀ x = b, with the size that its preconditioned residual is to reach. */
export class System {
  readonly preconditionedLoad: Float64Array;
  readonly target: number;

  constructor(
    private readonly matrix: SparseMatrix,
    readonly load: Float64Array,
    private readonly options: IterativeOptions,
    private readonly isTransposed: boolean,
  ) {
    checkLength('The right side', load, matrix.size);
    if (!load.every(Number.isFinite)) throw new RangeError('All entries of the right side must be finite.');
    if (!(options.reduction >= 0)) throw new RangeError(`reduction must be 0 or more, not ${options.reduction}.`);
    this.preconditionedLoad = this.precondition(load);
    this.target = options.reduction * norm(this.preconditionedLoad);
  }

  multiply(x: Float64Array, out?: Float64Array): Float64Array {
    return (this.isTransposed ? multiplyTransposed : multiply)(this.matrix, x, out);
  }

  precondition(residual: Float64Array): Float64Array {
    const { preconditioner } = this.options;
    return this.isTransposed ? preconditioner.solveTransposed(residual) : preconditioner.solve(residual);
  }

  preconditionedResidual(x: Float64Array): Float64Array {
    if (x.every((entry) => entry === 0)) return this.preconditionedLoad;
    const residual = this.multiply(x);
    for (let i = 0; i < residual.length; i++) residual[i] = this.load[i] - residual[i];
    return this.precondition(residual);
  }
}
