import { box, CUBE, diffusion, type Case } from '../case.js';
import { L_INTEGRAL } from '../references.js';

const { PI, sin, sqrt } = Math;

/** Σ over odd i, j, k of the sine series of -Δu = 1 at the cube's centre, with the sum over k done in closed form. */
function centreOfCube(): number {
  let sum = 1 / 8;
  for (let i = 1; i < 40; i += 2) {
    sum -= (4 * sin((i * PI) / 2)) / (PI * i) ** 3 / Math.cosh((i * PI) / 2);
    for (let j = 1; j < 40; j += 2) {
      const rate = PI * Math.hypot(i, j);
      sum -= (16 * sin((i * PI) / 2) * sin((j * PI) / 2)) / (PI ** 2 * i * j * rate ** 2 * Math.cosh(rate / 2));
    }
  }
  return sum;
}

const FICHERA = { shape: box(-1, -1, -1, 1, 1, 1), holes: { notch: box(0, 0, 0, 1, 1, 1) } };

// The values of the Fichera corner and the beam come from a separate code: tensor-product elements of degree 4 to 6 on
// grids graded geometrically towards every edge. Prisms have the values of their plane sections.
export const SOLIDS: readonly Case[] = [
  {
    name: 'cube',
    problem: 'cube.yaml',
    exact: { total: 0.0201685003 },
    uncertainty: 5e-11,
    tightest: 1e-7,
  },
  {
    name: 'cube-centre',
    problem: diffusion({ mesh: { shape: CUBE }, define: { f: 1 }, goals: { centre: 'at(u, [0.5, 0.5, 0.5])' } }),
    exact: { centre: centreOfCube() },
    tightest: 1e-6,
  },
  { name: 'fichera', problem: 'fichera.yaml', exact: { total: 0.39796885 }, uncertainty: 1e-8, tightest: 1e-4 },
  {
    name: 'fichera-vertex',
    problem: diffusion({
      mesh: FICHERA,
      define: { exact: '(x^2 + y^2 + z^2)^0.25', f: '-div(grad(exact))' },
      dirichlet: { boundary: { u: 'exact' } },
      goals: { near: 'at(u, [-0.1, -0.1, -0.1])' },
    }),
    exact: { near: 0.03 ** 0.25 },
    tightest: 1e-3,
  },
  { name: 'gmsh-beam', problem: 'beam.yaml', exact: { deflectionInMm: 0.2434286 }, uncertainty: 1e-7, tightest: 1e-4 },
  {
    name: 'l-prism',
    problem: diffusion({
      mesh: {
        shape: box(-1, -1, 0, 1, 1, 1),
        holes: { notch: box(-1, -1, 0, 0, 0, 1) },
        boundaries: { walls: 'z > 0 and z < 1' },
      },
      define: { f: 1 },
      dirichlet: { walls: { u: 0 } },
      goals: { total: 'integral(u)' },
    }),
    exact: { total: L_INTEGRAL },
    tightest: 1e-4,
  },
  {
    name: 'crack-front',
    problem: diffusion({
      mesh: {
        shape: box(-1, 0, 0, 1, 1, 1),
        boundaries: { held: 'y == 0 and x > 0.1', outer: 'abs(x) == 1 or y == 1' },
      },
      define: { exact: 'sqrt(norm([x - 0.1, y])) * sin(atan2(y, x - 0.1) / 2)' },
      dirichlet: { held: { u: 0 }, outer: { u: 'exact' } },
      goals: { flux: 'reaction(u, held)', point: 'at(u, [-0.15, 0, 0.5])' },
    }),
    exact: { flux: -sqrt(0.9), point: 0.5 },
    tightest: 1e-2,
  },
  {
    name: 'checkerboard-prism',
    problem: diffusion({
      mesh: { shape: box(-1, -1, 0, 1, 1, 1), boundaries: { left: 'x == -1', right: 'x == 1' } },
      define: { k: 'if(x * y > 0, 30, 1) / sqrt(30)' },
      dirichlet: { left: { u: 0 }, right: { u: 1 } },
      goals: { conductance: 'reaction(u, right)' },
      limits: { dofs: 8000 },
    }),
    exact: { conductance: 1 },
    tightest: 1e-2,
    reachable: 1,
  },
  {
    name: 'narrow-source-in-a-cube',
    problem: diffusion({
      mesh: { shape: CUBE },
      define: { exact: 'exp(-((x - 0.31)^2 + (y - 0.62)^2 + (z - 0.47)^2) / 0.02^2)', f: '-div(grad(exact))' },
      goals: { total: '1e4 * integral(u)' },
    }),
    exact: { total: 1e4 * (0.02 * sqrt(PI)) ** 3 },
    tightest: 1e-2,
  },
  {
    name: 'nonlinear-convection-in-a-cube',
    problem: diffusion({
      mesh: { shape: CUBE, boundaries: { top: 'z == 1' } },
      define: {
        exact: 'exp(x) * sin(2 * y) * z^2',
        b: [3, 'x', 1],
        f: 'dot(b, grad(exact)) - div((1 + exact^2) * grad(exact))',
      },
      equation: 'integral((1 + u^2) * dot(grad(u), grad(v)) + dot(b, grad(u)) * v) = integral(f * v)',
      dirichlet: { boundary: { u: 'exact' } },
      goals: { total: 'integral(u)', slope: 'integral(grad(u)[2], top)' },
    }),
    exact: { total: ((Math.E - 1) * sin(1) ** 2) / 3, slope: 2 * (Math.E - 1) * sin(1) ** 2 },
    tightest: 1e-3,
  },
];
