import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { factorise, multiply, SingularMatrixError, type SparseMatrix } from '../src/index.js';
import { distance, entriesOf, fromEntries, largest, mapValues, seeded, wave, type Entry } from './matrices.js';

const shapes = fc.record({
  seed: fc.noBias(fc.nat()),
  size: fc.noBias(fc.integer({ min: 1, max: 130 })),
  perRow: fc.constantFrom(0.5, 1, 2, 4, 30),
});
type Shape = { seed: number; size: number; perRow: number };

const forAll = (check: (shape: Shape, random: () => number) => void) =>
  fc.assert(
    fc.property(shapes, (shape) => check(shape, seeded(shape.seed))),
    { seed: 20, numRuns: 100 },
  );

function scattered({ size, perRow }: Shape, random: () => number): Entry[] {
  const index = () => Math.floor(random() * size);
  return Array.from({ length: Math.ceil(size * perRow) }, () => [index(), index(), 2 * random() - 1]);
}

/** Adds a diagonal that dominates its row and its column, which keeps the matrix well conditioned. */
function dominant(size: number, entries: Entry[], sign: (row: number) => number = () => 1): Entry[] {
  const sums = new Array(size).fill(0.1);
  for (const [row, column, value] of entries) for (const line of [row, column]) sums[line] += Math.abs(value);
  return [...entries, ...sums.map((sum, row): Entry => [row, row, sign(row) * sum])];
}

const withMirrors = (entries: Entry[]) => [...entries, ...entries.map(([i, j, value]): Entry => [j, i, value])];

/** Unsymmetric in pattern and values, and with its good pivots anywhere but on the diagonal. */
function shuffled(shape: Shape, random: () => number): SparseMatrix {
  const keys = Array.from({ length: shape.size }, random);
  const order = keys.map((_, i) => i).sort((a, b) => keys[a] - keys[b]);
  const entries = dominant(shape.size, scattered(shape, random)).map(([i, j, value]): Entry => [order[i], j, value]);
  return fromEntries(shape.size, entries);
}

/** Gauss–Jordan elimination with partial pivoting. */
function denseSolve(size: number, entries: Entry[], b: Float64Array): Float64Array {
  const rows = Array.from(b, (value) => new Float64Array(size + 1).fill(value, size));
  for (const [row, column, value] of entries) rows[row][column] = value;
  for (let k = 0; k < size; k++) {
    for (let i = k + 1; i < size; i++) {
      if (Math.abs(rows[i][k]) > Math.abs(rows[k][k])) [rows[i], rows[k]] = [rows[k], rows[i]];
    }
    for (const row of rows) {
      const factor = row === rows[k] ? 0 : row[k] / rows[k][k];
      if (factor !== 0) for (let j = k; j <= size; j++) row[j] -= factor * rows[k][j];
    }
  }
  return b.map((_, i) => rows[i][size] / rows[i][i]);
}

function expectAsDense(matrix: SparseMatrix): string {
  const factors = factorise(matrix);
  const b = wave(matrix.size);
  const entries = entriesOf(matrix);
  const transposed = entries.map(([i, j, value]): Entry => [j, i, value]);
  const [x, y] = [entries, transposed].map((list) => denseSolve(matrix.size, list, b));
  expect(distance(factors.solve(b), x)).toBeLessThan(1e-11 * largest(x));
  expect(distance(factors.solveTransposed(b), y)).toBeLessThan(1e-11 * largest(y));
  return factors.method;
}

describe('random matrices', () => {
  it('definite ones of either sign get Cholesky and agree with dense elimination', () => {
    forAll((shape, random) => {
      const entries = dominant(shape.size, withMirrors(scattered(shape, random)), () => (shape.seed % 2 ? 1 : -1));
      expect(expectAsDense(fromEntries(shape.size, entries))).toBe('cholesky');
    });
  });

  it('symmetric indefinite ones agree with dense elimination', () => {
    forAll((shape, random) => {
      const entries = dominant(shape.size, withMirrors(scattered(shape, random)), (row) => (row % 3 ? 1 : -1));
      expectAsDense(fromEntries(shape.size, entries));
    });
  });

  it('unsymmetric ones without a diagonal agree with dense elimination', () => {
    forAll((shape, random) => void expectAsDense(shuffled(shape, random)));
  });

  it('ones with runs of equal rows agree with dense elimination', () => {
    forAll((shape, random) => {
      const size = 3 * Math.ceil(shape.size / 3);
      const offsets = [0, 1, 2].flatMap((i) => [0, 1, 2].map((j) => [i, j]));
      const links = dominant(size / 3, scattered({ ...shape, size: size / 3 }, random));
      const blocks = (shape.seed % 2 ? links : withMirrors(links)).flatMap(([i, j]) =>
        offsets.map(([down, across]): Entry => [3 * i + down, 3 * j + across, random() - 0.5]),
      );
      expectAsDense(fromEntries(size, dominant(size, blocks)));
    });
  });

  it('keep their accuracy in every unknown when rows and columns have wild units', () => {
    forAll((shape, random) => {
      const [rowUnit, columnUnit] = [0, 1].map(() => wave(shape.size).map(() => 10 ** (23 * random() - 12)));
      const plain = shuffled(shape, random);
      const exact = wave(shape.size);
      const b = multiply(plain, exact).map((value, i) => value * rowUnit[i]);
      const x = factorise(mapValues(plain, (value, i, j) => value * rowUnit[i] * columnUnit[j])).solve(b);
      const inPlainUnits = x.map((value, i) => value * columnUnit[i]);
      expect(distance(inPlainUnits, exact)).toBeLessThan(1e-9);
    });
  });

  it('are reported, with a guilty unknown, when one column is a multiple of another', () => {
    forAll((shape, random) => {
      fc.pre(shape.size > 1);
      const source = Math.floor(random() * shape.size);
      const copy = (source + 1 + Math.floor(random() * (shape.size - 1))) % shape.size;
      const others = entriesOf(shuffled(shape, random)).filter(([, column]) => column !== copy);
      const copied = others.filter(([, j]) => j === source).map(([i, , value]): Entry => [i, copy, 0.3 * value]);
      expect(() => factorise(fromEntries(shape.size, [...others, ...copied]))).toThrow(
        expect.objectContaining({ name: SingularMatrixError.name, index: expect.toBeOneOf([source, copy]) }),
      );
    });
  });
});
