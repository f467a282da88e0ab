import { afterEach, expect, test } from 'vitest';
import { fromTriplets, multigrid, multiply, multiplyTransposed, useThreads, type SparseMatrix } from '../src/index.js';
import { distance, fromDense, gridLaplacian, largest, mapValues, seeded, wave } from './matrices.js';

afterEach(() => useThreads(1));

function solved(solver, b, options = {}) {
  const result = solver.solve(b, options);
  expect(result.status).toBe('converged');
  return result;
}

/** Solves for a known x, and returns the iterations. */
function recover(matrix: SparseMatrix, { symmetric = true, transposed = false } = {}): number {
  const x = wave(matrix.size);
  const b = (transposed ? multiplyTransposed : multiply)(matrix, x);
  const { solution, iterations } = solved(multigrid(matrix, { symmetric }), b, { transposed });
  expect(distance(solution, x)).toBeLessThan(1e-9 * largest(x));
  return iterations;
}

const withWind = (side: number) =>
  mapValues(
    gridLaplacian(side, 2),
    (value, row, column) => value + (Math.abs(column - row) === 1 ? 0.2 * (column - row) : 0),
  );

test('the iterations do not grow with the grid', () => {
  for (const side of [30, 100, 300]) expect(recover(gridLaplacian(side, 2))).toBeLessThan(14);
  for (const side of [10, 35]) expect(recover(gridLaplacian(side, 3))).toBeLessThan(14);
});

test('a negative definite matrix, and one of tiny entries, take as many', () => {
  const matrix = gridLaplacian(40, 2);
  for (const factor of [-1, 2 ** -200])
    expect(recover(mapValues(matrix, (value) => factor * value))).toBe(recover(matrix));
});

test.each([false, true])('convection, transposed: %s', (transposed) => {
  expect(recover(withWind(150), { symmetric: false, transposed })).toBeLessThan(30);
});

test('a mildly indefinite matrix is passed on to GMRES', () => {
  expect(
    recover(mapValues(gridLaplacian(40, 2), (value, row, column) => value - (row === column ? 0.04 : 0))),
  ).toBeLessThan(60);
});

test('a strongly indefinite one is given up early', () => {
  const matrix = mapValues(gridLaplacian(60, 2), (value, row, column) => value - (row === column ? 2.1 : 0));
  const { status, iterations } = multigrid(matrix, { symmetric: true }).solve(wave(matrix.size));
  expect(status).toBe('stalled');
  expect(iterations).toBeLessThan(200);
});

test('a singular matrix does not pass, even with a load in balance', () => {
  for (const matrix of [gridLaplacian(50, 2, true), gridLaplacian(200, 2, true), gridLaplacian(20, 3, true)]) {
    const { status } = multigrid(matrix, { symmetric: true }).solve(multiply(matrix, wave(matrix.size)));
    expect(status).not.toBe('converged');
  }
});

test('held unknowns are left out', () => {
  const matrix = gridLaplacian(50, 2, true);
  const held = Uint8Array.from({ length: matrix.size }, (_, row) => Number(row % 50 === 0));
  const x = wave(matrix.size).map((value, row) => (held[row] ? 0 : value));
  const b = multiply(matrix, x).map((value, row) => (held[row] ? NaN : value));
  expect(distance(solved(multigrid(matrix, { symmetric: true, held }), b).solution, x)).toBeLessThan(1e-8);
});

test('the accuracy is the one asked for', () => {
  const matrix = gridLaplacian(80, 2);
  const x = wave(matrix.size);
  const [solver, b] = [multigrid(matrix, { symmetric: true }), multiply(matrix, x)];
  for (const options of [{ relative: 1e-4 / 3 }, { absolute: [1e-4] }]) {
    const error = distance(solved(solver, b, options).solution, x);
    expect(error).toBeLessThan(2e-4);
    expect(error).toBeGreaterThan(1e-7);
  }
  expect(largest(solved(solver, b, { absolute: [100] }).solution)).toBe(0);
  expect(solved(solver, new Float64Array(matrix.size)).iterations).toBe(0);
  expect(solver.solve(b, { mostIterations: 3 })).toEqual({ status: 'stalled', iterations: 3 });
});

test('a guess saves iterations', () => {
  const matrix = gridLaplacian(80, 2);
  const x = wave(matrix.size);
  const [solver, b] = [multigrid(matrix, { symmetric: true }), multiply(matrix, x)];
  const guess = x.map((value) => value + 1e-7);
  const { solution, iterations } = solved(solver, b, { guess });
  expect(distance(solution, x)).toBeLessThan(1e-9);
  expect(iterations).toBeLessThan(solved(solver, b).iterations / 2);
  expect(largest(solved(solver, new Float64Array(matrix.size), { guess }).solution)).toBe(0);
});

test('unknowns in any order', () => {
  const { size, rowStart, columns, values } = gridLaplacian(150, 2);
  const random = seeded(3);
  const keys = Array.from({ length: size }, random);
  const places = keys.map((_, row) => row).sort((a, b) => keys[a] - keys[b]);
  const rows = places.flatMap((place, row) => Array(rowStart[row + 1] - rowStart[row]).fill(place));
  expect(
    recover(
      fromTriplets(
        size,
        rows,
        columns.map((column) => places[column]),
        values,
      ),
    ),
  ).toBeLessThan(20);
});

test('neither threads nor other solvers in between change a bit', () => {
  const matrices = [gridLaplacian(200, 2), withWind(150), gridLaplacian(30, 3)];
  const solvers = matrices.map((matrix, k) => multigrid(matrix, { symmetric: k !== 1 }));
  const solveAll = () => solvers.map((solver, k) => solved(solver, wave(matrices[k].size)).solution);
  const alone = solveAll();
  useThreads(2);
  for (let round = 0; round < 3; round++) solveAll().forEach((x, k) => expect(distance(x, alone[k])).toBe(0));
});

test('many solvers share the work space', () => {
  const run = (count: number) => {
    for (let k = 0; k < count; k++) recover(gridLaplacian(6, 2));
    return process.memoryUsage.rss();
  };
  const before = run(200);
  expect(run(2000) - before).toBeLessThan(80 * 2 ** 20);
});

test('small and diagonal matrices', () => {
  expect(recover(fromDense([[3]]))).toBe(1);
  const rows = Array.from({ length: 500 }, (_, row) => row);
  expect(recover(fromTriplets(500, rows, rows, wave(500)))).toBe(1);
});

test('bad input is named', () => {
  const matrix = gridLaplacian(5, 2);
  const triangle = fromTriplets(2, [0, 0, 1], [0, 1, 1], [1, 1, 1]);
  expect(() => multigrid(triangle, { symmetric: false })).toThrow('pattern is symmetric');
  expect(() => multigrid(matrix, { symmetric: true, held: new Uint8Array(3) })).toThrow('held has length 3');
  expect(() => multigrid(matrix, { symmetric: true }).solve(wave(25).with(7, NaN))).toThrow('Entry 7');
});
