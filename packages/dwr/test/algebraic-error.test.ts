import { defineProblem, fitMesh } from '@x/fem';
import { difference } from '@x/fem/internal';
import { triangulate } from '@x/mesh';
import { expect, test } from 'vitest';
import { estimator } from '../src/estimate/estimator.js';
import { solveLevel } from '../src/level.js';
import { L_SHAPE, poisson } from './support.js';

const CONVECTION = 'integral(dot(grad(u), grad(v)) + 5 * grad(u)[0] * v) = integral(v)';

test.each([
  ['conjugate gradients', {}],
  ['GMRES', { equation: CONVECTION }],
])('what a rough solve by %s leaves in a goal is in its bar', (_, changes) => {
  const problem = defineProblem(
    poisson(2, { ...changes, goals: { goal: 'integral(x * x * u)' }, solver: 'multigrid' }),
  );
  const level = solveLevel(problem, fitMesh(problem, triangulate({ ...L_SHAPE, size: 0.1 })), { reconstructs: false });
  const { higher, enriched } = level;
  const solved = estimator(level, 0)('goal');
  expect(solved.noise).toBeLessThan(1e-13);

  const zero = new Float64Array(higher.dofs);
  for (const relative of [1e-2, 1e-5]) {
    const state = difference(zero, enriched.jacobian.solve(higher.residual(zero), false, { relative }));
    const rough = { ...level, improved: state, enriched: { ...enriched, state, residual: higher.residual(state) } };
    const { value, noise } = estimator(rough, 0)('goal');
    const error = Math.abs(value - solved.value);
    expect(error).toBeGreaterThan(1e-12);
    expect(noise / error).toBeCloseTo(2, 1);
  }
});
