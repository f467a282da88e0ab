import { describe, expect, it } from 'vitest';
import { analyse, factorise, fromTriplets, multiply, multiplyTransposed } from '../src/index.js';
import { fromDense, gridLaplacian } from './matrices.js';

const matrix = fromTriplets(3, [2, 0, 0, 2, 0], [0, 2, 1, 2, 2], [5, 1, 2, 0, 3]);
const vector = (...values: number[]) => Float64Array.from(values);
const pattern = (rowStart: number[], columns: number[]) => ({
  size: 2,
  rowStart: Int32Array.from(rowStart),
  columns: Int32Array.from(columns),
});

describe('sparse matrices', () => {
  it('sorts triplets, sums duplicates and keeps zeros', () => {
    expect([...matrix.rowStart]).toEqual([0, 2, 2, 4]);
    expect([...matrix.columns]).toEqual([1, 2, 0, 2]);
    expect([...matrix.values]).toEqual([2, 4, 5, 0]);
  });

  it('multiplies, overwriting the given output', () => {
    const out = vector(9, 9, 9);
    expect(multiply(matrix, vector(1, 2, 3))).toEqual(vector(16, 0, 5));
    expect(multiplyTransposed(matrix, vector(1, 2, 3), out)).toBe(out);
    expect(out).toEqual(vector(15, 2, 4));
  });
});

describe('bad input', () => {
  const good = gridLaplacian(2, 1);
  const x = vector(1, 2, 3);

  it.each([
    [/size of a matrix/, () => fromTriplets(1.5, [], [], [])],
    [/columns has length 0, but needs 1/, () => fromTriplets(2, [0], [], [1])],
    [/Triplet 1 has row 2/, () => fromTriplets(2, [0, 2], [0, 0], [1, 1])],
    [/row 1, column 0 is NaN/, () => fromTriplets(2, [1], [0], [NaN])],
    [/x has length 1/, () => multiply(matrix, vector(1))],
    [/must not overlap/, () => multiply(matrix, x, x)],
    [/rowStart has length 2/, () => analyse(pattern([0, 1], [0]))],
    [/rowStart decreases/, () => analyse(pattern([0, 3, 2], [0, 1]))],
    [/row 0 must ascend/, () => analyse(pattern([0, 2, 2], [1, 0]))],
    [/Row 1 has column 2/, () => analyse(pattern([0, 1, 2], [0, 2]))],
    [/Int32Array/, () => analyse({ size: 0, rowStart: [0], columns: [] } as any)],
    [/row 1, column 0 is Infinity/, () => factorise({ ...good, values: vector(1, 0, Infinity, 1) })],
    [/values has length 1/, () => factorise({ ...good, values: vector(1) })],
    [/another pattern/, () => factorise(good, { analysis: analyse(pattern([0, 1, 2], [0, 1])) })],
    [/not a copy/, () => factorise(good, { analysis: { ...analyse(good) } })],
    [/right-hand side has length 3/, () => factorise(good).solve(x)],
    [/Entry 1 of the right-hand side is NaN/, () => factorise(good).solve(vector(1, NaN))],
    [/overflows/, () => factorise(fromDense([[1e-200]])).solve(vector(1e200))],
  ])('is refused with %s', (message, misuse) => {
    expect(misuse).toThrow(message);
  });
});
