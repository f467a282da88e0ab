import { expect, it, onTestFinished } from 'vitest';
import { factorise, useThreads } from '../src/index.js';
import { backwardError, fromDense, seeded, wave } from './matrices.js';

/** Two cliques that share `shared` unknowns: a front with `own` pivots and a boundary, and then a root. */
function twoCliques(own: number, shared: number, entry: (i: number, j: number) => number) {
  const indices = Array.from({ length: 2 * own + shared }, (_, i) => i);
  const apart = (i: number, j: number) => Math.min(i, j) < own && Math.max(i, j) >= own + shared;
  return fromDense(indices.map((i) => indices.map((j) => (apart(i, j) ? 0 : entry(i, j)))));
}

// The kernels work on blocks of 256 pivots, and on 128 to 512 rows at a time.
it.each([
  [255, 130],
  [257, 3],
  [130, 391],
  [50, 601],
  [517, 66],
])('eliminates %i pivots above %i rows, across the edges of the cache blocks', (own, shared) => {
  const random = seeded(own);
  const definite = twoCliques(own, shared, (i, j) => (i === j ? 2 * own + shared : Math.cos(i * j)));
  const general = twoCliques(own, shared, () => random() - 0.5);
  const [cholesky, lu] = [factorise(definite), factorise(general)];
  expect([cholesky.method, lu.method]).toEqual(['cholesky', 'lu']);
  expect(backwardError(definite, cholesky)).toBeLessThan(1e-14);
  expect(backwardError(general, lu)).toBeLessThan(1e-12);
});

it('gives the same bits on any number of threads', () => {
  const random = seeded(3);
  const definite = twoCliques(300, 500, (i, j) => (i === j ? 1100 : Math.cos(i * j)));
  const general = twoCliques(300, 500, () => random() - 0.5);
  const b = wave(definite.size);
  const solutions = () => [definite, general].map((matrix) => factorise(matrix).solve(b));
  const alone = solutions();
  useThreads(3);
  onTestFinished(() => void useThreads(1));
  // The first round may be over before the helpers have started.
  for (let round = 0; round < 3; round++) expect(solutions()).toEqual(alone);
});
