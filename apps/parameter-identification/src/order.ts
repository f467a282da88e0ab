import { solve, type Problem } from '@x/study';
import { BILINEAR, guesses, SQUARE } from './runs.js';
import { short } from './tables.js';

/** For q = (5, 6). */
const LINE_MEANS = [2.314342e-4, 3.9334356e-4, 4.8928808e-4, 5.2107995e-4, 4.8928808e-4, 3.9334356e-4, 2.314342e-4];
const NOISE = [0.12, -0.26, 0.29, -0.37, -0.49, 0.13, -0.04];
/** Tables 3.5.1 and 3.5.2, from h = 1/8 on. */
const THESIS = {
  exact: [
    [6.426e-1, 4.525e-2],
    [2.455e-1, 1.516e-2],
    [7.413e-2, 4.347e-3],
    [1.971e-2, 1.137e-3],
    [4.972e-3, 2.853e-4],
    [1.192e-3, 6.829e-5],
  ],
  noisy: [
    [8.62e-2, 1.583e-2],
    [2.099e-2, 2.827e-3],
    [5.173e-3, 5.8e-4],
    [1.294e-3, 1.36e-4],
    [3.174e-4, 3.122e-5],
    [7.544e-5, 7.223e-6],
  ],
};

const problemWith = (noise: readonly number[]): Problem => ({
  mesh: {
    shape: SQUARE,
    lines: Object.fromEntries(
      LINE_MEANS.map((_, k) => [
        `line${k}`,
        [
          [0, (k + 1) / 8],
          [1, (k + 1) / 8],
        ],
      ]),
    ),
  },
  fields: { u: { test: 'v' } },
  parameters: guesses({ q1: 5, q2: 6 }),
  define: {
    A: [
      ['q1^2', 'q1 * q2'],
      ['q1 * q2', 'exp(q2)'],
    ],
  },
  equation: 'integral(dot(dot(A, grad(u)), grad(v))) = integral(2 * v)',
  dirichlet: { boundary: { u: 0 } },
  measurements: LINE_MEANS.map((value, k) => ({ of: `integral(u, line${k})`, value: value * (1 + (noise[k] ?? 0)) })),
  goals: { q1: 'q1', q2: 'q2' },
});

export async function orderTable(levels: number): Promise<string[][]> {
  const rows = [['data', '1/h', ...['q1', 'q2'].flatMap((name) => [`error of ${name}`, 'order', 'thesis'])]];
  for (const data of ['exact', 'noisy'] as const) {
    const problem = problemWith(data === 'noisy' ? NOISE : []);
    const limit =
      data === 'exact'
        ? [5, 6]
        : Object.values((await solve(problem, { tolerance: 1e-6 })).goals).map(({ value }) => value);
    let before: number[] = [];
    for (let level = 0; level < levels; level++) {
      const cells = 8 * 2 ** level;
      const { goals } = await solve({
        ...problem,
        mesh: { ...problem.mesh, divisions: [cells, cells] },
        fields: { u: { test: 'v', degree: 1 } },
        method: { ...BILINEAR, estimator: 'none' },
      });
      const errors = Object.values(goals).map(({ value }, j) => Math.abs(value - limit[j]));
      const orders = before.map((error, j) => Math.log2(error / errors[j]).toFixed(2));
      rows.push([
        data,
        String(cells),
        ...errors.flatMap((error, j) => [short(error), orders[j] ?? '', short(THESIS[data][level][j])]),
      ]);
      before = errors;
    }
  }
  return rows;
}
