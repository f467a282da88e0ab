import { dot } from '@x/fem/internal';
import type { Surrogate } from '@x/sparse-grid';
import type { Grids } from './estimates.js';
import { forBoth, type TwoLevels } from './two-level.js';

/** The expectation of the goal of the interpolated solution, exact for a goal that is at most quadratic in it. */
export function goalOfInterpolant(levels: TwoLevels, { basis }: Grids): number {
  const { points, weights } = basis.design;
  const samples = points.map((point) => levels.sample(point));
  const quadrature = samples.reduce(
    (sum, { value, gradient, primal }, j) => sum + weights[j] * (value - dot(gradient, primal) / 2),
    0,
  );
  return (
    quadrature +
    basis.meanProduct(
      samples.map(({ gradient }) => gradient),
      samples.map(({ primal }) => primal),
    ) /
      2
  );
}

/** The residual of the interpolated solution, weighted with the interpolated dual (Bespalov et al., 29 and section 4.3). */
export function correction(levels: TwoLevels, grids: Grids, isAffine: boolean): number {
  const { basis, enriched } = grids;
  const { primal, dual } = forBoth((side) => basis.design.points.map((point) => levels.sample(point)[side]));
  const residualAt = (point: readonly number[]): Float64Array =>
    levels.spaceAt(point).residual(basis.evaluate(primal, point));
  if (isAffine) return -basis.meanProduct(dual, grids.wide.design.points.map(residualAt), grids.wide);
  const { points, weights } = enriched.design;
  return -points.reduce((sum, point, k) => sum + weights[k] * dot(residualAt(point), basis.evaluate(dual, point)), 0);
}

export function correctedSurrogate(levels: TwoLevels, { basis, enriched: { design } }: Grids): Surrogate {
  const { primal, dual } = forBoth((side) => basis.design.points.map((point) => levels.sample(point)[side]));
  return design.surrogate(
    design.points.map((point) => {
      const [space, state] = [levels.spaceAt(point), basis.evaluate(primal, point)];
      return space.goal(levels.goal, state) - dot(space.residual(state), basis.evaluate(dual, point));
    }),
  );
}
