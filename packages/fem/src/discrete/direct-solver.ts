import { analyse, factorise, SingularMatrixError, type Analysis } from '@x/linalg';
import { entryPosition } from '@x/linalg/internal';
import { memo } from '../memo.js';
import type { Diagnosis, JacobianParts, Solver } from './jacobian.js';
import { beyondMemory } from './memory.js';
import { stiffenPins, withRankOnes } from './woodbury.js';

const analyses = new WeakMap<Int32Array, Analysis>();

/** All Jacobians of one discretisation share their pattern, and so its analysis. */
export const analysisOf = ({ matrix, constrained }: JacobianParts): Analysis =>
  memo(analyses, matrix.rowStart, () => analyse(matrix, { held: constrained }));

/** With half as much again for the fronts, the vectors and the other systems of a cycle. */
export function bytesWithFactors(parts: JacobianParts): number {
  return 1.5 * (12 * parts.matrix.values.length + (parts.symmetric ? 8 : 16) * analysisOf(parts).factorEntries);
}

function factorised(parts: JacobianParts): Solver {
  const { matrix, pins, symmetric, memory } = parts;
  const bytes = bytesWithFactors(parts);
  if (bytes > memory) throw beyondMemory(`the factors for ${matrix.size} unknowns`, bytes, memory);
  // The matrix is stiffened in place, for as long as it takes, since a copy would cost more than all else.
  const entries = pins.map((pin) => entryPosition(matrix, pin, pin));
  const before = entries.map((entry) => matrix.values[entry]);
  try {
    const rankOnes = stiffenPins(parts, matrix.values);
    const factors = factorise(matrix, { analysis: analysisOf(parts), symmetric });
    return { solve: withRankOnes(factors, rankOnes), release: () => factors.release() };
  } finally {
    entries.forEach((entry, k) => (matrix.values[entry] = before[k]));
  }
}

/** Factorises on first use. */
export function directSolver(parts: JacobianParts, diagnosis: Diagnosis): Solver {
  let solver: Solver | undefined;
  return {
    solve(b, transposed) {
      try {
        return (solver ??= factorised(parts)).solve(b, transposed);
      } catch (error) {
        throw error instanceof SingularMatrixError ? diagnosis.explain(error.index) : error;
      }
    },
    release() {
      solver?.release();
      solver = undefined;
    },
  };
}
