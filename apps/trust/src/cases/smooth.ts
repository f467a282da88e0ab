import { circle, diffusion, DISC, rectangle, SQUARE, type Case } from '../case.js';

const { PI, E, sin, cos, exp, log, cosh, tanh } = Math;
const SIDES = { left: 'x == 0', right: 'x == 1', bottom: 'y == 0', top: 'y == 1' };
const MANUFACTURED = { f: '-div(k * grad(exact))' };

function waves(degree: number, tightest: number): Case {
  return {
    name: `waves-degree-${degree}`,
    problem: diffusion({
      fields: { u: { test: 'v', degree } },
      define: { ...MANUFACTURED, k: '1 + x * y', exact: 'sin(pi * x) * sin(3 * pi * y)' },
      goals: { total: 'integral(u)', point: 'at(u, [0.31, 0.43])', square: 'integral(u^2)' },
    }),
    exact: { total: 4 / (3 * PI * PI), point: sin(0.31 * PI) * sin(1.29 * PI), square: 0.25 },
    tightest,
  };
}

/** The smaller root of θ = √(2λ) cosh(θ/4), which gives the solution of Bratu's problem in one dimension. */
function bratuRoot(lambda: number): number {
  let theta = 0;
  for (let step = 0; step < 500; step++) theta = Math.sqrt(2 * lambda) * cosh(theta / 4);
  return theta;
}

/** The integral of the solution of -Δu - shift u = 1 on the unit square. */
function sineSeries(shift: number): number {
  let total = 0;
  for (let m = 1; m < 2000; m += 2) {
    for (let n = 1; n < 2000; n += 2) total += 64 / (PI ** 4 * (m * n) ** 2 * (PI * PI * (m * m + n * n) - shift));
  }
  return total;
}

