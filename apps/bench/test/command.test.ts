import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cubeIntegral, squareIntegral } from '../src/references.js';
import { fittedExponent } from '../src/scaling.js';

const bench = (...words: string[]) =>
  spawnSync(process.execPath, [join(import.meta.dirname, '../dist/main.js'), ...words], {
    encoding: 'utf8',
    env: { ...process.env, GOALPOST_BENCH_PYTHON: 'no-such-python' },
  });

it('checks our answers, and skips a peer that is not installed', () => {
  const { status, stdout } = bench('poisson-3d', '--quick');
  expect(stdout).toMatch(/Goalpost, 2 threads +\| +1 \| +1,331 \| +\d\.\de-4 \|/);
  expect(stdout).toContain('Skipped FEniCS, BoomerAMG: it needs python3-dolfin.');
  expect(stdout).toContain('equal, bit for bit');
  expect(status).toBe(0);
});

it.each([
  ['cilinder', 'There is no case "cilinder"'],
  ['--runs=0', '--runs takes a whole number'],
  ['--fast', "Unknown option '--fast'"],
])('refuses %s', (word, cause) => {
  expect(bench(word)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
});

it('has references that agree with the plain sine series', () => {
  const odd = Array.from({ length: 200 }, (_, k) => (2 * k + 1) ** 2);
  let [square, cube] = [0, 0];
  for (const l of odd) {
    for (const m of odd) {
      square += 64 / (Math.PI ** 6 * l * m * (l + m));
      for (const n of odd) cube += 512 / (Math.PI ** 8 * l * m * n * (l + m + n));
    }
  }
  expect(squareIntegral()).toBeCloseTo(square, 8);
  expect(cubeIntegral()).toBeCloseTo(cube, 8);
});

it('fits the exponent of a power law, and none to one size', () => {
  const sizes = [1e5, 2.7e5, 9e5];
  expect(
    fittedExponent(
      sizes,
      sizes.map((size) => 3e-6 * size ** 1.2),
    ),
  ).toBeCloseTo(1.2, 12);
  expect(fittedExponent([7, 7, 7], [1, 2, 3])).toBeNaN();
  expect(fittedExponent([], [])).toBeNaN();
});
