import { describe, expect, it } from 'vitest';
import { planFor } from '../src/analysis/analyse.js';
import { mirrored } from '../src/analysis/symmetric-pattern.js';
import { analyse, factorise, multiply } from '../src/index.js';
import { choleskyFactors, luFactors } from '../src/numeric/multifrontal.js';
import { Solver } from '../src/numeric/solver.js';
import { withWorkspace, Workspace } from '../src/wasm/workspace.js';
import { distance, gridLaplacian, mapValues, seeded, wave } from './matrices.js';

describe('the work space', () => {
  it('keeps what is in use when it grows, and refuses more than 4 GiB', () => {
    const workspace = new Workspace();
    const bytes = workspace.doubles.byteLength;
    workspace.doubles.set([1, 2, 3]);
    workspace.extend(bytes + 8);
    expect(workspace.doubles.byteLength).toBeGreaterThan(bytes);
    expect([...workspace.doubles.subarray(0, 3)]).toEqual([1, 2, 3]);
    expect(() => workspace.extend(5 * 2 ** 30)).toThrow(/too large: it needs 5.0 GiB/);
  });

  it('holds nothing that a factorisation depends on', () => {
    const matrix = gridLaplacian(20, 2);
    const exact = wave(matrix.size);
    const scribble = () =>
      withWorkspace((workspace) => {
        workspace.claim(0);
        workspace.doubles.fill(NaN, 0, 2 ** 20);
      });
    for (const symmetric of [true, false]) {
      scribble();
      const factors = factorise(matrix, { symmetric });
      scribble();
      expect(distance(factors.solve(multiply(matrix, exact)), exact)).toBeLessThan(1e-12);
    }
  });

  it.each(['cholesky', 'lu'])('gives the same %s factors when the stack has to leave it', (method) => {
    const grid = gridLaplacian(12, 3);
    const random = seeded(1);
    // A weak diagonal delays pivots.
    const matrix = method === 'lu' ? mapValues(grid, (_, i, j) => (i === j ? 1e-3 : random() - 0.5)) : grid;
    const { symmetrised, tree } = planFor(matrix, analyse(matrix));
    const ones = new Float64Array(matrix.size).fill(1);
    const scaling = { rowScale: ones, columnScale: ones };
    const full = mirrored(matrix, symmetrised);
    const exact = wave(matrix.size);
    const solveWithin = (budget?: number) => {
      const factors =
        method === 'lu' ? luFactors(full, scaling, tree, 0.1, budget) : choleskyFactors(full, scaling, tree, budget)!;
      return new Solver(factors, scaling, tree.positionOf).solve([multiply(matrix, exact)], false)[0];
    };
    const resident = solveWithin();
    expect(distance(resident, exact)).toBeLessThan(1e-8);
    // From every front evicting the stack to only the largest doing so.
    for (const mebibytes of [0, 5, 5.25, 5.5, 6]) expect(solveWithin(mebibytes * 2 ** 20)).toEqual(resident);
  });

  it('refuses a front beyond 4 GiB at once, and serves the next matrix', () => {
    const matrix = gridLaplacian(24_000, 1);
    const { symmetrised, tree } = planFor(matrix, analyse(matrix));
    const ones = new Float64Array(matrix.size).fill(1);
    const oneFront = {
      ...tree,
      pivotStart: Int32Array.of(0, matrix.size),
      boundaryStart: Int32Array.of(0, 0),
      parent: Int32Array.of(-1),
    };
    expect(() =>
      choleskyFactors(mirrored(matrix, symmetrised), { rowScale: ones, columnScale: ones }, oneFront),
    ).toThrow(new RangeError('The matrix is too large: it needs 4.3 GiB of work space, and the limit is 4 GiB.'));
    const small = gridLaplacian(10, 2);
    expect(distance(factorise(small).solve(multiply(small, wave(100))), wave(100))).toBeLessThan(1e-12);
  });

  it('solves alike while factors pass through page by page, and once they stay', () => {
    const matrix = gridLaplacian(160, 2);
    const { symmetrised, tree } = planFor(matrix, analyse(matrix));
    const ones = new Float64Array(matrix.size).fill(1);
    const scaling = { rowScale: ones, columnScale: ones };
    const factors = luFactors(mirrored(matrix, symmetrised), scaling, tree, 0.1);
    const exact = wave(matrix.size);
    const solver = new Solver(factors, scaling, tree.positionOf);
    const [x] = solver.solve([multiply(matrix, exact)], false);
    for (let k = 0; k < 25; k++) expect(distance(solver.solve([multiply(matrix, exact)], false)[0], x)).toBe(0);
    expect(factors.lower.length).toBeGreaterThan(1);
    expect(distance(x, exact)).toBeLessThan(1e-11);
  });
});
