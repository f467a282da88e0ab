import type { MeasurementEntry, Problem } from '@x/study';
import { circle, CUBE, diffusion, DISC, L_SHAPE, rectangle, SQUARE, type Case } from '../case.js';
import { dataWithMisfit } from './misfit.js';

const { PI, cos, cosh, exp, expm1, sin, tanh } = Math;
const ROD = { shape: { interval: [0, 1] }, boundaries: { left: 'x == 0', right: 'x == 1' } } as const;

const measured = (expressions: readonly string[], values: readonly number[]): MeasurementEntry[] =>
  expressions.map((of, k) => ({ of, value: values[k] }));
const pointValues = (points: readonly (readonly number[])[], of = 'u'): string[] =>
  points.map((point) => `at(${of}, [${point.join(', ')}])`);
const guesses = (given: Readonly<Record<string, number>>): Problem['parameters'] =>
  Object.fromEntries(Object.entries(given).map(([name, guess]) => [name, { guess }]));

const SENSORS = [
  [0.25, 0.5],
  [0.5, 0.25],
  [0.75, 0.5],
  [0.5, 0.75],
  [0.5, 0.5],
];
const AT_EIGHT = [0.04850414627, 0.04850414627, 0.08962424774, 0.08962424774, 0.07952339502];

/** Vexler, 4.4 and 5.5.1. */
const transport = (noise: readonly number[], changes: Partial<Problem> = {}): Problem =>
  diffusion({
    parameters: guesses({ q1: 0, q2: 0 }),
    equation: 'integral(dot(grad(u), grad(v)) + dot([q1, q2], grad(u)) * v) = integral(2 * v)',
    measurements: measured(
      pointValues(SENSORS),
      AT_EIGHT.map((value, k) => value * (1 + (noise[k] ?? 0))),
    ),
    goals: { q1: 'q1' },
    ...changes,
  });

const NOISY = [
  { noise: [-0.084, -0.041, 0.068, -0.008, 0.043], q1: 8.513323, q2: 7.066681 },
  { noise: [0.039, -0.146, -0.285, -0.182, 0.092], q1: 7.252133, q2: 11.481 },
  { noise: [-0.37, -0.492, 0.285, -0.255, 0.121], q1: 11.17768, q2: 4.562585 },
];

const LINE_MEANS = [2.314342e-4, 3.9334356e-4, 4.8928808e-4, 5.2107995e-4, 4.8928808e-4, 3.9334356e-4, 2.314342e-4];

const THESIS: readonly Case[] = [
  { name: 'vexler-1', problem: transport([]), exact: { q1: 8, q2: 8 }, uncertainty: 2e-9, tightest: 1e-7 },
  {
    name: 'vexler-1 corner',
    problem: transport([], {
      mesh: { shape: SQUARE, regions: { corner: rectangle(15 / 16, 0, 1, 1 / 16) } },
      goals: { corner: '1e5 * integral(u, corner)' },
    }),
    exact: { corner: 1.073937, q1: 8, q2: 8 },
    uncertainty: 5e-7,
    tightest: 1e-5,
  },
  ...NOISY.map(({ noise, ...exact }, k) => ({
    name: `vexler-noise-${k + 1}`,
    problem: transport(noise),
    exact,
    uncertainty: 5e-6,
    tightest: 1e-4,
  })),
  {
    name: 'vexler-lines',
    problem: diffusion({
      mesh: {
        shape: SQUARE,
        lines: Object.fromEntries(
          LINE_MEANS.map((_, k) => [
            `line${k}`,
            [
              [0, (k + 1) / 8],
              [1, (k + 1) / 8],
            ],
          ]),
        ),
      },
      parameters: guesses({ q1: 3, q2: 4 }),
      define: {
        k: [
          ['q1^2', 'q1 * q2'],
          ['q1 * q2', 'exp(q2)'],
        ],
        f: 2,
      },
      equation: 'integral(dot(dot(k, grad(u)), grad(v))) = integral(f * v)',
      measurements: measured(
        LINE_MEANS.map((_, k) => `integral(u, line${k})`),
        LINE_MEANS,
      ),
      goals: { q1: 'q1' },
    }),
    exact: { q1: 5, q2: 6 },
    uncertainty: 1e-5,
    tightest: 1e-4,
  },
];

