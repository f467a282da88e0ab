import type { Model } from '@x/fem';
import * as z from 'zod';
import type { Simulator } from '../problem.js';
import { entry, formula, FORMULA, label, named, record, wholeNumber } from './schema-parts.js';

const SCALAR = 'Give a number or an expression.';
const scalar = z.union([z.number(), z.string()], SCALAR);
const coefficient = z.union([formula, z.record(z.string(), formula)], FORMULA);
const optional = coefficient.optional();
const degree = z.number('Give a whole number.').optional();

const list = (words: readonly string[]): string => words.map((word) => `"${word}"`).join(', ');

/** The keys that all models share. A condition is one of `words`, or a map with some of `keys`. */
function commonKeys<const Words extends readonly string[], Keys extends z.ZodRawShape>(
  words: Words,
  keys: Keys,
): {
  degree: typeof degree;
  initial: z.ZodOptional<typeof formula>;
  conditions: z.ZodOptional<z.ZodType<Record<string, Words[number] | z.output<z.ZodObject<Keys>>>>>;
} {
  const advice = `Give one of ${list(words)}, or a map with the keys ${list(Object.keys(keys))}.`;
  const condition = z.union([z.enum(words, advice), record(keys, advice)], advice);
  return { degree, initial: formula.optional(), conditions: named(condition, `boundary: ${words[0]}`).optional() };
}

const transfer = record({ coefficient, ambient: coefficient }, 'Give "{ coefficient: 5, ambient: 20 }".');

const diffusion = record(
  {
    diffusivity: coefficient,
    capacity: optional,
    velocity: optional,
    reaction: optional,
    source: optional,
    ...commonKeys(['insulated', 'outflow'], {
      value: scalar.optional(),
      flux: optional,
      transfer: transfer.optional(),
    }),
  },
  'Give at least a "diffusivity" and "conditions".',
);

const elasticity = record(
  {
    young: optional,
    poisson: optional,
    lambda: optional,
    mu: optional,
    plane: z.enum(['stress', 'strain'], 'Choose "stress" for a thin plate, or "strain" for a long body.').optional(),
    bodyForce: optional,
    ...commonKeys(['fixed', 'free', 'roller', 'symmetry'], {
      displacement: z.union([z.number(), z.string(), z.array(entry)], FORMULA).optional(),
      traction: optional,
      pressure: optional,
      force: optional,
      spring: optional,
    }),
  },
  'Give at least "young", "poisson" and "conditions".',
);

const navierStokes = record(
  {
    viscosity: coefficient,
    density: optional,
    bodyForce: optional,
    pressureDegree: degree,
    forces: named(label('Name a part of the boundary.'), 'F: cylinder').optional(),
    ...commonKeys(['wall', 'outflow', 'slip', 'symmetry'], {
      velocity: z.union([z.number(), z.string(), z.array(scalar)], FORMULA).optional(),
      inflow: scalar.optional(),
      pressure: optional,
    }),
  },
  'Give at least a "viscosity" and "conditions".',
);

const COMMAND = 'Give the program and each argument as a list, as in "[python3, model.py]"; no shell reads it.';
const URL_ADVICE = 'Give the address of the server, as in "http://localhost:4242".';
const SECONDS = 'Give a positive number of seconds.';

const paths = z.array(z.string('Give a path.'), 'Give a list of paths.').optional();

export const SIMULATOR_KEYS = {
  umbridge: z.url({ protocol: /^https?$/, error: URL_ADVICE }).optional(),
  name: label('Name the model on the server.').optional(),
  config: z.record(z.string(), z.json(), 'Give names with their values.').optional(),
  command: z
    .array(z.string('Give text; a placeholder needs quotes, as in "{y1}".'), COMMAND)
    .refine((words) => Boolean(words[0]), COMMAND)
    .optional(),
  writes: paths,
  files: paths,
  concurrency: wholeNumber(4096).optional(),
  timeout: z.number(SECONDS).positive(SECONDS).max(2e6, SECONDS).optional(),
};

export const modelSchema: z.ZodType<Model & Simulator> = record(
  {
    diffusion: diffusion.optional(),
    elasticity: elasticity.optional(),
    navierStokes: navierStokes.optional(),
    ...SIMULATOR_KEYS,
  },
  'Name a model and describe it, as in "model: { diffusion: { diffusivity: 1 } }".',
);
