import type { Formula } from '@x/expr';
import { suggestName } from '@x/expr/internal';
import * as z from 'zod';

// Each schema's error text is the suggestion that the user gets when a value does not fit it.

/** Advice on keys that are no slips of the finger. */
const KNOWN_STRANGERS = new Map([
  ...['shape', 'holes', 'regions', 'lines', 'boundaries'].map(
    (key) => [key, `"${key}" belongs directly under "mesh"; check the indentation.`] as const,
  ),
  ...['neumann', 'robin'].map(
    (key) => [key, 'Add it to the equation as a boundary integral, such as integral(g * v, right).'] as const,
  ),
]);

export function record<Keys extends z.ZodRawShape>(keys: Keys, advice: string): z.ZodObject<Keys, z.core.$strict> {
  return z.strictObject(keys, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? (KNOWN_STRANGERS.get(issue.keys[0]) ?? suggestName(issue.keys[0], Object.keys(keys)))
        : advice,
  });
}

export function named<Value extends z.ZodType>(value: Value, example: string): z.ZodRecord<z.ZodString, Value> {
  return z.record(z.string(), value, `Give names with their values, as in "${example}".`);
}

/** Text that YAML may have read as a number. */
export const label = (advice: string): z.ZodType<string> => z.union([z.string(), z.number()], advice).transform(String);

export const FORMULA = 'Give a number, an expression, or a list of them.';
export const formula: z.ZodType<Formula> = z.lazy(() => z.union([z.number(), z.string(), z.array(formula)], FORMULA));
export const entry = z.union(
  [z.number(), z.string(), z.null()],
  'Give a number, an expression, or null for a free component.',
);

export function wholeNumber(most: number): z.ZodNumber {
  const advice = `Give a whole number from 1 to ${most}.`;
  return z.number(advice).int(advice).min(1, advice).max(most, advice);
}
