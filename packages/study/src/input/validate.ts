import type { Path } from '@x/expr';
import type { z } from 'zod';
import { ProblemError } from '../errors.js';
import type { Problem } from '../problem.js';
import { checkCombination } from './combination.js';
import { withDefaultGoals } from './fit-keys.js';
import { problemSchema } from './schema.js';
import { keySlip, valueSlip } from './value-slips.js';

type Issue = z.core.$ZodIssue;

export function valueAt(root: unknown, path: Path): unknown {
  return path.reduce(
    (value, key) => (value instanceof Object ? (value as Record<string, unknown>)[key] : undefined),
    root,
  );
}

/** A mistyped key also shows as a missing one, and says more. Of alternatives, the one that got furthest is meant. */
function mostTelling(issues: readonly Issue[]): Issue {
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  if (issue.code !== 'invalid_union') return issue;
  const inner = issue.errors.map(mostTelling).find(({ code, path }) => path.length > 0 || code === 'unrecognized_keys');
  return inner ? { ...inner, path: [...issue.path, ...inner.path] } : issue;
}

function describeValue(value: unknown): string {
  if (value === null) return 'empty';
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'object') return `a map of ${Object.keys(value).length}`;
  return typeof value === 'string' ? JSON.stringify(value.slice(0, 60)) : String(value);
}

/** A key left without a value, as when its entries are commented out, counts as absent. */
function withoutEmptySections(input: unknown): unknown {
  if (typeof input !== 'object' || input === null || Array.isArray(input)) return input;
  const entries = Object.entries(input).filter(([key, value]) => value !== null && key !== '$schema');
  return Object.fromEntries(entries.map(([key, value]) => [key, key === 'mesh' ? withoutEmptySections(value) : value]));
}

/** Checks keys and types; what the expressions mean is checked later. */
export function validate(given: unknown): Problem {
  const input = withDefaultGoals(withoutEmptySections(given));
  const outcome = problemSchema.safeParse(input);
  if (outcome.success) return checkCombination(outcome.data);
  const issue = mostTelling(outcome.error.issues);
  const path = issue.path.filter((key) => typeof key !== 'symbol');
  const key = issue.code === 'unrecognized_keys' ? [issue.keys[0]] : [];
  const last = String([...path, ...key].at(-1));
  if (valueAt(input, [...path, ...key]) === null && /^\d+(e[-+]?\d+)?( ?[%\p{L}][\p{L}\d/]*)?$|[():]/iu.test(last)) {
    const suggestion =
      'Inside { }, quote an expression that holds a comma, write decimals with a point, and put a space after each colon.';
    throw new ProblemError(
      `"${last}" was read as a key of its own`,
      { path: [...path, ...key], onKey: true },
      suggestion,
    );
  }
  if (key.length > 0)
    throw new ProblemError(
      `Unknown key "${last}"`,
      { path: [...path, last], onKey: true },
      keySlip(last) ?? issue.message,
    );
  const value = valueAt(input, path);
  const name = path.length > 0 ? `"${path.join('.')}"` : 'The problem';
  const message = value === undefined ? `${name} is missing` : `${name} cannot be ${describeValue(value)}`;
  throw new ProblemError(message, { path }, [valueSlip(value), issue.message].join(' ').trim());
}
