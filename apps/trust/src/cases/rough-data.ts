import { circle, diffusion, DISC, rectangle, SQUARE, type Case } from '../case.js';

const { PI, log, hypot, exp, sqrt, atan } = Math;

/** Green's function of the unit disc. */
function green([x, y]: number[], [a, b]: number[]): number {
  return log(hypot(1 - a * x - b * y, a * y - b * x) / hypot(x - a, y - b)) / (2 * PI);
}

/** A radial unit source around (0.31, 0.17) in the unit disc, with the given mean squared radius. */
function source(name: string, f: string, spread: number, tightest: number): Case {
  return {
    name,
    problem: diffusion({
      mesh: { shape: DISC },
      define: { r: 'norm([x - 0.31, y - 0.17])', f },
      goals: { total: 'integral(u)', far: 'at(u, [-0.4, 0.1])' },
    }),
    exact: { total: (1 - 0.31 ** 2 - 0.17 ** 2 - spread) / 4, far: green([-0.4, 0.1], [0.31, 0.17]) },
    tightest,
  };
}

const INCLUSION = {
  mesh: { shape: DISC, regions: { core: circle(0, 0, 0.4) } },
  goals: { centre: 'at(u, [0, 0])', total: 'integral(u)' },
};

function inclusionValues(core: number): Case['exact'] {
  return { centre: 0.21 + 0.04 / core, total: (PI / 8) * (1 - 0.4 ** 4 + 0.4 ** 4 / core) };
}

