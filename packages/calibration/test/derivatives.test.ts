import { expect, it } from 'vitest';
import { startOn } from '../src/fit/fit-on-mesh.js';
import { BUMP, LAPLACE, square } from './problems.js';

const READINGS = [
  ['at(u, [0.3, 0.6])'],
  ['a * integral(u^2) + b^2'],
  ['at(grad(u)[0], [0.5, 0.5])^2'],
  ['integral(sin(u * mean(b * u)))'],
];
const TRANSPORT = `integral(0.02 * a * ${LAPLACE} + dot([b, 1 + u], grad(u)) * v) = integral(v)`;
const FLOW = {
  fields: { u: { test: 'v', components: 2, degree: 2 }, p: { test: 'q', degree: 1, zeroMean: true } },
  equation: 'integral(a / 20 * inner(grad(u), grad(v)) + dot(dot(grad(u), u), v) - p * div(v) + q * div(u)) = 0',
  dirichlet: { boundary: { u: ['b^2 * y * x * (1 - x)', 0] } },
  measurements: [['at(p, [0.3, 0.6])'], ['integral(dot(u, u))'], ['reaction(u, boundary)[0]']],
};

it.each([
  ['a coefficient and a source', { equation: `integral(exp(a * x) * ${LAPLACE}) = integral(sin(b * y) * v)` }],
  ['a nonlinear equation', { equation: `integral((a + u^2) * ${LAPLACE} + exp(b * u) * v) = integral(9 * v)` }],
  [
    'Dirichlet data',
    { equation: `integral(${LAPLACE} + u^3 * v) = 0`, dirichlet: { boundary: { u: 'a^2 * cos(b * x)' } } },
  ],
  [
    'Robin data',
    {
      equation: `integral(${LAPLACE}) + integral(a * u * v, boundary) = integral(b^2 * x * v, boundary)`,
      dirichlet: {},
    },
  ],
  [
    'an integral in the equation',
    { equation: `integral((1 + a * integral(b * u^2)) * ${LAPLACE}) = integral(20 * b * ${BUMP} * v)` },
  ],
  [
    'a reaction',
    {
      boundaries: { left: 'x == 0' },
      equation: `integral((a + x * u) * ${LAPLACE}) = integral(b * a * v)`,
      dirichlet: { boundary: { u: 0 }, left: { u: 'b^2 * y * (1 - y)' } },
      measurements: [['reaction(u, left)'], ['reaction(u, left)^2 / a']],
    },
  ],
  ['streamline diffusion', { equation: TRANSPORT, stabilisation: 'supg' }],
  ['local projection', { equation: TRANSPORT, stabilisation: 'local-projection', shape: 'quadrilateral' }],
  ['a flow with a zero mean', FLOW],
])('has the derivatives that differences give, for %s', (_, changes) => {
  const [calibration, mesh] = square({ guess: { a: 1.3, b: 0.8 }, measurements: READINGS, ...changes });
  const at = (parameters) => startOn(calibration, mesh, parameters, { space: {} });
  const [centre, step] = [[1.3, 0.8], 1e-5];
  const reduced = at(centre);
  const weights = reduced.observation.values.map((_, i) => 1 - 0.7 * i);
  const curvature = reduced.curvature(weights);
  const expectClose = (found, wanted) => expect(Math.abs(found - wanted)).toBeLessThan(1e-6 * Math.abs(wanted) + 1e-8);
  centre.forEach((value, j) => {
    const [above, below] = [step, -step].map((change) => at(centre.with(j, value + change)));
    const slope = (read) => (read(above) - read(below)) / (2 * step);
    weights.forEach((_, i) =>
      expectClose(
        reduced.jacobian[i][j],
        slope(({ observation }) => observation.values[i]),
      ),
    );
    for (const k of centre.keys())
      expectClose(
        curvature[j][k],
        slope(({ jacobian }) => jacobian.reduce((sum, row, i) => sum + weights[i] * row[k], 0)),
      );
  });
});
