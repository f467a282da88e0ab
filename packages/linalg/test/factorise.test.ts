import { describe, expect, it } from 'vitest';
import { analyse, factorise, multiply } from '../src/index.js';
import { assemble, diffusion, elasticity, flow, graded, square } from './finite-elements.js';
import {
  backwardError,
  distance,
  entriesOf,
  fromDense,
  fromEntries,
  gridLaplacian,
  largest,
  mapValues,
  wave,
} from './matrices.js';

const everywhere = () => true;
const aboveOutflow = ([, y]: number[]) => y > 0;

describe('finite element matrices', () => {
  it.each([1, 2, 3, 4, 5, 6, 7])('degree %i on cells from 1 to 1e-12, with jumps of 1e6', (degree) => {
    const jumps = ([x, y]: number[]) => (Math.sin(Math.log(x + y)) > 0 ? 1e6 : 1);
    const matrix = assemble(graded(2, 1e-12), diffusion(degree, everywhere, jumps));
    const factors = factorise(matrix);
    expect(factors.method).toBe('cholesky');
    expect(backwardError(matrix, factors)).toBeLessThan(1e-13);
  });

  it('steel, negated, beside Dirichlet rows of +1', () => {
    const matrix = assemble(square(6), elasticity(3, everywhere, -1.2e11, -8e10));
    const factors = factorise(matrix);
    expect(factors.method).toBe('cholesky');
    expect(backwardError(matrix, factors)).toBeLessThan(1e-13);
  });

  it.each([
    ['convection at degree 1', square(40), diffusion(1, everywhere, () => 1e-9, [1, 0.3])],
    ['convection at degree 3', square(14), diffusion(3, everywhere, () => 1e-9, [1, 0.3])],
    ['Stokes', square(8), flow(4, aboveOutflow, 1e-3)],
    ['graded Stokes', graded(2, 1e-12), flow(4, aboveOutflow, 1e-3)],
    ['graded Oseen', graded(2, 1e-12), flow(4, aboveOutflow, 1e-5, [1, 0.3])],
  ])('%s', (_, mesh, problem) => {
    const matrix = assemble(mesh, problem);
    const factors = factorise(matrix);
    expect(factors.method).toBe('lu');
    expect(backwardError(matrix, factors)).toBeLessThan(1e-10);
  });

  it.each([1e-12, 1e11])('Stokes with a viscosity of %d, and pressures to match', (viscosity) => {
    const matrix = assemble(square(8), flow(2, aboveOutflow, viscosity));
    const exact = wave(matrix.size).map((value, i) => (matrix.fieldOf[i] === 2 ? value * viscosity : value));
    const x = factorise(matrix).solve(multiply(matrix, exact));
    expect(largest(x.map((value, i) => value / exact[i] - 1))).toBeLessThan(1e-10);
  });
});

describe('the choice of method', () => {
  const laplacian = gridLaplacian(30, 2);

  it('falls back to LU when a positive diagonal hides indefiniteness', () => {
    const helmholtz = mapValues(laplacian, (value, i, j) => (i === j ? value - 0.3 : value));
    const factors = factorise(helmholtz, { symmetric: true });
    expect(factors.method).toBe('lu');
    expect(backwardError(helmholtz, factors)).toBeLessThan(1e-12);
  });

  it('obeys symmetric: false, and is not misled by symmetric: true', () => {
    expect(factorise(laplacian, { symmetric: false }).method).toBe('lu');
    const skewed = mapValues(laplacian, (value, i, j) => (i === 40 && j === 41 ? value + 1e-10 : value));
    expect(factorise(skewed, { symmetric: true }).method).toBe('lu');
  });

  it('keeps a one-way coupling that is tiny only because of its units', () => {
    const coupled = fromDense([
      [1, 1e-20],
      [0, 1],
    ]);
    expect(factorise(coupled).solve(Float64Array.of(3, 1e20))[0]).toBeCloseTo(2, 12);
  });
});

describe('factorisations', () => {
  it('solves a system without unknowns', () => {
    expect(factorise(fromDense([])).solve(new Float64Array(0))).toHaveLength(0);
  });

  it('share an analysis, and outlive their values and each other', () => {
    const pattern = gridLaplacian(25, 2);
    const analysis = analyse(pattern);
    const systems = [0, 0.5, 3].map((wind) => mapValues(pattern, (value, i, j) => value + wind * Math.sign(i - j)));
    const factors = systems.map((system) => {
      pattern.values.set(system.values);
      return factorise(pattern, { analysis });
    });
    for (const i of [0, 2, 1, 1, 0]) expect(backwardError(systems[i], factors[i])).toBeLessThan(1e-13);
  });

  it.each([0, 2])('solve many right-hand sides exactly as they solve one, with a wind of %i', (wind) => {
    const factors = factorise(mapValues(gridLaplacian(15, 2), (value, i, j) => value + wind * Math.sign(i - j)));
    const bs = Array.from({ length: 19 }, (_, phase) => wave(225, phase));
    expect(factors.solveMany(bs)).toEqual(bs.map((b) => factors.solve(b)));
    expect(factors.solveMany(bs, { transposed: true })).toEqual(bs.map((b) => factors.solveTransposed(b)));
  });

  it.each([true, false])('handle large fronts and many pages, with symmetric: %s', (symmetric) => {
    const matrix = gridLaplacian(24, 3);
    const exact = wave(matrix.size);
    expect(distance(factorise(matrix, { symmetric }).solve(multiply(matrix, exact)), exact)).toBeLessThan(1e-12);
  });

  it('handle the dense row of a zero-mean constraint without fill', () => {
    const floating = gridLaplacian(60, 2, true);
    const { size } = floating;
    const entries = entriesOf(floating);
    for (let i = 0; i < size; i++) entries.push([i, size, 1e-9], [size, i, 1e-9]);
    const bordered = fromEntries(size + 1, entries);
    expect(analyse(bordered).factorEntries).toBeLessThan(1.1 * analyse(floating).factorEntries + size);
    expect(backwardError(bordered, factorise(bordered))).toBeLessThan(1e-11);
  });
});

it('hands released pages to later factors once, and spares those still in use', () => {
  const matrix = gridLaplacian(180, 2);
  const b = wave(matrix.size);
  const [first, kept] = [factorise(matrix), factorise(matrix)];
  const expected = kept.solve(b);
  first.release();
  first.release();
  const later = [false, true].map((symmetric) =>
    factorise(
      mapValues(matrix, (value) => 3 * value),
      { symmetric },
    ),
  );
  expect(() => first.solve(b)).toThrow('released');
  expect(distance(kept.solve(b), expected)).toBe(0);
  for (const factors of later)
    expect(
      distance(
        factors.solve(b).map((x) => 3 * x),
        expected,
      ),
    ).toBeLessThan(1e-7);
});
