import { describe, expect, it } from 'vitest';
import { cubeCells, lagrangeMatrix } from '../bench/tetrahedra.js';
import { compress } from '../src/analysis/symmetric-pattern.js';
import { analyse, factorise } from '../src/index.js';
import { SEPARATOR } from '../src/ordering/refiner.js';
import { separate } from '../src/ordering/separator.js';
import { findSkeleton } from '../src/ordering/skeleton.js';
import { assemble, diffusion, square } from './finite-elements.js';
import { backwardError, entriesOf, fromDense, fromEntries, gridLaplacian, seeded } from './matrices.js';

describe('the analysis', () => {
  it('counts the entries and operations of a dense factor', () => {
    expect(analyse(fromDense(Array(4).fill([1, 1, 1, 1])))).toEqual({ size: 4, factorEntries: 10, operations: 30 });
  });

  it('has at most one node for each vertex, edge and cell', () => {
    const problem = diffusion(
      5,
      () => true,
      () => 1,
    );
    expect(compress(assemble(square(4), problem)).graph.size).toBeLessThanOrEqual(25 + 56 + 32);
  });

  it("stays within George's bound of 31/4 n² log₂ n entries on a grid", () => {
    expect(analyse(gridLaplacian(128, 2)).factorEntries).toBeLessThan((31 / 4) * 128 ** 2 * 7);
  });
});

describe('on tetrahedra', () => {
  it.each([1, 2, 3, 4, 5])('the skeleton of degree %i is the graph of the vertices', (degree) => {
    // On a torus no vertex covers another, as one may at a boundary.
    const wrap = (vertex: number) =>
      [1, 5, 25].reduce((sum, step) => 4 * sum + ((Math.floor(vertex / step) % 5) % 4), 0);
    const cells = cubeCells(4).map((cell) => cell.map(wrap));
    const { graph } = findSkeleton(compress(lagrangeMatrix(cells, degree)).graph);
    expect([graph.size, graph.start[graph.size]]).toEqual([64, 14 * 64]);
    expect(new Set(graph.weight)).toEqual(new Set([degree ** 3]));
  });

  // The counts of CHOLMOD with METIS, from the benchmark. Ours include the zeros of merged fronts.
  it.each([
    { side: 20, degree: 2, entries: 2.9e7, operations: 37.05e9 },
    { side: 8, degree: 4, entries: 1.14e7, operations: 8.861e9 },
  ])('degree $degree fills in about as little as with METIS', ({ side, degree, entries, operations }) => {
    const analysis = analyse(lagrangeMatrix(cubeCells(side), degree));
    expect(analysis.factorEntries).toBeLessThan(1.05 * entries);
    expect(analysis.operations).toBeLessThan(1.05 * operations);
  });

  it('a dissected matrix in two pieces, with a dense row and a lone unknown, is solved', () => {
    const cells = cubeCells(4);
    const pieces = lagrangeMatrix([...cells, ...cells.map((cell) => cell.map((vertex) => vertex + 125))], 3, 2);
    const { size } = pieces;
    const entries = entriesOf(pieces);
    for (let i = 0; i < size; i++) entries.push([i, size, 0.5], [size, i, 0.5]);
    entries.push([size, size, size], [size + 1, size + 1, 1]);
    const matrix = fromEntries(size + 2, entries);
    expect(backwardError(matrix, factorise(matrix))).toBeLessThan(1e-13);
  });
});

describe('separators', () => {
  it.each([
    [80, 2],
    [16, 3],
  ])('cut a grid of side %i in %i dimensions about as well as a plane', (side, dimension) => {
    const matrix = gridLaplacian(side, dimension);
    const sides = separate(compress(matrix).graph, seeded(1));
    const count = (part: number) => sides.filter((value) => value === part).length;
    expect(entriesOf(matrix).filter(([i, j]) => sides[i] === 0 && sides[j] === 1)).toEqual([]);
    expect(count(SEPARATOR)).toBeLessThan(1.2 * side ** (dimension - 1));
    expect(Math.min(count(0), count(1))).toBeGreaterThan(0.25 * matrix.size);
  });

  it('are empty between unconnected parts', () => {
    const part = entriesOf(gridLaplacian(20, 2));
    for (const [i, j, value] of [...part]) part.push([i + 400, j + 400, value]);
    expect(separate(compress(fromEntries(800, part)).graph, seeded(1))).not.toContain(SEPARATOR);
  });
});
