import { dot } from '@x/fem/internal';
import { CholeskyDecomposition, Matrix, SingularValueDecomposition } from 'ml-matrix';
import { leastSquaresOf } from './least-squares.js';
import type { Reduced } from './reduced.js';

/** Of the largest singular value, once the parameters are scaled. */
const LOST = 1e-14;

/** The weighted Jacobian, with the priors' rows below it. */
export function effectsOf({ jacobian, observation }: Reduced): Matrix {
  const { sigmas, regularisation } = leastSquaresOf(observation.calibration);
  const priors = Matrix.diag(regularisation.weight.map(Math.sqrt)).to2DArray();
  return new Matrix([...jacobian.map((row, i) => row.map((slope) => slope / (sigmas?.[i] ?? 1))), ...priors]);
}

/** Half the weighted sum of squares, to second order around one point. */
export class Cost {
  /** One over each sigma squared, and that times each residual. */
  readonly precisions: readonly number[];
  readonly pulls: readonly number[];
  readonly gradient: readonly number[];
  private readonly effects: Matrix;
  /** What the Hessian adds to the Gauss-Newton matrix. */
  private readonly curvature: Matrix | undefined;

  constructor(reduced: Reduced, isFull: boolean) {
    const { observation, jacobian, parameters } = reduced;
    const { data, sigmas, regularisation } = leastSquaresOf(observation.calibration);
    const { weight, centre } = regularisation;
    this.precisions = data.map((_, i) => (sigmas?.[i] ?? 1) ** -2);
    this.pulls = observation.values.map((value, i) => this.precisions[i] * (value - data[i]));
    const columns = new Matrix(jacobian).transpose();
    this.gradient = parameters.map((value, j) => dot(columns.getRow(j), this.pulls) + weight[j] * (value - centre[j]));
    this.effects = effectsOf(reduced);
    this.curvature = isFull ? new Matrix(reduced.curvature(this.pulls)) : undefined;
  }

  /**
   * Solves with the Hessian for the parameters that are not held. Where that is not positive, the Gauss-Newton matrix
   * stands in. Both are taken in the Jacobian's singular vectors, since the normal equations round weak directions away.
   */
  solver(isHeld: readonly boolean[]): (load: readonly number[]) => number[] {
    const free = [...isHeld.keys()].filter((j) => !isHeld[j]);
    if (free.length === 0) return (load) => load.map(() => 0);
    const effects = this.effects.subMatrixColumn(free);
    const curvature = this.curvature?.selection(free, free);
    const lengths = free.map(
      (_, k) => Math.max(effects.getColumnVector(k).norm(), Math.sqrt(Math.max(0, curvature?.get(k, k) ?? 0))) || 1,
    );
    const { diagonal, rightSingularVectors } = new SingularValueDecomposition(effects.divRowVector(lengths));
    const basis = rightSingularVectors.divColumnVector(lengths);
    const squares = diagonal.map((value) => value ** 2);
    const added = curvature && basis.transpose().mmul(curvature).mmul(basis);
    const full =
      added && new CholeskyDecomposition(Matrix.add(added, added.transpose()).div(2).add(Matrix.diag(squares)));
    const solve = (load: Matrix): Matrix =>
      full?.isPositiveDefinite()
        ? full.solve(load)
        : load.mulColumnVector(diagonal.map((value) => (value > LOST * diagonal[0] ? value ** -2 : 0)));
    return (load) => {
      const own = Matrix.columnVector(free.map((j) => load[j]));
      const step = basis.mmul(solve(basis.transpose().mmul(own))).to1DArray();
      return load.map((_, j) => (isHeld[j] ? 0 : step[free.indexOf(j)]));
    };
  }
}
