import { describe, expect, it } from 'vitest';
import { blockIlu, multiply, multiplyTransposed, solveByBicg, solveByGmres } from '../src/index.js';
import { distance, fromDense, fromEntries, gridLaplacian, mapValues, seeded, wave, type Entry } from './matrices.js';

/** Shuffled cells of a grid with blocks of 3 to 7, whose large entries lie off the diagonal. The flow runs up and right. */
function cells(width: number, height: number, downstream: number) {
  const random = seeded(7);
  const keys = Array.from({ length: width * height }, random);
  const numbers = [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
  const start = new Int32Array(keys.length + 1);
  keys.forEach((_, k) => (start[k + 1] = start[k] + 3 + (k % 5)));
  const entries: Entry[] = [];
  const couple = (from: number, to: number, weight: number) => {
    const [i, j] = [numbers[from], numbers[to]];
    const [rows, columns] = [start[i + 1] - start[i], start[j + 1] - start[j]];
    for (let r = 0; r < rows; r++) {
      entries.push([start[i] + r, start[j] + ((r + 1) % columns), weight]);
      entries.push([start[i] + r, start[j] + ((r + 2) % columns), 0.02 * weight * (random() - 0.5)]);
    }
  };
  keys.forEach((_, cell) => {
    couple(cell, cell, 2.05 + 2 * downstream);
    for (const before of [cell % width > 0 ? cell - 1 : -1, cell - width].filter((other) => other >= 0)) {
      couple(cell, before, -1);
      couple(before, cell, -downstream);
    }
  });
  const matrix = fromEntries(start[keys.length], entries);
  const exact = wave(matrix.size);
  const [b, c] = [multiply(matrix, exact), multiplyTransposed(matrix, exact)];
  return { matrix, start, exact, b, c, preconditioner: blockIlu(matrix, start) };
}

const identity = { solve: (b: Float64Array) => b.slice(), solveTransposed: (b: Float64Array) => b.slice() };
const unit = (size: number, index: number) => new Float64Array(size).map((_, i) => Number(i === index));

describe('blockIlu', () => {
  it.each([
    ['a shuffled chain', 40, 1, 1],
    ['shuffled upwind transport', 12, 12, 0],
    ['one block', 1, 1, 0],
  ])('is exact for %s', (_, width, height, downstream) => {
    const { preconditioner, exact, b, c } = cells(width, height, downstream);
    expect(distance(preconditioner.solve(b), exact)).toBeLessThan(1e-12);
    expect(distance(preconditioner.solveTransposed(c), exact)).toBeLessThan(1e-12);
  });

  it('is exact where every block is present, whatever the units', () => {
    const random = seeded(3);
    const dense = fromDense(Array.from({ length: 12 }, () => Array.from({ length: 12 }, () => random() - 0.5)));
    const matrix = mapValues(dense, (value, row) => value * 1e20 ** (row % 3));
    const x = blockIlu(matrix, Int32Array.of(0, 3, 7, 8, 12)).solve(multiply(matrix, wave(12)));
    expect(distance(x, wave(12))).toBeLessThan(1e-10);
  });

  it('names a row of a singular block, and refuses bad blocks', () => {
    const matrix = fromDense([
      [1, 0, 0],
      [0, 0.1, 0.3],
      [0, 0.3, 0.9],
    ]);
    expect(() => blockIlu(matrix, Int32Array.of(0, 1, 3))).toThrow(
      expect.objectContaining({ name: 'SingularMatrixError', index: 2 }),
    );
    expect(() => blockIlu(matrix, Int32Array.of(0, 2))).toThrow(/blockStart/);
  });
});

const { matrix, exact, b, c, preconditioner } = cells(16, 16, 0.8);
const options = { preconditioner, reduction: 1e-11 };

describe('solveByGmres', () => {
  it.each([false, true])('solves, with transposed %s', (transposed) => {
    const { solution, converged, iterations } = solveByGmres(matrix, transposed ? c : b, { ...options, transposed });
    expect(converged).toBe(true);
    expect(iterations).toBeLessThan(50);
    expect(distance(solution, exact)).toBeLessThan(1e-8);
  });

  it('restarts, and takes a tiny right side', () => {
    const grid = gridLaplacian(30, 2);
    const load = multiply(grid, wave(900)).map((value) => value * 1e-200);
    const { solution, iterations } = solveByGmres(grid, load, { ...options, preconditioner: identity });
    expect(iterations).toBeGreaterThan(60);
    expect(
      distance(
        solution.map((value) => value * 1e200),
        wave(900),
      ),
    ).toBeLessThan(1e-7);
  });

  it('says when it has not converged', () => {
    expect(solveByGmres(matrix, b, { ...options, mostIterations: 3 })).toMatchObject({
      iterations: 3,
      converged: false,
    });
    expect(solveByGmres(matrix, b, { ...options, reduction: 1e-30 }).converged).toBe(false);
  });
});

describe('solveByBicg', () => {
  it('solves both systems in fewer steps than two runs of GMRES', () => {
    const { solution, adjoint, converged, iterations } = solveByBicg(matrix, b, c, options);
    expect(converged).toBe(true);
    expect(Math.max(distance(solution, exact), distance(adjoint, exact))).toBeLessThan(1e-8);
    expect(iterations).toBeLessThan(1.5 * solveByGmres(matrix, b, options).iterations);
    expect(solveByBicg(matrix, b, c, { ...options, mostIterations: 3 })).toMatchObject({
      iterations: 3,
      converged: false,
    });
  });

  const grid = gridLaplacian(20, 2);
  const zero = new Float64Array(400);
  const mode = zero.map(
    (_, i) => Math.sin((Math.PI * ((i % 20) + 1)) / 21) * Math.sin((Math.PI * (Math.floor(i / 20) + 1)) / 21),
  );
  const pointwise = blockIlu(
    grid,
    Int32Array.from({ length: 401 }, (_, i) => i),
  );
  it.each([
    ['a zero load', zero, wave(400)],
    ['a zero goal', wave(400), zero],
    ['two zeros', zero, zero],
    ['distant supports', unit(400, 0), unit(400, 399)],
    ['a load that one step solves', mode, wave(400)],
  ])('copes with %s', (_, load, goal) => {
    for (const preconditioner of [identity, pointwise]) {
      const { solution, adjoint, converged } = solveByBicg(grid, load, goal, { ...options, preconditioner });
      expect(converged).toBe(true);
      expect(distance(multiply(grid, solution), load)).toBeLessThan(1e-8);
      expect(distance(multiplyTransposed(grid, adjoint), goal)).toBeLessThan(1e-8);
    }
  });
});
