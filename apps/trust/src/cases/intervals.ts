import { diffusion, ROD, type Case } from '../case.js';

const { exp, log, PI, sin, sqrt, cos } = Math;

export const INTERVALS: readonly Case[] = [
  {
    name: 'interval-layer',
    problem: diffusion({
      mesh: ROD,
      equation: 'integral(1e-4 * dot(grad(u), grad(v)) + grad(u)[0] * v) = integral(v)',
      goals: { total: 'integral(u)', inside: 'at(u, [0.9999])' },
    }),
    exact: { total: 0.5 - 1e-4, inside: 0.9999 - exp(-1) },
    tightest: 1e-10,
  },
  {
    name: 'interval-degenerate',
    problem: diffusion({
      mesh: ROD,
      define: { k: 'sqrt(x)' },
      dirichlet: { left: { u: 0 }, right: { u: 1 } },
      goals: { flux: 'reaction(u, right)', total: 'integral(u)' },
    }),
    exact: { flux: 0.5, total: 2 / 3 },
    tightest: 1e-8,
  },
  {
    name: 'interval-jump',
    problem: diffusion({
      mesh: ROD,
      define: { k: 'if(exp(x) < 1.5, 1, 100)' },
      dirichlet: { left: { u: 0 }, right: { u: 1 } },
      goals: { flux: 'reaction(u, right)' },
    }),
    exact: { flux: 1 / (log(1.5) + (1 - log(1.5)) / 100) },
    tightest: 1e-7,
  },
  {
    name: 'interval-waves',
    problem: diffusion({
      mesh: ROD,
      equation: 'integral(dot(grad(u), grad(v)) - 200^2 * u * v) = 0',
      dirichlet: { left: { u: 0 }, right: { u: 1 } },
      goals: { point: 'at(u, [1 / pi])', total: 'integral(u)' },
    }),
    exact: { point: sin(200 / PI) / sin(200), total: (1 - cos(200)) / (200 * sin(200)) },
    tightest: 1e-9,
  },
  {
    name: 'interval-p-laplace',
    problem: diffusion({
      mesh: ROD,
      define: { k: 'sqrt(1e-20 + norm(grad(u))^2)', f: 1 },
      goals: { top: 'at(u, [0.5])' },
    }),
    exact: { top: sqrt(2) / 6 },
    tightest: 1e-9,
  },
  {
    name: 'interval-laminate',
    problem: diffusion({
      mesh: { ...ROD, divisions: [16] },
      define: { k: '1 + 0.5 * cos(32 * pi * x)' },
      dirichlet: { left: { u: 0 }, right: { u: 1 } },
      goals: { flux: 'reaction(u, right)' },
    }),
    exact: { flux: sqrt(0.75) },
    tightest: 1e-9,
  },
  {
    name: 'interval-pole-at-one',
    problem: diffusion({
      mesh: ROD,
      define: { f: '1 / sqrt(1 - x)' },
      dirichlet: { left: { u: 0 } },
      goals: { end: 'at(u, [1])' },
    }),
    exact: { end: 4 / 3 },
    tightest: 1e-7,
    reachable: 1e-3,
  },
];
