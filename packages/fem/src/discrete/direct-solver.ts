import { factorise, SingularMatrixError } from '@x/linalg';
import { entryPosition } from '../space/pattern.js';
import { freeSystemOf, type FreeSystem } from './free-system.js';
import type { Diagnosis, Jacobian, JacobianParts } from './jacobian.js';
import { pinStiffness, unitVector, withRankOnes } from './woodbury.js';

function factorised(parts: JacobianParts, free: FreeSystem): Jacobian['solve'] {
  if (free.unknowns.length === 0) return (b) => new Float64Array(b.length);
  const matrix = free.matrixOf(parts.matrix);
  const rankOnes = parts.rankOnes.map(({ column, row }) => ({
    column: free.restrict(column),
    row: free.restrict(row),
  }));
  for (const pin of parts.pins.map((unknown) => free.numberOf(unknown))) {
    const stiffness = pinStiffness(matrix, pin);
    matrix.values[entryPosition(matrix, pin, pin)] += stiffness;
    rankOnes.push({ column: unitVector(matrix.size, pin, -stiffness), row: unitVector(matrix.size, pin) });
  }
  const factors = factorise(matrix, { analysis: free.analysis, symmetric: parts.symmetric });
  const solvers: ((b: Float64Array) => Float64Array)[] = [];
  return (b, transposed = false) =>
    free.extend((solvers[Number(transposed)] ??= withRankOnes(factors, rankOnes, transposed))(free.restrict(b)));
}

/** Factorises on first use. */
export function directSolver(parts: JacobianParts, diagnosis: Diagnosis): Jacobian['solve'] {
  const free = (): FreeSystem => freeSystemOf(parts.matrix, parts.constrained);
  let solver: Jacobian['solve'] | undefined;
  return (b, transposed) => {
    try {
      return (solver ??= factorised(parts, free()))(b, transposed);
    } catch (error) {
      throw error instanceof SingularMatrixError ? diagnosis.explain(free().unknowns[error.index]) : error;
    }
  };
}