export const SMOOTH: readonly Case[] = [
  waves(1, 1e-4),
  waves(2, 1e-7),
  waves(3, 1e-9),
  waves(6, 1e-11),
  {
    name: 'dirichlet-data',
    problem: diffusion({
      mesh: { shape: SQUARE, boundaries: SIDES },
      dirichlet: { boundary: { u: 'exp(3 * x) * cos(3 * y) / 10' } },
      goals: { total: 'integral(u)', flux: 'reaction(u, right)', slope: 'at(grad(u), [0.4, 0.7])[0]' },
    }),
    exact: { total: ((exp(3) - 1) * sin(3)) / 90, flux: (exp(3) * sin(3)) / 10, slope: 0.3 * exp(1.2) * cos(2.1) },
    tightest: 1e-8,
  },
  {
    name: 'dirichlet-near-pole',
    problem: diffusion({
      mesh: { shape: DISC },
      dirichlet: { boundary: { u: 'log(norm([x - 1.003 * cos(1), y - 1.003 * sin(1)]))' } },
      goals: { average: 'mean(u)' },
    }),
    exact: { average: log(1.003) },
    tightest: 1e-10,
  },
  {
    name: 'dirichlet-zero-by-rounding',
    problem: diffusion({
      mesh: { shape: DISC },
      define: { ...MANUFACTURED, exact: 'sin(pi * (x^2 + y^2))' },
      dirichlet: { boundary: { u: 'exact' } },
      goals: { total: 'integral(u)' },
    }),
    exact: { total: 2 },
    tightest: 1e-9,
  },
  {
    name: 'annulus-flux',
    problem: diffusion({
      mesh: { shape: DISC, holes: { pipe: circle(0.3, 0, 0.1) } },
      dirichlet: { boundary: { u: 0 }, pipe: { u: 1 } },
      goals: { reaction: 'reaction(u, pipe)', direct: 'integral(dot(grad(u), n), pipe)' },
    }),
    exact: { reaction: (2 * PI) / Math.acosh(4.6), direct: (2 * PI) / Math.acosh(4.6) },
    tightest: 1e-8,
  },
  {
    name: 'robin',
    problem: diffusion({
      mesh: { shape: DISC },
      equation: 'integral(dot(grad(u), grad(v))) + integral(3 * u * v, boundary) = integral(v)',
      dirichlet: {},
      goals: { rim: 'mean(u, boundary)', spread: 'integral((u - mean(u))^2)' },
    }),
    exact: { rim: 1 / 6, spread: PI / 192 },
    tightest: 1e-11,
  },
  {
    name: 'pure-neumann',
    problem: diffusion({
      fields: { u: { test: 'v', zeroMean: true } },
      define: { ...MANUFACTURED, exact: 'exp(x + 2 * y)' },
      equation: 'integral(dot(grad(u), grad(v))) = integral(f * v) + integral(dot(grad(exact), n) * v, boundary)',
      dirichlet: {},
      goals: { corner: 'at(u, [1, 1])' },
    }),
    exact: { corner: exp(3) - ((E - 1) * (exp(2) - 1)) / 2 },
    tightest: 1e-9,
  },
  {
    name: 'helmholtz',
    problem: diffusion({
      equation: 'integral(dot(grad(u), grad(v)) - 900 * u * v) = 0',
      dirichlet: { boundary: { u: 'sin(18 * x + 24 * y)' } },
      goals: { point: 'at(u, [0.6, 0.3])' },
    }),
    exact: { point: sin(18) },
    tightest: 1e-6,
  },
  {
    // The mode (11, 11) resonates at 2388.4, and a coarse mesh does not hold it.
    name: 'near-resonance',
    problem: diffusion({ define: { f: '1 + 2388 * u' }, goals: { total: '400 * integral(u)' } }),
    exact: { total: 400 * sineSeries(2388) },
    uncertainty: 1e-7,
    tightest: 1e-4,
  },
  {
    name: 'aliased-dirichlet-data',
    problem: diffusion({
      mesh: { shape: DISC },
      fields: { u: { test: 'v', degree: 1 } },
      dirichlet: { boundary: { u: 'sin(48 * atan2(y, x))' } },
      goals: { energy: 'integral(norm(grad(u))^2) / 1000' },
    }),
    exact: { energy: 0.048 * PI },
    tightest: 1e-3,
  },
  {
    name: 'aliased-on-a-coarse-grid',
    problem: diffusion({
      mesh: { shape: SQUARE, divisions: [2, 2], boundaries: SIDES },
      dirichlet: { boundary: { u: 0 }, top: { u: 'sin(48 * pi * x)' } },
      goals: { energy: 'integral(norm(grad(u))^2) / 100' },
    }),
    exact: { energy: 0.24 * PI },
    tightest: 1e-4,
  },
  {
    name: 'error-changes-sign',
    problem: diffusion({
      define: { ...MANUFACTURED, exact: 'sin(7 * x) * cos(9 * y) + exp(-40 * ((x - 0.7)^2 + (y - 0.2)^2))' },
      dirichlet: { boundary: { u: 'exact' } },
      goals: { difference: 'at(u, [0.2, 0.6]) - at(u, [0.7, 0.2])' },
    }),
    exact: { difference: sin(1.4) * cos(5.4) + exp(-16.4) - sin(4.9) * cos(1.8) - 1 },
    tightest: 1e-9,
  },
  {
    name: 'bratu',
    problem: diffusion({
      mesh: { shape: rectangle(0, 0, 1, 0.3), boundaries: { ends: 'x == 0 or x == 1' } },
      define: { f: '3.4 * exp(u)' },
      dirichlet: { ends: { u: 0 } },
      goals: { peak: 'at(u, [0.5, 0.1])', loss: '-reaction(u, ends)' },
    }),
    exact: { peak: 2 * log(cosh(bratuRoot(3.4) / 4)), loss: 0.6 * bratuRoot(3.4) * tanh(bratuRoot(3.4) / 4) },
    tightest: 1e-10,
  },
  {
    name: 'minimal-surface',
    problem: diffusion({
      mesh: { shape: rectangle(-1.4, -1.4, 1.4, 1.4) },
      define: { k: '1 / sqrt(1 + norm(grad(u))^2)' },
      dirichlet: { boundary: { u: 'log(cos(x) / cos(y))' } },
      goals: { height: 'at(u, [1.2, 0.3])' },
    }),
    exact: { height: log(cos(1.2) / cos(0.3)) },
    tightest: 1e-8,
  },
  {
    name: 'radiation-in-kelvin',
    problem: diffusion({
      mesh: { shape: circle(0, 0, 0.01) },
      equation:
        'integral(20 * dot(grad(u), grad(v))) + integral(5.67e-8 * (u^4 - 300^4) * v, boundary) = integral(1e7 * v)',
      dirichlet: {},
      goals: { core: 'at(u, [0, 0])' },
    }),
    exact: { core: (5e4 / 5.67e-8 + 300 ** 4) ** 0.25 + 12.5 },
    tightest: 1e-8,
  },
  {
    name: 'nonlocal',
    problem: diffusion({
      mesh: { shape: DISC },
      define: { k: '1 + 8 * mean(u)', f: 6 },
      goals: { centre: 'at(u, [0, 0])' },
    }),
    exact: { centre: 0.5 },
    tightest: 1e-10,
  },
];
