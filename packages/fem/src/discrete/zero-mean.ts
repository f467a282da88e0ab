import { ONE } from '@x/expr/internal';
import { addVector, integrate, type Context } from '../assembly/integrate.js';
import type { Field } from '../problem/fields.js';
import { jet } from '../problem/symbols.js';
import { dot, range } from '../vectors.js';
import type { RankOne } from './jacobian.js';
import { unitVector } from './woodbury.js';

/** The condition `weights · u = 0` on one component, imposed by a Lagrange multiplier that follows the unknowns. */
export interface ZeroMean {
  readonly field: string;
  readonly component: number;
  readonly multiplier: number;
  readonly weights: Float64Array;
  /** The unknown with the largest weight. */
  readonly pin: number;
}

export const pinOf = (weights: Float64Array): number =>
  weights.reduce((best, weight, dof) => (weight > weights[best] ? dof : best), 0);

export function zeroMeanConditions(fields: readonly Field[], context: Context): ZeroMean[] {
  const wanted = fields
    .filter((field) => field.zeroMean)
    .flatMap(({ name, components }) => range(components).map((component) => ({ field: name, component })));
  const domain = { place: undefined };
  return wanted.map(({ field, component }, k) => {
    const weights = new Float64Array(context.space.size + wanted.length);
    const area = integrate({ domain, integrand: ONE }, context).value;
    addVector({ domain, integrand: jet('test', field, component) }, context, 'test', 1 / area, weights);
    return { field, component, multiplier: context.space.size + k, weights, pin: pinOf(weights) };
  });
}

export function addZeroMeanResidual(
  { multiplier, weights }: ZeroMean,
  state: Float64Array,
  residual: Float64Array,
): void {
  for (let dof = 0; dof < weights.length; dof++) residual[dof] += state[multiplier] * weights[dof];
  residual[multiplier] = dot(weights, state);
}

/** The multiplier's column and row. The sparse part has a 1 on its diagonal there, which the row takes back. */
export function zeroMeanBorder({ multiplier, weights }: ZeroMean): RankOne[] {
  const unit = unitVector(weights.length, multiplier);
  return [
    { column: weights, row: unit },
    { column: unit, row: weights.with(multiplier, -1) },
  ];
}
