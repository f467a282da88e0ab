import type { Jacobian } from '../discrete/jacobian.js';
import { addScaled, largestMagnitude } from '../vectors.js';
import type { Solution } from './newton.js';

const TOLERANCE = 1e-10;
/** What an iterative solver is asked for in each refinement. */
const ROUGHLY = { relative: 1e-4 };
const MOST_REFINEMENTS = 8;
/** So many products without the matrix cost about as much as assembling it. */
const ACTIONS_PER_MATRIX = 20;

/**
 * The Jacobian at a solution. Newton's last factorisation belongs to a state near it, so it serves as a preconditioner
 * and saves another.
 */
export function exactJacobian({ discretisation, state, jacobian: nearby }: Solution): Jacobian {
  if (discretisation.problem.linear) return discretisation.jacobian(state);
  let assembled: Jacobian | undefined;
  const exact = (): Jacobian => (assembled ??= discretisation.jacobian(state));
  let actions = 0;
  const apply: Jacobian['apply'] = (x, transposed) =>
    transposed && !assembled && actions++ < ACTIONS_PER_MATRIX
      ? discretisation.adjointAction(state, x)
      : exact().apply(x, transposed);
  return {
    apply,
    release() {
      nearby.release();
      assembled?.release();
    },
    solve(b, transposed) {
      const x = nearby.solve(b, transposed, ROUGHLY);
      for (let count = 0, lastChange = 1; count < MOST_REFINEMENTS; count++) {
        const change = nearby.solve(addScaled(b.slice(), -1, apply(x, transposed)), transposed, ROUGHLY);
        const size = largestMagnitude(change) / (largestMagnitude(addScaled(x, 1, change)) || 1);
        // The error that is left is about the next change.
        if (size * (size / lastChange) <= TOLERANCE) return x;
        lastChange = size;
      }
      return exact().solve(b, transposed);
    },
  };
}
