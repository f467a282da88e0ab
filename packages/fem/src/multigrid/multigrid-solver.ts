import { multigrid, type MultigridResult, type MultigridSolveOptions } from '@x/linalg';
import type { Accuracy, Jacobian, JacobianParts } from '../discrete/jacobian.js';
import { stiffenPins, withRankOnes } from '../discrete/woodbury.js';
import type { Field } from '../problem/fields.js';
import type { Space } from '../space/space.js';
import { range } from '../vectors.js';
import { coarsenDegrees } from './degrees.js';
import { kindsOf } from './kinds.js';

export class MultigridFailure extends Error {
  constructor(readonly result: MultigridResult) {
    super(`Multigrid ended with the status "${result.status}"`);
  }
}

/** Sets the limit of each solve, and hears what it took. */
export interface Budget {
  mostIterations(): number;
  spend(iterations: number): void;
}

function absoluteByKind(kinds: Uint16Array, count: number, { absolute }: Accuracy): number[] | undefined {
  if (!absolute) return undefined;
  const largestIn = (kind: number) => (vector: Float64Array) => {
    let largest = 0;
    for (let i = 0; i < vector.length; i++)
      if (kinds[i] === kind && Math.abs(vector[i]) > largest) largest = Math.abs(vector[i]);
    return largest;
  };
  return range(count).map((kind) => (kinds.includes(kind) ? absolute(largestIn(kind)) : 0));
}

/** Throws a `MultigridFailure` where it cannot reach the accuracy. */
export function multigridSolver(
  parts: JacobianParts,
  space: Space,
  fields: readonly Field[],
  budget: Budget,
): Jacobian['solve'] {
  const { constrained, pins, symmetric } = parts;
  const matrix = pins.length > 0 ? { ...parts.matrix, values: parts.matrix.values.slice() } : parts.matrix;
  const rankOnes = stiffenPins(parts, matrix.values);
  const kinds = kindsOf(space, matrix.size);
  const coarsening = (): ReturnType<typeof coarsenDegrees> => coarsenDegrees(space, fields, constrained);
  const solver = multigrid(matrix, { symmetric, held: constrained, kinds, coarsening });
  const solve = (b: Float64Array, options: MultigridSolveOptions): Float64Array => {
    const result = solver.solve(b, { ...options, mostIterations: budget.mostIterations() });
    budget.spend(result.iterations);
    if (result.status !== 'converged') throw new MultigridFailure(result);
    return result.solution;
  };
  if (rankOnes.length === 0) {
    return (b, transposed, accuracy = {}) => {
      const absolute = absoluteByKind(kinds, space.components.length, accuracy);
      return solve(b, { ...accuracy, transposed, absolute });
    };
  }
  // Woodbury's formula subtracts solutions from each other, so each is taken nearly to round-off.
  const inverse = {
    solve: (b: Float64Array) => solve(b, { relative: 1e-13 }),
    solveTransposed: (b: Float64Array) => solve(b, { relative: 1e-13, transposed: true }),
  };
  return withRankOnes(inverse, rankOnes);
}
