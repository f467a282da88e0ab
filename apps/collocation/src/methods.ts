import { solve, type Method, type Tolerance } from '@x/study';
import { asProblem, type Setup } from './setups.js';

export const HEADER = ['', 'status', 'value', 'bar', 'true error', 'samples', 'seconds'];

export const METHODS: readonly (readonly [label: string, method: Method])[] = [
  ['one mesh', {}],
  ['a mesh per sample', { mesh: 'per-sample' }],
  ['the same on two levels', { levels: 2 }],
  ['products (Bespalov et al.)', { steering: 'products' }],
  ['split (Bryant et al.)', { steering: 'split' }],
];

export async function row(label: string, setup: Setup, tolerance: Tolerance, method: Method = {}): Promise<string[]> {
  const linear = method.steering === 'products' && { fields: { u: { test: 'v', degree: 1 } } };
  const { status, goals, samples, seconds } = await solve(
    { ...asProblem(setup), ...linear, method, limits: { seconds: 120 } },
    { tolerance, threads: 2 },
  );
  const { value, error } = goals.Q;
  const miss = Math.abs(value - setup.reference).toExponential(1);
  return [
    label,
    status,
    value.toPrecision(7),
    (error ?? NaN).toExponential(1),
    miss,
    String(samples),
    seconds.toFixed(1),
  ];
}
