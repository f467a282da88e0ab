import { suggestName, type Formula } from '@x/expr';
import { z } from 'zod';
import type { Problem, Shape } from '../problem.js';
import { parseTolerance, TOLERANCE_ADVICE } from './tolerance.js';

// Each schema's error text is the suggestion that the user gets when a value does not fit it.

const unsupported = (what: string): string =>
  `This version solves stationary 2D problems on triangles; ${what} not supported yet.`;

/** Advice on keys that are no slips of the finger. */
const KNOWN_STRANGERS = new Map([
  ...['shape', 'holes', 'regions', 'lines', 'boundaries'].map(
    (key) => [key, `"${key}" belongs directly under "mesh"; check the indentation.`] as const,
  ),
  ...['neumann', 'robin'].map(
    (key) => [key, 'Add it to the equation as a boundary integral, such as integral(g * v, right).'] as const,
  ),
  ['time', unsupported('time-dependent problems are')],
  ['parameters', unsupported('parameters are')],
  ['measurements', unsupported('measurements are')],
  ['interval', unsupported('intervals are')],
  ['box', unsupported('boxes are')],
]);

function record<Keys extends z.ZodRawShape>(keys: Keys, advice: string): z.ZodObject<Keys, z.core.$strict> {
  return z.strictObject(keys, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? (KNOWN_STRANGERS.get(issue.keys[0]) ?? suggestName(issue.keys[0], Object.keys(keys)))
        : advice,
  });
}

function named<Value extends z.ZodType>(value: Value, example: string): z.ZodRecord<z.ZodString, Value> {
  return z.record(z.string(), value, `Give names with their values, as in "${example}".`);
}

const length = z.union([z.number(), z.string()], 'Give a number.');
const POINT = 'Give a point as [x, y], with decimal points rather than commas.';
const point = z.array(length, POINT).length(2, POINT);
const points = (advice: string): z.ZodArray<typeof point> => z.array(point, advice);

const SHAPE = 'Give exactly one of rectangle, polygon and circle, as in "{ rectangle: [[0, 0], [1, 1]] }".';
const RECTANGLE = 'Give two opposite corners, as in [[0, 0], [1, 1]].';
const shape = record(
  {
    rectangle: points(RECTANGLE).length(2, RECTANGLE).optional(),
    polygon: points('Give a list of corners, as in [[0, 0], [1, 0], [0, 1]].').optional(),
    circle: record({ center: point, radius: length }, 'Give "{ center: [x, y], radius: r }".').optional(),
  },
  SHAPE,
).refine((given) => Object.values(given).filter(Boolean).length === 1, SHAPE) as z.ZodType<Shape>;

const DIVISIONS = 'Give the numbers of cells along x and y, as in [8, 8].';
const mesh = record(
  {
    shape: shape.optional(),
    file: z.string('Give the path of a Gmsh file.').optional(),
    holes: named(shape, 'bore: { circle: { center: [0, 0], radius: 1 } }').optional(),
    regions: named(shape, 'steel: { rectangle: [[0, 0], [1, 1]] }').optional(),
    lines: named(points('Give a list of points, as in [[0, 0], [1, 1]].'), 'cut: [[0, 0], [1, 1]]').optional(),
    boundaries: named(z.string('Give a condition, such as x == 0.'), 'left: x == 0').optional(),
    size: length.optional(),
    divisions: z.array(z.int(DIVISIONS).positive(DIVISIONS), DIVISIONS).length(2, DIVISIONS).optional(),
  },
  'Give a shape or a Gmsh file, as in "mesh: { shape: { rectangle: [[0, 0], [1, 1]] } }".',
);

const FORMULA = 'Give a number, an expression, or a list of them.';
const formula: z.ZodType<Formula> = z.lazy(() => z.union([z.number(), z.string(), z.array(formula)], FORMULA));
const entry = z.union(
  [z.number(), z.string(), z.null()],
  'Give a number, an expression, or null for a free component.',
);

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
const GOAL = 'Give an expression such as integral(u), or "{ of: expression, tolerance: 1e-6 }".';
const goal = z.union([z.string(), record({ of: z.string(GOAL), tolerance: tolerance.optional() }, GOAL)], GOAL);
const positive = z.number('Give a positive number.').positive('Give a positive number.');
const EQUATION = 'Give the weak form, as in "equation: integral(dot(grad(u), grad(v))) = integral(v)".';

export const problemSchema: z.ZodType<Problem> = record(
  {
    format: z.literal(1, 'This version reads format 1; a later format needs a newer Goalpost.').optional(),
    title: z.coerce.string().optional(),
    mesh,
    fields: named(field, 'u: { test: v }'),
    define: named(z.union([formula, z.record(z.string(), formula)], FORMULA), 'k: 2 * x').optional(),
    equation: z.union([z.string(), z.array(z.string(EQUATION)).min(1, EQUATION)], EQUATION),
    dirichlet: named(
      named(z.union([z.number(), z.string(), z.array(entry)], FORMULA), 'u: 0'),
      'boundary: { u: 0 }',
    ).optional(),
    goals: named(goal, 'total: integral(u)').refine(
      (goals) => Object.keys(goals).length > 0,
      'Name at least one goal.',
    ),
    tolerance: tolerance.optional(),
    limits: record(
      { dofs: positive.optional(), seconds: positive.optional() },
      'Give "{ dofs: 100000, seconds: 60 }".',
    ).optional(),
    method: record(
      {
        galerkin: z.enum(['continuous'], 'This version has only "continuous".').optional(),
        refine: z.enum(['h', 'uniform'], 'This version has "h" and "uniform".').optional(),
        estimator: z.enum(['enriched', 'none'], 'Choose "enriched" or "none".').optional(),
      },
      'Give choices by name, as in "{ refine: uniform }".',
    ).optional(),
  },
  'A problem has the keys mesh, fields, equation and goals.',
);
