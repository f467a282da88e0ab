import * as z from 'zod';
import type { Problem } from '../problem.js';
import { meshSchema } from './mesh-schema.js';
import { methodSchema } from './method-schema.js';
import { modelSchema } from './model-schema.js';
import { NETWORK_KEYS, timeSchema } from './network-schema.js';
import { measurementsSchema, parametersSchema } from './parameters-schema.js';
import { entry, formula, FORMULA, label, named, record } from './schema-parts.js';
import { parseTolerance, TOLERANCE_ADVICE } from './tolerance.js';

const field = record(
  {
    test: z.string('Name the test function, as in "test: v".'),
    components: z.number('Give a whole number.').optional(),
    degree: z.number('Give a whole number.').optional(),
    initial: formula.optional(),
    zeroMean: z.boolean('Give true or false.').optional(),
  },
  'Describe the field, as in "u: { test: v }".',
);

const tolerance = z
  .union([z.number(), z.string()], TOLERANCE_ADVICE)
  .refine((given) => parseTolerance(given) !== undefined, TOLERANCE_ADVICE);
const GOAL = 'Give an expression such as integral(u) or pressure(exit), or "{ of: expression, tolerance: 1e-6 }".';
const goal = z.union([z.string(), record({ of: z.string(GOAL), tolerance: tolerance.optional() }, GOAL)], GOAL);
const EVENT = 'Give a condition such as "stress > 250", or "{ of: condition, tolerance: 1e-3 }".';
const event = z.union([z.string(), record({ of: z.string(EVENT), tolerance: tolerance.optional() }, EVENT)], EVENT);
const positive = z.number('Give a positive number.').positive('Give a positive number.');
export const EQUATION = 'Give the weak form, as in "equation: integral(dot(grad(u), grad(v))) = integral(v)".';

export const problemSchema: z.ZodType<Problem> = record(
  {
    format: z.literal(1, 'This version reads format 1; a later format needs a newer Goalpost.').optional(),
    title: label('Give one line of text; quote it if it starts with a bracket.').optional(),
    mesh: meshSchema.optional(),
    ...NETWORK_KEYS,
    time: timeSchema.optional(),
    parameters: parametersSchema.optional(),
    measurements: measurementsSchema.optional(),
    model: modelSchema.optional(),
    fields: named(field, 'u: { test: v }').optional(),
    define: named(z.union([formula, z.record(z.string(), formula)], FORMULA), 'k: 2 * x').optional(),
    equation: z.union([z.string(), z.array(z.string(EQUATION)).min(1, EQUATION)], EQUATION).optional(),
    dirichlet: named(
      named(z.union([z.number(), z.string(), z.array(entry)], FORMULA), 'u: 0'),
      'boundary: { u: 0 }',
    ).optional(),
    initial: named(formula, 'u: 0').optional(),
    goals: named(goal, 'total: integral(u)').refine(
      (goals) => Object.keys(goals).length > 0,
      'Name at least one goal.',
    ),
    probabilities: named(event, 'tooLow: pressure < 43').optional(),
    tolerance: tolerance.optional(),
    limits: record(
      {
        dofs: positive.optional(),
        samples: positive.optional(),
        seconds: positive.optional(),
        memory: positive.optional(),
      },
      'Give "{ dofs: 100000, seconds: 60 }".',
    ).optional(),
    method: methodSchema.optional(),
  },
  'A problem has the keys mesh, goals, and either a model or fields and an equation; or network and goals; or parameters and goals.',
);
