import { diffusion, DISC, polygon, rectangle, type Case } from '../case.js';

const { PI, sin, sqrt } = Math;

/** By Keller's duality a square of four alternating tiles conducts like the geometric mean of the two. */
function checkerboard(contrast: number, centre: number, tightest: number, reachable = tightest): Case {
  const [low, high] = [centre - 1, centre + 1];
  return {
    name: `checkerboard-${contrast}${centre ? '-off-origin' : ''}`,
    problem: diffusion({
      mesh: { shape: rectangle(low, low, high, high), boundaries: { left: `x == ${low}`, right: `x == ${high}` } },
      define: { k: `if((x - ${centre}) * (y - ${centre}) > 0, ${contrast}, 1) / sqrt(${contrast})` },
      dirichlet: { left: { u: 0 }, right: { u: 1 } },
      goals: { conductance: 'reaction(u, right)' },
    }),
    exact: { conductance: 1 },
    tightest,
    reachable,
  };
}

export const SINGULAR: readonly Case[] = [
  checkerboard(10, 0, 1e-8),
  checkerboard(100, 0, 1e-5),
  checkerboard(100, 1, 1e-4, 1e-2),
  checkerboard(1000, 0, 1e-3, 1e-1),
  checkerboard(1000, 1, 1e-2, 1),
  {
    name: 'dirichlet-meets-neumann',
    problem: diffusion({
      mesh: {
        shape: rectangle(-1, 0, 1, 1),
        boundaries: { held: 'y == 0 and x > 0.1', outer: 'abs(x) == 1 or y == 1' },
      },
      define: { exact: 'sqrt(norm([x - 0.1, y])) * sin(atan2(y, x - 0.1) / 2)' },
      dirichlet: { held: { u: 0 }, outer: { u: 'exact' } },
      goals: { flux: 'reaction(u, held)', point: 'at(u, [-0.15, 0])' },
    }),
    exact: { flux: -sqrt(0.9), point: 0.5 },
    tightest: 1e-8,
  },
  {
    name: 'singular-flux-between-dirichlet-parts',
    problem: diffusion({
      mesh: { shape: polygon(0, 0, 1, 0, 1, 1, -1, 1, -1, -1, 0, -1), boundaries: { leg: 'y == 0' } },
      dirichlet: { boundary: { u: '(x^2 + y^2)^(1/3) * sin(2 / 3 * (atan2(y, x) + if(y < 0, 2 * pi, 0)))' } },
      goals: { flux: 'reaction(u, leg)', direct: 'integral(dot(grad(u), n), leg)', point: 'at(u, [0, 0.001])' },
    }),
    exact: { flux: -1, direct: -1, point: 0.01 * sin(PI / 3) },
    tightest: 1e-6,
  },
  {
    name: 'singular-source',
    problem: diffusion({
      mesh: { shape: DISC },
      define: { f: '(x^2 + y^2)^-0.5' },
      goals: { total: 'integral(u)', point: 'at(u, [0.5 * cos(1), 0.5 * sin(1)])' },
    }),
    exact: { total: PI / 3, point: 0.5 },
    tightest: 1e-8,
  },
];
