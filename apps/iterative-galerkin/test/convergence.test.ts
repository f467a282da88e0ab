import { expect, it } from 'vitest';
import { LAYER, QUASILINEAR, run } from '../src/problems.js';

/** The slope of the line through the points, and the share of their variance that it explains. */
function regression(points) {
  const mean = (read) => points.reduce((sum, point) => sum + read(point), 0) / points.length;
  const covariance = (i, j) =>
    mean((point) => point[i] * point[j]) - mean((point) => point[i]) * mean((point) => point[j]);
  return {
    slope: covariance(0, 1) / covariance(0, 0),
    explained: covariance(0, 1) ** 2 / (covariance(0, 0) * covariance(1, 1)),
  };
}

it('converges exponentially in the cube root of the unknowns at a singular corner', async () => {
  // From degree 1 the range is wide enough to tell this from a power law. The first cycle's error is small by chance.
  const problem = async () => ({ ...(await QUASILINEAR.problem()), fields: { u: { test: 'v', degree: 1 } } });
  const { cycles } = await run({ ...QUASILINEAR, problem }, { refine: 'hp' }, 1e-8);
  const errors = cycles
    .slice(1)
    .map(({ dofs, goals }) => [Math.cbrt(dofs), Math.log(Math.abs(goals.energy.discrete - QUASILINEAR.exact))]);
  const { slope, explained } = regression(errors);
  expect(errors.length).toBeGreaterThanOrEqual(5);
  expect(slope).toBeLessThan(-1);
  expect(explained).toBeGreaterThan(0.9);
  const asPower = regression(errors.map(([root, error]) => [Math.log(root), error]));
  expect(explained).toBeGreaterThan(asPower.explained);
});

it('needs a fifth of the unknowns on a layer if cells may stretch', async () => {
  const [round, stretched] = [
    await run(LAYER, { refine: 'h' }, 3e-3),
    await run(LAYER, { refine: 'anisotropic-h' }, 3e-4),
  ];
  const [coarse, fine] = [round, stretched].map(({ goals }) => Math.abs(goals.content.value - LAYER.exact));
  expect(fine).toBeLessThan(coarse);
  expect(5 * stretched.cycles.at(-1).dofs).toBeLessThan(round.cycles.at(-1).dofs);
});
