import { describe, expect, it } from 'vitest';
import { factorise, multiply, SingularMatrixError, type SparseMatrix } from '../src/index.js';
import { assemble, diffusion, elasticity, flow, graded, square } from './finite-elements.js';
import { distance, entriesOf, fromDense, fromEntries, gridLaplacian, mapValues, seeded, wave } from './matrices.js';

const nowhere = () => false;
const everywhere = () => true;
const inclusion = ([x, y]: number[]) => (Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) < 0.25 ? 1e6 : 1);

function nullIndex(matrix: SparseMatrix, symmetric?: boolean): number | undefined {
  try {
    factorise(matrix, { symmetric });
    return undefined;
  } catch (error) {
    if (error instanceof SingularMatrixError) return error.index;
    throw error;
  }
}

/** The matrix as it is, then in random units that keep its symmetry, then in ones that do not. */
function inManyUnits(matrix: SparseMatrix): SparseMatrix[] {
  const random = seeded(matrix.size);
  const [left, right] = [0, 1].map(() => wave(matrix.size).map(() => 10 ** (23 * random() - 12)));
  return [matrix, ...[left, right].map((units) => mapValues(matrix, (value, i, j) => value * (left[i] * units[j])))];
}

const meshes = [
  ['2 by 2 squares', square(2)],
  ['7 by 7 squares', square(7)],
  ['a graded mesh', graded(2, 1e-12)],
] as const;

describe.each(meshes)('on %s, in any units', (_, mesh) => {
  it.each([
    ['a Neumann problem of degree 1', diffusion(1, nowhere, () => 1)],
    ['a Neumann problem of degree 6', diffusion(6, nowhere, inclusion)],
    ['convection without Dirichlet data', diffusion(3, nowhere, () => 0.1, [1, 0.3])],
    ['floating elasticity', elasticity(3, nowhere, 1.2e11, 8e10)],
    ['elasticity that can slide', elasticity(2, (field) => field === 0, 1, 1)],
  ])('%s is reported', (_, problem) => {
    for (const matrix of inManyUnits(assemble(mesh, problem))) expect(nullIndex(matrix)).toBeDefined();
  });

  it.each([2, 4])('a free pressure constant is reported at a pressure unknown, for degree %i', (degree) => {
    const enclosed = assemble(mesh, flow(degree, everywhere, 1e-3, [1, 0]));
    for (const matrix of inManyUnits(enclosed)) expect(enclosed.fieldOf[nullIndex(matrix)!]).toBe(2);
  });

  it.each([
    ['a stiff inclusion', diffusion(5, everywhere, inclusion)],
    ['nearly incompressible elasticity', elasticity(4, everywhere, 1e7, 1)],
    ['flow with an outlet', flow(3, ([, y]) => y > 0, 1e-3, [1, 0])],
  ])('%s is not reported', (_, problem) => {
    for (const matrix of inManyUnits(assemble(mesh, problem))) expect(nullIndex(matrix)).toBeUndefined();
  });
});

describe('singular matrices', () => {
  it.each([2, 3, 10, 50, 250])('include the floating grid of side %i, for both methods', (side) => {
    const matrix = mapValues(gridLaplacian(side, 2, true), (value) => 0.1 * value);
    for (const symmetric of [true, false]) expect(nullIndex(matrix, symmetric)).toBeDefined();
  });

  it('name an unknown of the part that floats', () => {
    const held = entriesOf(gridLaplacian(20, 2));
    for (const [i, j, value] of entriesOf(gridLaplacian(5, 2, true))) held.push([400 + i, 400 + j, value / 3]);
    expect(nullIndex(fromEntries(425, held))).toBeGreaterThanOrEqual(400);
  });

  it('include those with an empty row or column', () => {
    const rows = [
      [1, 0, 2],
      [3, 0, 4],
      [5, 0, 7],
    ];
    expect(nullIndex(fromDense(rows))).toBe(1);
    expect(nullIndex(fromDense(rows.map((_, i) => rows.map((row) => row[i]))))).toBeDefined();
    expect(nullIndex(fromDense([[0]]))).toBe(0);
  });

  it('do not include a grid held only by a reaction of 1e-12', () => {
    const matrix = mapValues(gridLaplacian(40, 2, true), (value, i, j) => (i === j ? value + 1e-12 : value));
    const exact = wave(matrix.size);
    expect(distance(factorise(matrix).solve(multiply(matrix, exact)), exact)).toBeLessThan(1e-2);
  });

  it('do not include a matrix whose row units drift smoothly over 24 decades', () => {
    const matrix = gridLaplacian(80, 2);
    const drifting = mapValues(matrix, (value, row) => value * 0.5 ** Math.floor(row / 80));
    const exact = wave(matrix.size);
    expect(distance(factorise(drifting).solve(multiply(drifting, exact)), exact)).toBeLessThan(1e-9);
  });
});
