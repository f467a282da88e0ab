import { analyse, factorise, SingularMatrixError, type Analysis, type Factorisation } from '@x/linalg';
import { memo } from '../memo.js';
import { entryPosition } from '../space/pattern.js';
import type { Diagnosis, Jacobian, JacobianParts } from './jacobian.js';
import { beyondMemory } from './memory.js';
import { pinStiffness, unitVector, withRankOnes } from './woodbury.js';

const analyses = new WeakMap<Int32Array, Analysis>();

/** All Jacobians of one discretisation share their pattern, and so its analysis. */
export const analysisOf = ({ matrix, constrained }: JacobianParts): Analysis =>
  memo(analyses, matrix.rowStart, () => analyse(matrix, { held: constrained }));

/** With half as much again for the fronts, the vectors and the other systems of a cycle. */
export function bytesWithFactors(parts: JacobianParts): number {
  return 1.5 * (12 * parts.matrix.values.length + (parts.symmetric ? 8 : 16) * analysisOf(parts).factorEntries);
}

/** The matrix is stiffened in place, for as long as it takes, since a copy would cost more than all else. */
function stiffenedFactors(parts: JacobianParts, stiffnesses: readonly number[]): Factorisation {
  const { matrix, pins, symmetric } = parts;
  const entries = pins.map((pin) => entryPosition(matrix, pin, pin));
  const before = entries.map((entry) => matrix.values[entry]);
  try {
    entries.forEach((entry, k) => (matrix.values[entry] += stiffnesses[k]));
    return factorise(matrix, { analysis: analysisOf(parts), symmetric });
  } finally {
    entries.forEach((entry, k) => (matrix.values[entry] = before[k]));
  }
}

function factorised(parts: JacobianParts): Jacobian['solve'] {
  const { matrix, pins, memory } = parts;
  const bytes = bytesWithFactors(parts);
  if (bytes > memory) throw beyondMemory(`the factors for ${matrix.size} unknowns`, bytes, memory);
  const stiffnesses = pins.map((pin) => pinStiffness(matrix, pin));
  const factors = stiffenedFactors(parts, stiffnesses);
  const rankOnes = [
    ...parts.rankOnes,
    ...pins.map((pin, k) => ({
      column: unitVector(matrix.size, pin, -stiffnesses[k]),
      row: unitVector(matrix.size, pin),
    })),
  ];
  const solvers: ((b: Float64Array) => Float64Array)[] = [];
  return (b, transposed = false) => (solvers[Number(transposed)] ??= withRankOnes(factors, rankOnes, transposed))(b);
}

/** Factorises on first use. */
export function directSolver(parts: JacobianParts, diagnosis: Diagnosis): Jacobian['solve'] {
  let solver: Jacobian['solve'] | undefined;
  return (b, transposed) => {
    try {
      return (solver ??= factorised(parts))(b, transposed);
    } catch (error) {
      throw error instanceof SingularMatrixError ? diagnosis.explain(error.index) : error;
    }
  };
}
