import { gridMesh, referenceCell, type CellShape } from '@x/mesh';
import { describe, expect, it } from 'vitest';
import { lagrange } from '../src/elements/lagrange.js';
import { INTERIOR, quadrature } from '../src/elements/quadrature.js';
import { countUnknowns, createSpace } from '../src/space/space.js';
import { combinations, range } from '../src/vectors.js';

const factorial = (n: number): number => (n <= 1 ? 1 : n * factorial(n - 1));

describe.each<CellShape>(['interval', 'triangle', 'quadrilateral', 'tetrahedron', 'hexahedron'])('%s', (shape) => {
  const cell = referenceCell(shape);
  const { dimension } = cell;
  const monomial = (powers: number[], points: Float64Array, q: number) =>
    powers.reduce((product, power, axis) => product * points[q * dimension + axis] ** power, 1);

  it.each([0, 2, 3])('integrates monomials exactly with %i extra points', (extra) => {
    const { points, weights } = quadrature(cell, INTERIOR, 7, extra);
    expect(weights.every((weight) => weight > 0)).toBe(true);
    for (const powers of combinations(range(dimension).map(() => range(8)))) {
      const degree = powers.reduce((a, b) => a + b);
      if (degree > 7) continue;
      const exact = cell.simplex
        ? powers.reduce((product, power) => product * factorial(power), 1) / factorial(degree + dimension)
        : powers.reduce((product, power) => product / (power + 1), 1);
      const sum = weights.reduce((total, weight, q) => total + weight * monomial(powers, points, q), 0);
      expect(sum / exact).toBeCloseTo(1, extra ? 4 : 12);
    }
  });

  it('reproduces a polynomial and its derivatives', () => {
    const degree = dimension === 3 ? 4 : cell.simplex ? 12 : 8;
    const element = lagrange(shape, degree);
    const level = (point: ArrayLike<number>) => range(dimension).reduce((sum, i) => sum + point[i] / (i + 2), 0.5);
    const point = new Float64Array(dimension).fill(0.21);
    const along = (axes: number[]) =>
      element.nodes.reduce(
        (sum, node, i) => sum + element.tabulate(point, axes)[i] * level(node.position) ** degree,
        0,
      );
    expect(along([])).toBeCloseTo(level(point) ** degree, 12);
    expect(along([0])).toBeCloseTo((degree * level(point) ** (degree - 1)) / 2, 10);
    expect(along([0, 0])).toBeCloseTo((degree * (degree - 1) * level(point) ** (degree - 2)) / 4, 8);
  });

  it('numbers the unknowns of a space', () => {
    const mesh = gridMesh(
      shape,
      new Array(dimension).fill(0),
      new Array(dimension).fill(1),
      new Array(dimension).fill(2),
    );
    const field = { name: 'u', components: 2, degree: 3 };
    expect(createSpace(mesh, [field]).size).toBe(2 * 7 ** dimension);
    expect(countUnknowns(mesh, [field])).toBe(2 * 7 ** dimension);
  });
});
