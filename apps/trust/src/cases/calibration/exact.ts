import { circle, CUBE, diffusion, DISC, L_SHAPE, rectangle, ROD, type Case } from '../../case.js';
import { L_INTEGRAL } from '../../references.js';
import { guesses, measured, pointValues } from './measurements.js';
import { dataWithMisfit } from './misfit.js';

const { PI, cos, cosh, exp, expm1, sin, tanh } = Math;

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

/** Fits whose optimum is known in closed form. */
export const EXACT: readonly Case[] = [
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
