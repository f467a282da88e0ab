import type { Problem } from '@x/study';
import { diffusion, rectangle, SQUARE, type Case } from '../../case.js';
import { TRANSPORT_POINTS } from '../../references.js';
import { guesses, measured, pointValues } from './measurements.js';

const SENSORS = [
  [0.25, 0.5],
  [0.5, 0.25],
  [0.75, 0.5],
  [0.5, 0.75],
  [0.5, 0.5],
];
const { upstream, downstream, centre } = TRANSPORT_POINTS;
const AT_EIGHT = [upstream, upstream, downstream, downstream, centre];

/** Vexler, 4.4 and 5.5.1. */
const transport = (noise: readonly number[], changes: Partial<Problem> = {}): Problem =>
  diffusion({
    parameters: guesses({ q1: 0, q2: 0 }),
    equation: 'integral(dot(grad(u), grad(v)) + dot([q1, q2], grad(u)) * v) = integral(2 * v)',
    measurements: measured(
      pointValues(SENSORS),
      AT_EIGHT.map((value, k) => value * (1 + (noise[k] ?? 0))),
    ),
    goals: { q1: 'q1' },
    ...changes,
  });

const NOISY = [
  { noise: [-0.084, -0.041, 0.068, -0.008, 0.043], q1: 8.513323, q2: 7.066681 },
  { noise: [0.039, -0.146, -0.285, -0.182, 0.092], q1: 7.252133, q2: 11.481 },
  { noise: [-0.37, -0.492, 0.285, -0.255, 0.121], q1: 11.17768, q2: 4.562585 },
];

const LINE_MEANS = [2.314342e-4, 3.9334356e-4, 4.8928808e-4, 5.2107995e-4, 4.8928808e-4, 3.9334356e-4, 2.314342e-4];

/** The problems of Vexler's thesis. */
export const THESIS: readonly Case[] = [
  { name: 'vexler-1', problem: transport([]), exact: { q1: 8, q2: 8 }, uncertainty: 2e-9, tightest: 1e-7 },
  {
    name: 'vexler-1 corner',
    problem: transport([], {
      mesh: { shape: SQUARE, regions: { corner: rectangle(15 / 16, 0, 1, 1 / 16) } },
      goals: { corner: '1e5 * integral(u, corner)' },
    }),
    exact: { corner: 1.073937, q1: 8, q2: 8 },
    uncertainty: 5e-7,
    tightest: 1e-5,
  },
  ...NOISY.map(({ noise, ...exact }, k) => ({
    name: `vexler-noise-${k + 1}`,
    problem: transport(noise),
    exact,
    uncertainty: 5e-6,
    tightest: 1e-4,
  })),
  {
    name: 'vexler-lines',
    problem: diffusion({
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
      parameters: guesses({ q1: 3, q2: 4 }),
      define: {
        k: [
          ['q1^2', 'q1 * q2'],
          ['q1 * q2', 'exp(q2)'],
        ],
        f: 2,
      },
      equation: 'integral(dot(dot(k, grad(u)), grad(v))) = integral(f * v)',
      measurements: measured(
        LINE_MEANS.map((_, k) => `integral(u, line${k})`),
        LINE_MEANS,
      ),
      goals: { q1: 'q1' },
    }),
    exact: { q1: 5, q2: 6 },
    uncertainty: 1e-5,
    tightest: 1e-4,
  },
];
