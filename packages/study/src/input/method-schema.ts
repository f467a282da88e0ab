import * as z from 'zod';
import type { Method } from '../method.js';
import { named, record, wholeNumber } from './schema-parts.js';

function oneOf<const Choices extends readonly string[]>(...choices: Choices): z.ZodType<Choices[number] | undefined> {
  const quoted = choices.map((choice) => `"${choice}"`);
  const advice = `Choose ${quoted.slice(0, -1).join(', ')} or ${quoted.at(-1)}.`;
  return z.enum(choices, advice).optional();
}

const share = z.number('Give a number between 0 and 1.').optional();

export const methodSchema: z.ZodType<Method> = record(
  {
    galerkin: oneOf('continuous', 'discontinuous'),
    linearisation: oneOf('newton', 'kacanov', 'zarantonello'),
    solver: oneOf('direct', 'multigrid', 'gmres', 'bicg'),
    cells: oneOf('triangles', 'quadrilaterals'),
    stabilisation: oneOf('none', 'supg', 'least-squares', 'local-projection'),
    refine: oneOf('h', 'uniform', 'hp', 'anisotropic-h', 'anisotropic-hp'),
    estimator: oneOf('goal', 'energy', 'l2', 'none'),
    weights: oneOf('enriched', 'patch', 'differences', 'equal-low', 'mixed', 'equal-high'),
    localisation: oneOf('partition', 'cells', 'filtering'),
    marking: oneOf('dorfler', 'fixed-rate', 'equilibration'),
    refineShare: share,
    coarsenShare: share,
    goals: oneOf('separate', 'combined'),
    newton: oneOf('goal', 'residual'),
    gaussPoints: record(
      { equation: wholeNumber(20).optional(), goals: wholeNumber(20).optional() },
      'Give "{ equation: 5, goals: 2 }".',
    ).optional(),
    timeDegree: z.number('Give a whole number.').optional(),
    steps: z.number('Give a whole number.').optional(),
    residual: oneOf('primal', 'adjoint', 'full'),
    indicators: oneOf('split', 'joint'),
    timePartition: oneOf('dG0', 'cG1'),
    stepShare: share,
    equilibration: z.number('Give a factor.').optional(),
    initial: oneOf('project', 'interpolate'),
    surrogate: oneOf('global', 'piecewise'),
    rule: oneOf('weighted-leja', 'leja', 'clenshaw-curtis', 'gauss'),
    probes: wholeNumber(2 ** 20).optional(),
    levels: wholeNumber(8).optional(),
    mesh: oneOf('shared', 'per-sample'),
    steering: oneOf('products', 'split'),
    optimiser: oneOf('structured', 'gauss-newton', 'newton', 'bfgs', 'dfp'),
    hessian: oneOf('full', 'gauss-newton'),
    model: oneOf('M1', 'M2', 'M3'),
    scheme: oneOf('bdf2', 'backward-euler'),
    step: z.union([z.string(), z.number()], 'Give a time, such as "60 s".').optional(),
    cell: z.union([z.string(), z.number()], 'Give a length, such as "1 km".').optional(),
    scales: named(z.number('Give a positive number.').positive('Give a positive number.'), 'energy: 1000').optional(),
  },
  'Give choices by name, as in "{ refine: uniform }".',
);
