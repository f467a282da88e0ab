import { factorise, fromTriplets, type Factorisation, type SparseMatrix } from '@x/linalg';
import { entryPosition } from '@x/linalg/internal';
import { addScaled, dot, range } from '../vectors.js';
import type { JacobianParts, RankOne } from './jacobian.js';

export function unitVector(length: number, index: number, value = 1): Float64Array {
  const vector = new Float64Array(length);
  vector[index] = value;
  return vector;
}

/** A diagonal entry of the size and sign that elimination would produce there. */
function pinStiffness(matrix: SparseMatrix, pin: number): number {
  const { rowStart, columns, values } = matrix;
  const entry = (row: number, column: number): number => values[entryPosition(matrix, row, column)];
  let schur = 0;
  for (let k = rowStart[pin]; k < rowStart[pin + 1]; k++) {
    const diagonal = entry(columns[k], columns[k]);
    if (diagonal !== 0) schur -= (values[k] * entry(columns[k], pin)) / diagonal;
  }
  return entry(pin, pin) || schur || 1;
}

/** Stiffens `values` at the pins, and returns all terms of rank one, with those that take the stiffening back. */
export function stiffenPins({ matrix, pins, rankOnes }: JacobianParts, values: Float64Array): RankOne[] {
  const stiffnesses = pins.map((pin) => pinStiffness(matrix, pin));
  const undoing = pins.map((pin, k) => {
    values[entryPosition(matrix, pin, pin)] += stiffnesses[k];
    return { column: unitVector(matrix.size, pin, -stiffnesses[k]), row: unitVector(matrix.size, pin) };
  });
  return [...rankOnes, ...undoing];
}

type Inverse = Pick<Factorisation, 'solve' | 'solveTransposed'>;

/** Sherman-Morrison-Woodbury: a solver for the inverted matrix plus the rank-one terms. */
export function withRankOnes(
  inverse: Inverse,
  rankOnes: readonly RankOne[],
): (b: Float64Array, transposed?: boolean) => Float64Array {
  const solvers: ((b: Float64Array) => Float64Array)[] = [];
  return (b, transposed = false) => (solvers[Number(transposed)] ??= inOneDirection(inverse, rankOnes, transposed))(b);
}

function inOneDirection(
  factors: Inverse,
  rankOnes: readonly RankOne[],
  transposed: boolean,
): (b: Float64Array) => Float64Array {
  const solve = (b: Float64Array): Float64Array => (transposed ? factors.solveTransposed(b) : factors.solve(b));
  if (rankOnes.length === 0) return solve;
  const rows = rankOnes.map(({ column, row }) => (transposed ? column : row));
  const responses = rankOnes.map(({ column, row }) => solve(transposed ? row : column));
  const count = rankOnes.length;
  const is = range(count * count).map((k) => Math.floor(k / count));
  const js = range(count * count).map((k) => k % count);
  const entries = is.map((i, k) => Number(i === js[k]) + dot(rows[i], responses[js[k]]));
  const capacitance = factorise(fromTriplets(count, is, js, entries), { symmetric: false });
  return (b) => {
    const x = solve(b);
    const amounts = capacitance.solve(Float64Array.from(rows, (row) => dot(row, x)));
    responses.forEach((response, k) => addScaled(x, -amounts[k], response));
    return x;
  };
}
