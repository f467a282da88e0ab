import { diffusion, L_SHAPE, polygon, rectangle, SQUARE, type Case } from '../case.js';
import { CYLINDER, L_INTEGRAL, QUASILINEAR_ENERGY, SEMILINEAR_SLOPE, TRANSPORT_POINTS } from '../references.js';

// Problems from the literature. Their values come from independent computations, to the digits given.

const hole = (x: number, y: number): ReturnType<typeof rectangle> => rectangle(x, y, x + 1, y + 1);
const line = (i: number): number[][] => [
  [0, i / 8],
  [1, i / 8],
];

export const PUBLISHED: readonly Case[] = [
  {
    name: 'cylinder',
    problem: 'cylinder.yaml',
    exact: CYLINDER,
    uncertainty: 1e-8,
    tightest: 1e-6,
  },
  { name: 'l-shape', problem: 'l-shape.yaml', exact: { total: L_INTEGRAL }, uncertainty: 5e-12, tightest: 1e-9 },
  {
    name: 'semilinear',
    problem: 'semilinear.yaml',
    exact: { slope: SEMILINEAR_SLOPE },
    uncertainty: 1e-14,
    tightest: 1e-11,
  },
  { name: 'quasilinear', problem: 'quasilinear.yaml', exact: { energy: QUASILINEAR_ENERGY }, tightest: 1e-10 },
  {
    name: 'p-laplace',
    problem: diffusion({
      mesh: {
        shape: rectangle(0, 0, 5, 5),
        holes: { a: hole(1, 1), b: hole(3, 1), c: hole(1, 3), d: hole(3, 3) },
        regions: { middle: hole(2, 2) },
      },
      define: { k: '1e-20 + norm(grad(u))^2', f: 1 },
      goals: {
        product: '(1 + at(u, [2.9, 2.1])) * (1 + at(u, [2.1, 2.9]))',
        deviation: 'integral(u - at(u, [2.5, 2.5]))^2 / 100',
        middle: 'integral(u, middle)',
        point: 'at(u, [0.6, 0.6])',
      },
    }),
    exact: { product: 1.347266, deviation: 0.386002, middle: 0.3200049, point: 0.3555444 },
    uncertainty: 5e-7,
    tightest: 1e-4,
  },
  {
    name: 'convection-points',
    problem: diffusion({
      equation: 'integral(dot(grad(u), grad(v)) + dot([8, 8], grad(u)) * v) = integral(2 * v)',
      goals: { upstream: 'at(u, [0.25, 0.5])', downstream: 'at(u, [0.75, 0.5])', centre: 'at(u, [0.5, 0.5])' },
    }),
    exact: TRANSPORT_POINTS,
    uncertainty: 5e-12,
    tightest: 1e-9,
  },
  {
    name: 'anisotropic-lines',
    problem: diffusion({
      mesh: { shape: SQUARE, lines: { first: line(1), middle: line(4) } },
      define: {
        k: [
          [25, 30],
          [30, 'exp(6)'],
        ],
        f: 2000,
      },
      goals: { first: 'integral(u, first)', middle: 'integral(u, middle)' },
    }),
    exact: { first: 0.2314342, middle: 0.52107995 },
    uncertainty: 5e-9,
    tightest: 1e-7,
  },
  {
    name: 'wedge-slit',
    problem: diffusion({
      mesh: { shape: polygon(0, 0, -1, -0.005, -1, -1, 1, -1, 1, 1, -1, 1, -1, 0.005) },
      define: {
        k: 'exp(1)',
        f: 1,
        r: 'norm([x - 0.4, y + 0.5])',
        weight: 'if(r < 0.15, 95.26959 * exp(-0.15^2 / (0.15^2 - r^2)), 0)',
      },
      goals: { weighted: 'integral(weight * u)' },
    }),
    exact: { weighted: 5.39315e-2 },
    uncertainty: 5e-8,
    tightest: 1e-6,
  },
  {
    name: 'convective-goal',
    problem: diffusion({
      mesh: { shape: L_SHAPE, regions: { corner: polygon(0, 1, 1, 0, 1, 1) } },
      define: { k: 'exp(1)', f: 1 },
      goals: { transport: 'mean(u * (grad(u)[0] + grad(u)[1]), corner)' },
    }),
    exact: { transport: -2.45831e-3 },
    uncertainty: 5e-9,
    tightest: 1e-7,
  },
];
