import type { Method } from '@x/study';
import { diffusion, SQUARE, type Case } from '../case.js';
import { QUASILINEAR_ENERGY, SEMILINEAR_SLOPE } from '../references.js';

const WIDTH = 1e-3;
const WALL = { shape: SQUARE, boundaries: { wall: 'y == 0' } };
const REACTION = 'integral(k * dot(grad(u), grad(v)) + u * v) = integral(f * v)';
const DECAY = Math.hypot(Math.PI, 1 / WIDTH);

/** u = sin(πx) sinh(m (1 − y)) / sinh(m), with m = `DECAY`. */
const LAYER = diffusion({
  mesh: WALL,
  define: { k: WIDTH ** 2 },
  equation: REACTION,
  dirichlet: { boundary: { u: 0 }, wall: { u: 'sin(pi * x)' } },
  goals: { content: `integral(u) / ${WIDTH}` },
});

/** Here the source has the layer too, so the first mesh is fine along it. */
const FORCED_LAYER = diffusion({
  define: { k: WIDTH ** 2, e: `(1 - exp(-y / ${WIDTH})) * sin(pi * x)`, f: '-k * div(grad(e)) + e' },
  equation: REACTION,
  dirichlet: { boundary: { u: 'e' } },
  goals: { energy: `${WIDTH} * integral(grad(u)[1]^2)` },
});

const each = (subject: Case, refinements: readonly Method['refine'][]): Case[] =>
  refinements.map((refine) => ({
    ...subject,
    name: `dg ${subject.name} ${refine}`,
    method: { galerkin: 'discontinuous', refine, ...subject.method },
  }));

const SEMILINEAR = {
  name: 'semilinear',
  problem: 'semilinear.yaml',
  exact: { slope: SEMILINEAR_SLOPE },
  uncertainty: 2e-14,
  loosest: 1e-6,
  tightest: 1e-11,
};
const QUASILINEAR = {
  name: 'quasilinear',
  problem: 'quasilinear.yaml',
  exact: { energy: QUASILINEAR_ENERGY },
  loosest: 1e-4,
  tightest: 1e-8,
};

export const DISCONTINUOUS: readonly Case[] = [
  ...each(SEMILINEAR, ['h', 'hp', 'anisotropic-h', 'anisotropic-hp']),
  ...each(QUASILINEAR, ['hp', 'anisotropic-hp']),
  ...each(
    {
      name: 'carreau',
      problem: 'carreau.yaml',
      exact: { outflow: 0.280006172 },
      uncertainty: 1e-6,
      loosest: 1e-3,
      tightest: 1e-5,
    },
    ['hp', 'anisotropic-hp'],
  ),
  ...each(
    { name: 'layer', problem: LAYER, exact: { content: 2 / (Math.PI * DECAY * WIDTH) }, loosest: 1e-3, tightest: 1e-5 },
    ['h', 'hp', 'anisotropic-h', 'anisotropic-hp'],
  ),
  ...each({ name: 'forced-layer', problem: FORCED_LAYER, exact: { energy: 0.25 }, loosest: 1e-8, tightest: 1e-8 }, [
    'anisotropic-hp',
  ]),
];
