import type { MeasurementEntry, Problem } from '@x/study';

export const measured = (expressions: readonly string[], values: readonly number[]): MeasurementEntry[] =>
  expressions.map((of, k) => ({ of, value: values[k] }));
export const pointValues = (points: readonly (readonly number[])[], of = 'u'): string[] =>
  points.map((point) => `at(${of}, [${point.join(', ')}])`);
export const guesses = (given: Readonly<Record<string, number>>): Problem['parameters'] =>
  Object.fromEntries(Object.entries(given).map(([name, guess]) => [name, { guess }]));
