import { describe, expect, it } from 'vitest';
import { compress } from '../src/analysis/symmetric-pattern.js';
import { analyse } from '../src/index.js';
import { separate, SEPARATOR } from '../src/ordering/separator.js';
import { assemble, diffusion, square } from './finite-elements.js';
import { entriesOf, fromDense, fromEntries, gridLaplacian, seeded } from './matrices.js';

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
