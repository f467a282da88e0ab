import { sum, multiply as times } from '@x/expr/internal';
import { multiply, type SparseMatrix } from '@x/linalg';
import { diagonalOf } from '@x/linalg/internal';
import { addMatrix } from '../assembly/matrix.js';
import type { Discretisation } from '../discrete/discretisation.js';
import { jet } from '../problem/symbols.js';
import { componentNumbers } from '../space/space.js';
import { addScaled, dot } from '../vectors.js';
import { withoutZeros } from './compact.js';

const TOLERANCE = 1e-14;
const MOST_ITERATIONS = 1000;

/** The L2 projection onto all functions of a space, whatever the Dirichlet data. */
export class Projection {
  readonly mass: SparseMatrix;
  readonly diagonal: Float64Array;

  constructor(private readonly discretisation: Discretisation) {
    const { space, context } = discretisation;
    const matrix = discretisation.emptyMatrix();
    const integrand = sum(
      space.components.map(({ field, index }) => times(jet('field', field, index), jet('test', field, index))),
    );
    addMatrix({ domain: { place: undefined }, integrand }, context, matrix);
    this.diagonal = diagonalOf(matrix);
    this.mass = withoutZeros(matrix);
  }

  /**
   * The function whose integrals against the basis are `load`. Scaled by its diagonal a mass matrix is well conditioned on any
   * mesh, so conjugate gradients are faster than a factorisation that would serve only once.
   */
  solve(load: Float64Array, guess?: Float64Array): Float64Array {
    const { mass, diagonal } = this;
    const { space } = this.discretisation;
    const numbers = componentNumbers(space);
    const sizes = new Float64Array(space.components.length);
    for (let i = 0; i < space.size; i++)
      sizes[numbers[i]] = Math.max(sizes[numbers[i]], Math.abs(load[i] / diagonal[i]));
    // The components do not couple, so each can be brought to size 1.
    const scales = load.map((_, i) => (i < space.size && sizes[numbers[i]]) || 1);
    const solution = guess ? guess.map((value, i) => value / scales[i]) : new Float64Array(load.length);
    const response = multiply(mass, solution);
    const residual = load.map((value, i) => value / scales[i] - response[i]);
    const [scaled, direction] = [0, 1].map(() => new Float64Array(load.length));
    for (let iteration = 0, before = Infinity; iteration < MOST_ITERATIONS; iteration++) {
      let largest = 0;
      for (let i = 0; i < scaled.length; i++)
        largest = Math.max(largest, Math.abs((scaled[i] = residual[i] / diagonal[i])));
      const now = dot(scaled, residual);
      if (!(largest > TOLERANCE && now > 0)) break;
      for (let i = 0; i < scaled.length; i++) direction[i] = scaled[i] + (now / before) * direction[i];
      const length = now / dot(direction, multiply(mass, direction, response));
      addScaled(solution, length, direction);
      addScaled(residual, -length, response);
      before = now;
    }
    return solution.map((value, i) => value * scales[i]);
  }
}
