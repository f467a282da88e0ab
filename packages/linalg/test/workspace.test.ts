import { describe, expect, it } from 'vitest';
import { planFor } from '../src/analysis/analyse.js';
import { mirrored } from '../src/analysis/symmetric-pattern.js';
import { analyse, factorise, multiply } from '../src/index.js';
import { luFactors } from '../src/numeric/multifrontal.js';
import { Solver } from '../src/numeric/solver.js';
import { withWorkspace, Workspace } from '../src/wasm/workspace.js';
import { distance, gridLaplacian, wave } from './matrices.js';

describe('the work space', () => {
  it('keeps what is in use when it grows, and refuses more than 4 GiB', () => {
    const workspace = new Workspace();
    const bytes = workspace.doubles.byteLength;
    workspace.doubles.set([1, 2, 3]);
    workspace.extend(bytes + 8, 24);
    expect(workspace.doubles.byteLength).toBeGreaterThan(bytes);
    expect([...workspace.doubles.subarray(0, 3)]).toEqual([1, 2, 3]);
    expect(() => workspace.extend(5 * 2 ** 30, 0)).toThrow(/too large: it needs 5.0 GiB/);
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

  it('passes factors through page by page when they are too large to keep', () => {
    const matrix = gridLaplacian(130, 2);
    const { symmetrised, tree } = planFor(matrix, analyse(matrix));
    const ones = new Float64Array(matrix.size).fill(1);
    const scaling = { rowScale: ones, columnScale: ones };
    const factors = luFactors(mirrored(matrix, symmetrised), scaling, tree, 0.1);
    const exact = wave(matrix.size);
    const [x] = new Solver(factors, scaling, tree.positionOf, 0).solve([multiply(matrix, exact)], false);
    expect(factors.lower.length).toBeGreaterThan(1);
    expect(distance(x, exact)).toBeLessThan(1e-11);
  });
});