/** The integral of the solution of -Δu = 1 on the L-shape. */
const L_INTEGRAL = 0.21407580269;
const SPOTS = [
  [0.1, 0.2],
  [0.6, 0.3],
  [0.4, 0.7],
  [0.3, 0.45],
  [0.7, 0.6],
  [0.55, 0.15],
];
const atSpots = (solution: (x: number, y: number) => number): number[] => SPOTS.map(([x, y]) => solution(x, y));
const fin = (k: number, c: number, x: number): number => cosh(Math.sqrt(c / k) * (1 - x)) / cosh(Math.sqrt(c / k));
const FIN = diffusion({
  mesh: ROD,
  parameters: { a: { guess: 1, bounds: [0, Infinity] }, c: { guess: 1, bounds: [0, Infinity] } },
  equation: 'integral(a * dot(grad(u), grad(v)) + c * u * v) = 0',
  dirichlet: { left: { u: 1 } },
  measurements: measured(
    [...pointValues([[0.2], [0.5], [1]]), 'reaction(u, left)', 'integral(u^2)'],
    dataWithMisfit(
      (k, c) => {
        const m = Math.sqrt(c / k);
        return [...[0.2, 0.5, 1].map((x) => fin(k, c, x)), k * m * tanh(m), (1 / cosh(m) ** 2 + tanh(m) / m) / 2];
      },
      [0.1, 4],
      0.1,
    ),
  ),
  goals: { a: 'a', loss: 'c * integral(u)' },
});
/** Lamé's ring of radii 1 and 2 in plane stress, under an inner pressure of 1. */
const ring = (young: number, poisson: number, r: number): number =>
  ((1 - poisson) * r + ((1 + poisson) * 4) / r) / (3 * young);

