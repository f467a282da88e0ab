import type { Problem } from '@x/study';
import { circle, polygon, rectangle, SQUARE, type Case } from '../case.js';

const { PI, sin, cos, exp, hypot, atan2, sqrt } = Math;

const PLANE_STRAIN = {
  fields: { u: { test: 'v', components: 2 } },
  define: {
    nu: 0.3,
    mu: 'E / (2 * (1 + nu))',
    lambda: 'E * nu / ((1 + nu) * (1 - 2 * nu))',
    stress: '2 * mu * sym(grad(u)) + lambda * div(u) * I',
  },
} satisfies Partial<Problem>;

/** Williams's first mode at a traction-free corner of 270°: the exponent solves sin(3πa/2) = a. */
function williamsExponent(): number {
  let a = 0.5;
  for (let step = 0; step < 50; step++) a -= (sin(1.5 * PI * a) - a) / (1.5 * PI * cos(1.5 * PI * a) - 1);
  return a;
}
const A = williamsExponent();
const Q = -cos(0.75 * PI * (A - 1)) / cos(0.75 * PI * (A + 1));

const FLOW = { u: { test: 'v', components: 2 }, p: { test: 'q', zeroMean: true } };
const KOVASZNAY = 20 - sqrt(400 + 4 * PI * PI);

export const SYSTEMS: readonly Case[] = [
  {
    name: 'elastic-corner',
    problem: {
      mesh: { shape: polygon(0, 0, -1, -1, 0, -2, 2, 0, 0, 2, -1, 1), boundaries: { outer: 'x + abs(y) > 0' } },
      fields: PLANE_STRAIN.fields,
      define: {
        ...PLANE_STRAIN.define,
        E: 1.3,
        a: A,
        Q,
        theta: 'atan2(y, x)',
        exact: [
          'norm([x, y])^a * ((1.8 - Q * (a + 1)) * cos(a * theta) - a * cos((a - 2) * theta))',
          'norm([x, y])^a * ((1.8 + Q * (a + 1)) * sin(a * theta) + a * sin((a - 2) * theta))',
        ],
      },
      equation: 'integral(inner(stress, grad(v))) = 0',
      dirichlet: { outer: { u: 'exact' } },
      goals: { opening: 'at(u, [-0.2, 0.2])[1]', stress: 'at(stress, [0.1, 0])[1][1]' },
    },
    exact: {
      opening: hypot(0.2, 0.2) ** A * ((1.8 + Q * (A + 1)) * sin(A * atan2(1, -1)) + A * sin((A - 2) * atan2(1, -1))),
      stress: A * 0.1 ** (A - 1) * (2 + Q * (A + 1) + (A - 1)),
    },
    tightest: 1e-7,
  },
  {
    // Lamé's thick tube, in metres and pascals.
    name: 'pressurised-tube',
    problem: {
      mesh: {
        shape: circle(0, 0, 0.02),
        holes: { bore: circle(0, 0, 0.01), left: rectangle(-1, -1, 0, 1), below: rectangle(0, -1, 1, 0) },
      },
      fields: PLANE_STRAIN.fields,
      define: { ...PLANE_STRAIN.define, E: 2.1e11 },
      equation: 'integral(inner(stress, grad(v))) = integral(-3e7 * dot(n, v), bore)',
      dirichlet: { left: { u: [0, null] }, below: { u: [null, 0] } },
      goals: {
        micrometres: '1e6 * at(u, [0.01, 0])[0]',
        hoop: 'at(stress, [0, 0.01])[0][0] / 1e8',
        force: 'reaction(u, left)[0] / 1e5',
      },
    },
    exact: { micrometres: (1e6 * 1.3 * 1e7 * 0.01 * 4.4) / 2.1e11, hoop: 0.5, force: -3 },
    tightest: 1e-7,
  },
  {
    name: 'stokes-enclosed',
    problem: {
      mesh: { shape: SQUARE },
      fields: FLOW,
      define: {
        stream: 'exp(x) * sin(2 * y)',
        exact: ['grad(stream)[1]', '-grad(stream)[0]'],
        f: '-div(grad(exact)) + grad(cos(pi * x) * exp(y))',
      },
      equation: 'integral(inner(grad(u), grad(v)) - p * div(v) - q * div(u)) = integral(dot(f, v))',
      dirichlet: { boundary: { u: 'exact' } },
      goals: { pressure: 'at(p, [0.2, 0.7])', speed: 'at(u, [0.5, 0.5])[0]' },
    },
    exact: { pressure: cos(0.2 * PI) * exp(0.7), speed: 2 * exp(0.5) * cos(1) },
    tightest: 1e-8,
  },
  {
    name: 'kovasznay',
    problem: {
      mesh: { shape: rectangle(-0.5, -0.5, 1, 1.5) },
      fields: FLOW,
      define: { l: KOVASZNAY },
      equation: 'integral(inner(grad(u), grad(v)) / 40 + dot(grad(u) * u, v) - p * div(v) + q * div(u)) = 0',
      dirichlet: {
        boundary: { u: ['1 - exp(l * x) * cos(2 * pi * y)', 'l / (2 * pi) * exp(l * x) * sin(2 * pi * y)'] },
      },
      goals: { drop: 'at(p, [0.5, 0.3]) - at(p, [0, 0.3])', energy: 'mean(u[0]^2)' },
    },
    exact: { drop: (1 - exp(KOVASZNAY)) / 2, energy: 1 + (exp(2 * KOVASZNAY) - exp(-KOVASZNAY)) / (6 * KOVASZNAY) },
    tightest: 1e-7,
  },
  {
    name: 'clamped-plate',
    problem: {
      mesh: { shape: circle(0, 0, 1) },
      fields: { w: { test: 'v' }, m: { test: 's' } },
      equation: [
        'integral(m * s) = integral(dot(grad(w), grad(s)))',
        'integral(dot(grad(m), grad(v))) = integral(64 * v)',
      ],
      dirichlet: { boundary: { w: 0 } },
      goals: { deflection: 'at(w, [0, 0])' },
    },
    exact: { deflection: 1 },
    tightest: 1e-9,
  },
];
