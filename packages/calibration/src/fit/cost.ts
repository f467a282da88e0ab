import { CholeskyDecomposition, Matrix, pseudoInverse } from 'ml-matrix';
import { dot } from '../vectors.js';
import { leastSquaresOf } from './least-squares.js';
import type { Reduced } from './reduced.js';

/** Half the weighted sum of squares, to second order around one point. */
export class Cost {
  /** One over each sigma squared, and that times each residual. */
  readonly precisions: readonly number[];
  readonly pulls: readonly number[];
  readonly gradient: readonly number[];
  private readonly gaussNewton: Matrix;
  private readonly full: Matrix | undefined;

  constructor(reduced: Reduced, isFull: boolean) {
    const { observation, jacobian, parameters } = reduced;
    const { data, sigmas, regularisation } = leastSquaresOf(observation.calibration);
    const { weight, centre } = regularisation;
    this.precisions = data.map((_, i) => (sigmas?.[i] ?? 1) ** -2);
    this.pulls = observation.values.map((value, i) => this.precisions[i] * (value - data[i]));
    const columns = new Matrix(jacobian).transpose();
    this.gradient = parameters.map((value, j) => dot(columns.getRow(j), this.pulls) + weight[j] * (value - centre[j]));
    this.gaussNewton = columns
      .clone()
      .mulRowVector([...this.precisions])
      .mmul(columns.transpose())
      .add(Matrix.diag(weight));
    this.full = isFull ? Matrix.add(this.gaussNewton, reduced.curvature(this.pulls)) : undefined;
  }

  /** Solves with the Hessian for the parameters that are not held. Where that is not positive, the Gauss-Newton matrix stands in. */
  solver(isHeld: readonly boolean[]): (load: readonly number[]) => number[] {
    const free = [...isHeld.keys()].filter((j) => !isHeld[j]);
    if (free.length === 0) return (load) => load.map(() => 0);
    const scales = free.map((j) => 1 / Math.sqrt(Math.max(this.gaussNewton.get(j, j), this.full?.get(j, j) ?? 0) || 1));
    const scaled = (matrix: Matrix): Matrix => {
      const part = matrix.selection(free, free).mulRowVector(scales).mulColumnVector(scales);
      return Matrix.add(part, part.transpose()).div(2);
    };
    const full = this.full && scaled(this.full);
    const inverse = pseudoInverse(
      full && new CholeskyDecomposition(full).isPositiveDefinite() ? full : scaled(this.gaussNewton),
    )
      .mulRowVector(scales)
      .mulColumnVector(scales);
    return (load) => {
      const own = free.map((j) => load[j]);
      return load.map((_, j) => (isHeld[j] ? 0 : dot(inverse.getRow(free.indexOf(j)), own)));
    };
  }
}
