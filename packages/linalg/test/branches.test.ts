import { expect, it, onTestFinished } from 'vitest';
import { planFor } from '../src/analysis/analyse.js';
import { planBranches } from '../src/analysis/branch-plan.js';
import { mirrored } from '../src/analysis/symmetric-pattern.js';
import { analyse, factorise, multiply, SingularMatrixError, useThreads } from '../src/index.js';
import { luFactors } from '../src/numeric/multifrontal.js';
import { Solver } from '../src/numeric/solver.js';
import { backwardError, distance, gridLaplacian, mapValues, seeded, wave } from './matrices.js';

/** Large enough for threads to share its branches. */
const SIDE = 180;
const grid = gridLaplacian(SIDE, 2);
const random = seeded(5);
const last = grid.size - 1;

const MATRICES = {
  definite: grid,
  unsymmetric: mapValues(grid, (value, i, j) => (i < j ? value / 2 : value)),
  'with delayed pivots': mapValues(grid, (_, i, j) => (i === j ? 1e-3 : random() - 0.5)),
  // Only a neighbour across the grid's rows can take the pivot, so delays pile up.
  'with very many delayed pivots': mapValues(grid, (_, i, j) => (Math.abs(i - j) === SIDE ? 1 : 1e-3 * random())),
  'indefinite in one corner': mapValues(grid, (value, i, j) => (i === last && j === last ? 0.1 : value)),
};

it('cuts a large tree into whole subtrees, and leaves a small one alone', () => {
  const { tree } = planFor(grid, analyse(grid));
  const { branchOf, starts } = planBranches(tree)!;
  expect(starts.length).toBeGreaterThan(60);
  expect(branchOf.at(-1)).toBe(-1);
  const strays = tree.parent.filter(
    (parent, front) => parent >= 0 && branchOf[parent] >= 0 && branchOf[parent] !== branchOf[front],
  );
  expect(strays).toHaveLength(0);
  const small = gridLaplacian(20, 2);
  expect(planBranches(planFor(small, analyse(small)).tree)).toBeUndefined();
});

it.each(Object.entries(MATRICES))('solves a matrix that is %s, alike on any number of threads', (name, matrix) => {
  const factors = factorise(matrix);
  expect(factors.method).toBe(name === 'definite' ? 'cholesky' : 'lu');
  expect(backwardError(matrix, factors)).toBeLessThan(1e-10);
  const b = wave(matrix.size);
  const alone = Buffer.from(factors.solve(b).buffer);
  onTestFinished(() => void useThreads(1));
  for (const threads of [2, 2, 3]) {
    useThreads(threads);
    expect(Buffer.from(factorise(matrix).solve(b).buffer).equals(alone)).toBe(true);
  }
});

it('serves a matrix that falls into many separate parts', () => {
  const strips = mapValues(grid, (value, i, j) => (Math.abs(i - j) === SIDE ? 0 : value));
  const kept = [...strips.columns.keys()].filter((k) => strips.values[k] !== 0);
  const parts = {
    size: grid.size,
    rowStart: grid.rowStart.map((_, row) => 3 * row - Math.ceil(row / SIDE) - Math.floor(row / SIDE)),
    columns: Int32Array.from(kept, (k) => grid.columns[k]),
    values: Float64Array.from(kept, (k) => grid.values[k]),
  };
  expect(planBranches(planFor(parts, analyse(parts)).tree)!.branchOf).not.toContain(-1);
  for (const symmetric of [true, false])
    expect(backwardError(parts, factorise(parts, { symmetric }))).toBeLessThan(1e-14);
});

it('takes over the branches that give up at a tiny pivot, and keeps the others', () => {
  const matrix = MATRICES['with delayed pivots'];
  const { symmetrised, tree } = planFor(matrix, analyse(matrix));
  const rowScale = new Float64Array(matrix.size).fill(1);
  const scaling = { rowScale, columnScale: rowScale.map((_, column) => (column % 3000 === 7 ? 2 ** -70 : 1)) };
  const solver = new Solver(luFactors(mirrored(matrix, symmetrised), scaling, tree, 0.1), scaling, tree.positionOf);
  const exact = wave(matrix.size);
  expect(distance(solver.solve([multiply(matrix, exact)], false)[0], exact)).toBeLessThan(1e-6);
});

it('names the unknown whose column vanishes deep in a branch', () => {
  const singular = mapValues(grid, (value, _, j) => (j === 7 ? 0 : value));
  expect(() => factorise(singular)).toThrow(new SingularMatrixError(7));
});