const EXACT: readonly Case[] = [
  {
    name: 'fin',
    problem: FIN,
    exact: { a: 0.1, c: 4, loss: Math.sqrt(0.4) * tanh(Math.sqrt(40)) },
    uncertainty: 1e-11,
    tightest: 1e-9,
  },
  {
    name: 'l-shape',
    problem: diffusion({
      mesh: { shape: L_SHAPE },
      parameters: guesses({ a: 10, load: 1 }),
      define: { k: 'a', f: 'load' },
      measurements: measured(
        ['integral(u)', 'reaction(u, boundary)', 'integral(dot(grad(u), grad(u)))'],
        dataWithMisfit((a, f) => [(f / a) * L_INTEGRAL, -3 * f, (f / a) ** 2 * L_INTEGRAL], [0.5, 2], 0.05),
      ),
      goals: { a: 'a' },
    }),
    exact: { a: 0.5, load: 2 },
    uncertainty: 2e-9,
    tightest: 1e-7,
  },
  {
    name: 'dirichlet',
    problem: diffusion({
      mesh: { shape: DISC },
      parameters: guesses({ a: 1, b: 1 }),
      dirichlet: { boundary: { u: 'b * exp(a * x) * cos(a * y)' } },
      measurements: measured(
        pointValues(SPOTS),
        dataWithMisfit((a, b) => atSpots((x, y) => b * exp(a * x) * cos(a * y)), [2, 0.5], 0.2),
      ),
      goals: { a: 'a', mean: 'mean(u)' },
    }),
    exact: { a: 2, b: 0.5, mean: 0.5 },
    uncertainty: 1e-11,
    tightest: 1e-7,
  },
  {
    name: 'semilinear',
    problem: diffusion({
      parameters: guesses({ a: 0.5, b: 0.5 }),
      define: { e: 'b * exp(a * x) * sin(pi * y)', f: '-div(grad(e)) + a * e^3' },
      equation: 'integral(dot(grad(u), grad(v)) + a * u^3 * v) = integral(f * v)',
      dirichlet: { boundary: { u: 'e' } },
      measurements: measured(
        pointValues(SPOTS, 'u^2'),
        dataWithMisfit((a, b) => atSpots((x, y) => (b * exp(a * x) * sin(PI * y)) ** 2), [1.5, 1], 0.2),
      ),
      goals: { a: 'a', total: 'integral(u)' },
    }),
    exact: { a: 1.5, b: 1, total: (2 * expm1(1.5)) / (1.5 * PI) },
    uncertainty: 1e-11,
    tightest: 1e-6,
  },
  {
    name: 'source-position',
    problem: diffusion({
      parameters: guesses({ a: 0.5, b: 0.5, size: 1 }),
      define: { e: 'size * exp(-20 * ((x - a)^2 + (y - b)^2))', f: '-div(grad(e))' },
      dirichlet: { boundary: { u: 'e' } },
      measurements: measured(
        pointValues(SPOTS),
        dataWithMisfit(
          (a, b, size) => atSpots((x, y) => size * exp(-20 * ((x - a) ** 2 + (y - b) ** 2))),
          [0.42, 0.37, 2],
          0.05,
        ),
      ),
      goals: { a: 'a' },
    }),
    exact: { a: 0.42, b: 0.37, size: 2 },
    uncertainty: 1e-11,
    tightest: 1e-7,
  },
  {
    name: 'two-materials',
    problem: diffusion({
      mesh: { shape: DISC, regions: { core: circle(0, 0, 0.5) } },
      parameters: guesses({ inner: 1, outer: 1 }),
      define: { k: { core: 'inner', else: 'outer' }, f: 4 },
      measurements: measured(
        pointValues([
          [0, 0],
          [0.3, 0],
          [0, 0.7],
        ]),
        dataWithMisfit(
          (inner, outer) => [0.75 / outer + 0.25 / inner, 0.75 / outer + 0.16 / inner, 0.51 / outer],
          [0.01, 3],
          0.01,
        ),
      ),
      goals: { outer: 'outer' },
    }),
    exact: { inner: 0.01, outer: 3 },
    uncertainty: 1e-9,
    tightest: 1e-6,
  },
  {
    name: 'layer',
    problem: {
      mesh: ROD,
      parameters: guesses({ speed: 20 }),
      model: {
        diffusion: { diffusivity: 1, velocity: ['speed'], conditions: { left: { value: 0 }, right: { value: 1 } } },
      },
      measurements: measured(
        ['integral(u)', 'at(u, [0.99])'],
        dataWithMisfit((speed) => [1 / speed, exp(-0.01 * speed)], [300], 0.1),
      ),
      goals: { speed: 'speed' },
    },
    exact: { speed: 300 },
    uncertainty: 1e-9,
    tightest: 1e-6,
  },
  {
    name: 'ring',
    problem: {
      mesh: {
        shape: rectangle(0, 0, 1.2, 1.2),
        holes: { bore: circle(0, 0, 1) },
        boundaries: { axes: 'x == 0 or y == 0', rim: 'x == 1.2 or y == 1.2' },
      },
      parameters: { young: { guess: 1e11, bounds: [0, Infinity] }, poisson: { guess: 0, bounds: [0, 0.49] } },
      define: { r2: 'x^2 + y^2', lame: '1e8 / 3 * ((1 + 4 / r2) * I - 8 * outer([x, y], [x, y]) / r2^2)' },
      model: {
        elasticity: {
          young: 'young',
          poisson: 'poisson',
          plane: 'stress',
          conditions: { bore: { pressure: 1e8 }, axes: 'symmetry', rim: { traction: 'dot(lame, n)' } },
        },
      },
      measurements: measured(
        ['at(u[0], [1, 0])', 'at(u[1], [0, 1.2])', 'at(norm(u), [1.2, 0.9])'],
        dataWithMisfit((young, poisson) => [1, 1.2, 1.5].map((r) => 1e8 * ring(young, poisson, r)), [2e11, 0.3], 0.01),
      ),
      goals: { poisson: 'poisson', gigapascals: 'young / 1e9' },
    },
    exact: { poisson: 0.3, gigapascals: 200, young: 2e11 },
    loosest: 1e-1,
    tightest: 1e-4,
  },
  {
    name: 'poiseuille',
    problem: {
      mesh: {
        shape: rectangle(0, 0, 2, 1),
        boundaries: { inlet: 'x == 0', outlet: 'x == 2', walls: 'y == 0 or y == 1' },
      },
      parameters: guesses({ nu: 1, drop: 0.5 }),
      model: {
        navierStokes: {
          viscosity: 'nu',
          conditions: { inlet: { pressure: 'drop' }, outlet: 'outflow', walls: 'wall' },
        },
      },
      measurements: measured(
        ['integral(u[0], outlet)', 'at(p, [0.5, 0.3])', 'at(u[0], [1, 0.5])'],
        dataWithMisfit((nu, drop) => [drop / nu / 24, 0.75 * drop, drop / nu / 16], [0.1, 2], 0.05),
      ),
      goals: { nu: 'nu' },
    },
    exact: { nu: 0.1, drop: 2 },
    uncertainty: 1e-11,
    loosest: 1e-6,
    tightest: 1e-6,
  },
  {
    name: 'at-bound',
    problem: diffusion({
      mesh: { shape: L_SHAPE },
      parameters: { a: { guess: 2, bounds: [1, 5] }, load: { guess: 0 } },
      define: { k: 'a', f: 'load' },
      measurements: measured(['integral(u)', 'reaction(u, boundary)'], [1, -3]),
      goals: { load: 'load', a: 'a' },
    }),
    exact: { a: 1, load: (L_INTEGRAL + 9) / (L_INTEGRAL ** 2 + 9) },
    uncertainty: 1e-10,
    tightest: 1e-7,
  },
  {
    // The first meshes end at the bound, but the exact fit lies just inside it.
    name: 'near-bound',
    problem: diffusion({
      mesh: { shape: L_SHAPE },
      parameters: { load: { guess: 0, bounds: [0, 1.0002] } },
      define: { f: 'load' },
      measurements: measured(['integral(u)'], [L_INTEGRAL]),
      goals: { load: 'load' },
    }),
    exact: { load: 1 },
    uncertainty: 2e-9,
    tightest: 1e-6,
  },
  {
    name: 'prior',
    problem: diffusion({
      mesh: { shape: L_SHAPE },
      parameters: { a: { guess: 0, prior: { mean: 1, sd: 1 } }, b: { guess: 0, prior: { mean: 0, sd: 2 } } },
      define: { f: 'a + b' },
      measurements: [{ of: 'integral(u)', value: 1, sigma: 0.1 }],
      goals: { a: 'a' },
    }),
    exact: {
      a: 1 + (L_INTEGRAL * (1 - L_INTEGRAL)) / (5 * L_INTEGRAL ** 2 + 0.01),
      b: (4 * L_INTEGRAL * (1 - L_INTEGRAL)) / (5 * L_INTEGRAL ** 2 + 0.01),
    },
    uncertainty: 1e-8,
    tightest: 1e-6,
  },
  {
    name: 'cube',
    problem: diffusion({
      mesh: { shape: CUBE },
      parameters: guesses({ c: 1 }),
      equation:
        'integral(dot(grad(u), grad(v)) + c * u * v) = integral(100 * sin(pi * x) * sin(pi * y) * sin(pi * z) * v)',
      measurements: measured(
        ['integral(u)', 'integral(u^2)'],
        dataWithMisfit((c) => [800 / PI ** 3 / (3 * PI ** 2 + c), 1250 / (3 * PI ** 2 + c) ** 2], [20], 0.2),
      ),
      goals: { c: 'c' },
    }),
    exact: { c: 20 },
    loosest: 1e-1,
    tightest: 1e-2,
  },
];