export const ROUGH_DATA: readonly Case[] = [
  source('narrow-source', 'exp(-(r / 1e-3)^2) / (pi * 1e-6)', 1e-6, 1e-9),
  source('very-narrow-source', 'exp(-(r / 1e-6)^2) / (pi * 1e-12)', 1e-12, 1e-7),
  source('small-disc-source', 'if(r < 0.002, 1 / (pi * 0.002^2), 0)', 2e-6, 1e-9),
  source('ring-source', 'exp(-((r - 0.3) / 3e-3)^2) / (2 * pi^1.5 * 0.3 * 3e-3)', 0.09 + 1.5 * 9e-6, 1e-6),
  {
    name: 'narrow-source-and-sensor',
    problem: diffusion({
      mesh: { shape: DISC },
      define: {
        f: 'exp(-1e6 * (x - 0.31)^2) * exp(-1e6 * (y - 0.17)^2) * 1e6 / pi',
        sensor: 'exp(-1e6 * ((x + 0.4)^2 + (y - 0.1)^2)) * 1e6 / pi',
      },
      goals: { squared: 'integral(sensor * u)^2 * 10' },
    }),
    exact: { squared: 10 * green([-0.4, 0.1], [0.31, 0.17]) ** 2 },
    tightest: 1e-8,
  },
  {
    name: 'narrow-boundary-load',
    problem: diffusion({
      mesh: { shape: SQUARE, boundaries: { top: 'y == 1', bottom: 'y == 0' } },
      equation: 'integral(dot(grad(u), grad(v))) = integral((1 + 1e3 * exp(-(1e4 * (x - 0.37))^2)) * v, top)',
      dirichlet: { bottom: { u: 0 } },
      goals: { total: 'integral(u)' },
    }),
    exact: { total: (1 + 0.1 * sqrt(PI)) / 2 },
    tightest: 1e-9,
  },
  {
    // No line or circle, so the mesh does not follow the edge of this source.
    name: 'elliptic-source',
    problem: diffusion({
      mesh: { shape: DISC },
      define: { f: 'if((x / 0.5)^2 + (y / 0.2)^2 < 1, 10, 0)' },
      goals: { total: 'integral(u)' },
    }),
    exact: { total: (PI * (1 - 0.29 / 4)) / 4 },
    tightest: 1e-4,
  },
  {
    name: 'point-load',
    problem: diffusion({
      mesh: { shape: DISC },
      equation: 'integral(dot(grad(u), grad(v))) = at(v, [0.31, 0.17])',
      goals: { near: 'at(u, [0.35, 0.2])', total: 'integral(u)' },
    }),
    exact: { near: green([0.35, 0.2], [0.31, 0.17]), total: (1 - 0.31 ** 2 - 0.17 ** 2) / 4 },
    tightest: 1e-9,
  },
  {
    name: 'line-load',
    problem: diffusion({
      mesh: {
        shape: DISC,
        lines: {
          wire: [
            [-0.2, 0.1],
            [0.6, 0.1],
          ],
        },
      },
      equation: 'integral(dot(grad(u), grad(v))) = integral(v, wire)',
      goals: { total: 'integral(u)' },
    }),
    exact: { total: (0.8 * 0.99 - 0.224 / 3) / 4 },
    tightest: 1e-10,
  },
  {
    name: 'stiff-inclusion',
    problem: diffusion({ ...INCLUSION, define: { k: { core: 1000, else: 1 }, f: 1 } }),
    exact: inclusionValues(1000),
    tightest: 1e-10,
  },
  {
    name: 'soft-inclusion-by-condition',
    problem: diffusion({ ...INCLUSION, mesh: { shape: DISC }, define: { k: 'if(x^2 + y^2 < 0.16, 0.001, 1)', f: 1 } }),
    exact: inclusionValues(0.001),
    tightest: 1e-8,
  },
  {
    name: 'jump-across-cells',
    problem: diffusion({
      mesh: { shape: SQUARE, divisions: [5, 5], boundaries: { left: 'x == 0', right: 'x == 1' } },
      define: { k: 'if(x < 0.437, 1, 1000)' },
      dirichlet: { left: { u: 0 }, right: { u: 1 } },
      goals: { flux: 'reaction(u, right)' },
      limits: { dofs: 100_000 },
    }),
    exact: { flux: 1 / (0.437 + 0.563 / 1000) },
    tightest: 1e-2,
    reachable: 1e-1,
  },
  {
    name: 'dirichlet-jump',
    problem: diffusion({
      mesh: { shape: SQUARE, boundaries: { top: 'y == 1' } },
      dirichlet: { boundary: { u: 0 }, top: { u: 1 } },
      goals: { centre: 'at(u, [0.5, 0.5])', total: 'integral(u)' },
    }),
    exact: { centre: 0.25, total: 0.25 },
    tightest: 1e-9,
  },
  {
    name: 'dirichlet-jump-inside-an-edge',
    problem: diffusion({
      mesh: { shape: DISC },
      dirichlet: { boundary: { u: 'if(y^3 > 0.2, 1, 0)' } },
      goals: { centre: 'at(u, [0, 0])' },
    }),
    exact: { centre: Math.acos(Math.cbrt(0.2)) / PI },
    tightest: 1e-8,
  },
  {
    name: 'interior-layer',
    problem: diffusion({
      define: { exact: 'atan(100 * (norm([x + 0.05, y + 0.05]) - 0.7))', f: '-div(grad(exact))' },
      dirichlet: { boundary: { u: 'exact' } },
      goals: { point: 'at(u, [0.45, 0.45])' },
    }),
    exact: { point: atan(100 * (sqrt(0.5) - 0.7)) },
    tightest: 1e-6,
  },
  {
    name: 'reaction-layer',
    problem: diffusion({
      mesh: { shape: rectangle(0, 0, 1, 0.25), boundaries: { left: 'x == 0' } },
      equation: 'integral(1e-6 * dot(grad(u), grad(v)) + u * v) = 0',
      dirichlet: { left: { u: 1000 } },
      goals: { total: 'integral(u)' },
    }),
    exact: { total: 0.25 },
    tightest: 1e-6,
  },
  ...[0, 1].map((stabilised): Case => ({
    name: stabilised ? 'convection-layer-supg' : 'convection-layer',
    problem: diffusion({
      mesh: { shape: rectangle(0, 0, 1, 0.25), boundaries: { left: 'x == 0', right: 'x == 1' } },
      equation: [
        'integral(0.002 * dot(grad(u), grad(v)) + grad(u)[0] * v) = 0',
        `${stabilised} * integral(h^2 / (6 * h + 0.4) * (grad(u)[0] - 0.002 * div(grad(u))) * grad(v)[0]) = 0`,
      ],
      dirichlet: { left: { u: 0 }, right: { u: 1 } },
      goals: { total: '1000 * integral(u)', point: 'at(u, [0.997, 0.1])' },
    }),
    exact: { total: 0.5, point: exp(-1.5) },
    tightest: 1e-6,
  })),
  {
    name: 'layers-even-in-each-cell',
    problem: diffusion({
      mesh: { shape: SQUARE, divisions: [4, 1], boundaries: { walls: 'y == 0 or y == 1' } },
      equation: 'integral(dot(grad(u), grad(v)) + 400 * u * v) = integral(400 * v)',
      dirichlet: { walls: { u: 0 } },
      goals: { total: 'integral(u)' },
    }),
    method: { cells: 'quadrilaterals' },
    exact: { total: 1 - Math.tanh(10) / 10 },
    tightest: 1e-7,
  },
  {
    name: 'insulating-sliver',
    problem: diffusion({
      mesh: { shape: SQUARE, divisions: [4, 4], boundaries: { left: 'x == 0', right: 'x == 1' } },
      define: { k: 'if(x < 0.2505, 1e-3, 1)' },
      dirichlet: { left: { u: 0 }, right: { u: 1 } },
      goals: { flux: '1000 * reaction(u, right)' },
      limits: { dofs: 20_000 },
    }),
    method: { cells: 'quadrilaterals' },
    exact: { flux: 1000 / (250.5 + 0.7495) },
    tightest: 1e-3,
    reachable: 1,
  },
];
