import { centreOf } from '@x/sparse-grid/internal';
import type { Problem } from '../problem.js';

/** The problem in which the parameters have these values. */
export function withValues<Given extends Problem>(problem: Given, values: readonly number[]): Given {
  const fixed = Object.fromEntries(Object.keys(problem.parameters ?? {}).map((name, k) => [name, values[k]]));
  return { ...problem, parameters: undefined, probabilities: undefined, define: { ...problem.define, ...fixed } };
}

export const atCentre = <Given extends Problem>(problem: Given): Given =>
  withValues(
    problem,
    Object.values(problem.parameters ?? {}).map((given) => ('guess' in given ? given.guess : centreOf(given))),
  );