const STATIONS = [0.13, 0.3, 0.52, 0.71, 0.9];
const AT_STATIONS = pointValues(STATIONS.map((x) => [x]));
/** -u'' is a Lorentzian of unit area, and u is zero at both ends. */
function underLorentzian(centre: number, width: number): number[] {
  const twiceIntegrated = (x: number): number => {
    const s = (x - centre) / width;
    return (width / PI) * (s * Math.atan(s) - Math.log1p(s * s) / 2);
  };
  return STATIONS.map((x) => twiceIntegrated(0) * (1 - x) + twiceIntegrated(1) * x - twiceIntegrated(x));
}

/** The first fit from the guess comes to nothing in each. */
const RESTARTED: readonly Case[] = [
  {
    name: 'narrow-position',
    problem: diffusion({
      mesh: ROD,
      parameters: guesses({ a: 0.8, size: 1 }),
      define: { f: 'size * 1e-3 / pi / ((x - a)^2 + 1e-6)' },
      measurements: measured(
        AT_STATIONS,
        dataWithMisfit((a, size) => underLorentzian(a, 1e-3).map((u) => size * u), [0.41, 2], 0.02),
      ),
      goals: { a: 'a' },
    }),
    exact: { a: 0.41, size: 2 },
    uncertainty: 1e-11,
    tightest: 1e-7,
  },
  {
    name: 'narrow-width',
    problem: diffusion({
      mesh: ROD,
      parameters: guesses({ width: 0.2 }),
      define: { f: 'width / pi / ((x - 0.41)^2 + width^2)' },
      measurements: measured(AT_STATIONS, underLorentzian(0.41, 1e-5)),
      goals: { microns: '1e6 * width' },
    }),
    exact: { microns: 10, width: 1e-5 },
    tightest: 1e-2,
    loosest: 1e-1,
  },
  {
    name: 'kirchhoff',
    problem: diffusion({
      mesh: ROD,
      parameters: guesses({ b: 0, flux: 0 }),
      equation: 'integral((1 + b * u) * dot(grad(u), grad(v))) = integral(flux * v, right)',
      dirichlet: { left: { u: 0 } },
      measurements: measured(
        AT_STATIONS,
        dataWithMisfit((b, flux) => STATIONS.map((x) => (Math.sqrt(1 + 2 * b * flux * x) - 1) / b), [0.01, 800], 0.01),
      ),
      goals: { flux: 'flux' },
    }),
    exact: { b: 0.01, flux: 800 },
    uncertainty: 1e-8,
    tightest: 1e-5,
  },
];

export const CALIBRATION: readonly Case[] = [...THESIS, ...EXACT, ...RESTARTED].map((subject) => ({
  ...subject,
  name: `fit ${subject.name}`,
}));
