import type { UnknownParameter } from '@x/calibration';
import { createScope, InputError } from '@x/expr';
import type { Distribution } from '@x/sparse-grid';
import * as z from 'zod';
import { named, record } from './schema-parts.js';

/** NaN unless the text is a formula of numbers, such as `-pi`. */
function constantOf(text: string): number {
  try {
    return createScope({ dimension: 0 }).scalar(text).value ?? NaN;
  } catch (error) {
    if (error instanceof InputError) return NaN;
    throw error;
  }
}

const NUMBER = 'Give a number, or a formula of numbers such as 2 * pi.';
const number = z.preprocess((given) => (typeof given === 'string' ? constantOf(given) : given), z.number(NUMBER));
const positive = number.refine((value) => value > 0, 'Give a positive number. A fixed value belongs under "define".');
const RANGE = 'Give [low, high] with low < high. A fixed value belongs under "define".';
const range = z.tuple([number, number], RANGE).refine(([low, high]) => high - low > 0 && high - low < Infinity, RANGE);
const ONE =
  'Give one distribution, as in "{ uniform: [-1, 1] }"; the others are normal, lognormal and beta. A parameter to be fitted has a "guess" instead.';
const BOUNDS = 'Give [low, high] with low < high; null leaves a side open.';
const bound = (open: number): z.ZodType<number> =>
  z.union([z.literal([null, open, open > 0 ? 'inf' : '-inf']).transform(() => open), number], BOUNDS);
const UNKNOWN_KEYS = {
  guess: number.optional(),
  bounds: z
    .tuple([bound(-Infinity), bound(Infinity)], BOUNDS)
    .refine(([low, high]) => low < high, BOUNDS)
    .optional(),
  prior: record({ mean: number, sd: positive }, 'Give "{ mean: 0, sd: 1 }".').optional(),
};
const isOneKind = (given: object): boolean =>
  'guess' in given
    ? Object.keys(given).every((key) => key in UNKNOWN_KEYS)
    : Object.keys(given).length === 1 && !(Object.keys(given)[0] in UNKNOWN_KEYS);

const parameter = record(
  {
    ...UNKNOWN_KEYS,
    uniform: range.optional(),
    normal: record({ mean: number, sd: positive }, 'Give "{ mean: 0, sd: 1 }".').optional(),
    lognormal: record(
      { mu: number, sigma: positive },
      'Give the mean and deviation of the logarithm, "{ mu: 0, sigma: 1 }".',
    ).optional(),
    beta: record(
      { alpha: positive, beta: positive, range: range.optional() },
      'Give "{ alpha: 2, beta: 5, range: [0, 1] }".',
    ).optional(),
  },
  ONE,
).refine(isOneKind, ONE) as z.ZodType<Distribution | UnknownParameter>;

export const parametersSchema = named(parameter, 'y1: { uniform: [-1, 1] }').refine(
  (parameters) => Object.keys(parameters).length > 0,
  'Name at least one parameter, or remove the key.',
);

const MEASUREMENT = 'Give "{ of: expression, value: 0.5 }", or "{ of: expression, file: sensors.csv }".';
export const measurementsSchema = z
  .array(
    record(
      {
        of: z.string(MEASUREMENT),
        value: number.optional(),
        file: z.string('Give the path of a CSV file.').optional(),
        sigma: number
          .refine((value) => value > 0, 'Give the standard deviation of the noise, a positive number.')
          .optional(),
      },
      MEASUREMENT,
    ).refine(({ value, file }) => (value === undefined) !== (file === undefined), MEASUREMENT),
    `Give a list, with a "- " before each entry. ${MEASUREMENT}`,
  )
  .min(1, MEASUREMENT);
