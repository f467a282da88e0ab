import type { MeasurementEntry, Problem } from '@x/study';
import { guesses, SQUARE } from './runs.js';

export const SENSORS = [
  [0.25, 0.5],
  [0.5, 0.25],
  [0.75, 0.5],
  [0.5, 0.75],
  [0.5, 0.5],
].map(([x, y]) => `at(u, [${x}, ${y}])`);

/** At the sensors, for q = (8, 8); from a sine series. */
const READINGS = [0.04850414627, 0.04850414627, 0.08962424774, 0.08962424774, 0.07952339502];

export const readings = (noise: readonly number[] = []): Required<Pick<MeasurementEntry, 'of' | 'value'>>[] =>
  SENSORS.map((of, k) => ({ of, value: READINGS[k] * (1 + (noise[k] ?? 0)) }));

export const EQUATION = {
  fields: { u: { test: 'v', degree: 1 } },
  equation: 'integral(dot(grad(u), grad(v)) + dot([q1, q2], grad(u)) * v) = integral(2 * v)',
  dirichlet: { boundary: { u: 0 } },
};

/** Sections 4.4 and 5.5.1. */
export const TRANSPORT: Problem = {
  ...EQUATION,
  mesh: { shape: SQUARE, divisions: [8, 8] },
  parameters: guesses({ q1: 0, q2: 0 }),
  measurements: readings(),
  goals: { q1: 'q1' },
};
