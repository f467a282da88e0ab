import type { Problem } from '@x/study';
import { circle, CUBE, diffusion, DISC, L_SHAPE, polygon, rectangle, ROD, SQUARE, type Case } from '../case.js';
import { L_INTEGRAL } from '../references.js';
import { simpson } from './simpson.js';

const { PI, E, exp, log, sinh, sqrt } = Math;
const LINE = { shape: { interval: [0, 1] } } as const;

const uniform = (count: number, low: number): Problem['parameters'] =>
  Object.fromEntries(Array.from({ length: count }, (_, k) => [`y${k + 1}`, { uniform: [low, 1] }]));

/** Bespalov et al., 49 to 51. */
function fourierField(count: number): string {
  const modes = Array.from({ length: count }, (_, j) => {
    const m = j + 1;
    const order = Math.floor(sqrt(0.25 + 2 * m) - 0.5);
    const first = m - (order * (order + 1)) / 2;
    return `0.547 / ${m * m} * cos(${2 * first} * pi * x) * cos(${2 * (order - first)} * pi * y) * y${m}`;
  });
  return `1 + ${modes.join(' + ')}`;
}

const setup = (number: number, exact: number, uncertainty: number, problem: Problem, tightest: number): Case => ({
  name: `bespalov-${number}`,
  problem,
  exact: { Q: exact },
  uncertainty,
  loosest: 100 * tightest,
  tightest,
});

const BESPALOV = [
  setup(
    1,
    0.124121,
    5e-7,
    diffusion({
      mesh: { shape: L_SHAPE, regions: { patch: rectangle(0.25, 0.25, 0.75, 0.75) } },
      parameters: uniform(4, -1),
      define: { k: fourierField(4), f: 1 },
      goals: { Q: 'mean(u, patch)' },
    }),
    1e-5,
  ),
  setup(
    2,
    5.38699e-2,
    5e-8,
    diffusion({
      mesh: { shape: polygon(0, 0, -1, -0.005, -1, -1, 1, -1, 1, 1, -1, 1, -1, 0.005) },
      parameters: uniform(4, -1),
      define: { k: `exp(${fourierField(4)})`, f: 1, s: '((x - 0.4)^2 + (y + 0.5)^2) / 0.15^2' },
      goals: { Q: 'integral(if(s < 1, 95.26959 * exp(-1 / (1 - s)), 0) * u)' },
    }),
    1e-6,
  ),
  setup(
    3,
    3.17602e-4,
    5e-10,
    diffusion({
      mesh: { shape: SQUARE, regions: { load: polygon(0, 0, 0.5, 0, 0, 0.5), corner: polygon(0.5, 1, 1, 0.5, 1, 1) } },
      parameters: uniform(4, -1),
      define: { k: fourierField(4) },
      equation: 'integral(dot(k * grad(u), grad(v))) = -integral(grad(v)[0], load)',
      goals: { Q: '100 * mean(u, corner)^2' },
    }),
    1e-8,
  ),
  setup(
    4,
    -2.47812e-3,
    5e-9,
    diffusion({
      mesh: { shape: L_SHAPE, regions: { corner: polygon(0, 1, 1, 0, 1, 1) } },
      parameters: uniform(10, -1),
      define: { k: `exp(${fourierField(10)})`, f: 1 },
      goals: { Q: 'mean(u * (grad(u)[0] + grad(u)[1]), corner)' },
    }),
    1e-7,
  ),
];

const WAVES = [0.239, 0.313, 0.406, 0.643, 0.74, 2.049, 3.105, 3.396, 8.731, 9.979];
const JUMP = diffusion({
  parameters: uniform(2, 0),
  define: {
    s: 'if(y1 > y2, -1, 0)',
    b: ['sin(1.5 * pi * y1)', '4 * s'],
    e: '40 * s * sin(1.5 * pi * y1) * (x - x^2) * (y - y^2)',
    f: '-2 * div(grad(e)) + dot(b, grad(e))',
  },
  equation: 'integral(2 * dot(grad(u), grad(v)) + dot(b, grad(u)) * v) = integral(f * v)',
  goals: { Q: 'integral(100 / pi * exp(-100 * ((x - 0.33)^2 + (y - 0.33)^2)) * u)' },
});
const JUMP_FACTS = {
  problem: JUMP,
  exact: { Q: 0.08411769236 },
  variance: 0.9510695876 ** 2,
  uncertainty: 1e-9,
  loosest: 1e-1,
  tightest: 1e-1,
};

const CYLINDER: Problem = {
  mesh: {
    shape: rectangle(-3, -2, 7, 2),
    holes: { cylinder: circle(0, 0, 0.5) },
    boundaries: { inlet: 'x == -3', outlet: 'x == 7' },
  },
  parameters: { nu: { uniform: [0.01, 0.1] }, speed: { uniform: [1, 3] } },
  model: {
    navierStokes: {
      viscosity: 'nu',
      conditions: { boundary: 'wall', inlet: { inflow: 'speed * 3 / 32 * (4 - y^2)' }, outlet: 'outflow' },
    },
  },
  goals: { Q: 'integral(10 / pi * exp(-10 * ((x - 1)^2 + y^2)) * u[0])' },
};

const BRYANT: readonly Case[] = [
  // The reference is from the chaos of degree 3 on 3,040 cells, by `pnpm study random-data cylinder`.
  {
    name: 'bryant-cylinder',
    problem: CYLINDER,
    exact: { Q: 0.107 },
    uncertainty: 1.5e-4,
    loosest: 1e-3,
    tightest: 1e-3,
  },
  { name: 'bryant-jump', ...JUMP_FACTS },
  { name: 'bryant-jump piecewise', ...JUMP_FACTS, method: { surrogate: 'piecewise' } },
  {
    name: 'bryant-ten',
    problem: diffusion({
      parameters: uniform(10, 0),
      define: {
        k: `exp(${WAVES.map((wave, j) => `1e${1 - j} * sin(${wave} * pi * x) * cos(${wave} * pi * y) * y${j + 1}`).join(' + ')})`,
        f: 10,
      },
      goals: { Q: 'integral(10 / pi * exp(-10 * ((x - 0.5)^2 + (y - 0.5)^2)) * u)' },
    }),
    exact: { Q: 0.12158234 },
    variance: 0.10575064 ** 2,
    uncertainty: 5e-9,
    tightest: 1e-6,
  },
];

const meanOver = (low: number, high: number, integrand: (value: number) => number): number =>
  simpson(integrand, low, high) / (high - low);

const EXACT: readonly Case[] = [
  {
    name: 'lognormal-l-shape',
    problem: diffusion({
      mesh: { shape: L_SHAPE },
      parameters: { a: { lognormal: { mu: 0, sigma: 0.5 } }, load: { normal: { mean: 2, sd: 1 } } },
      define: { k: 'a', f: 'load' },
      goals: { total: 'integral(u)', outflow: 'reaction(u, boundary)' },
    }),
    exact: { total: 2 * exp(0.125) * L_INTEGRAL, outflow: -6 },
    variance: (5 * exp(0.5) - 4 * exp(0.25)) * L_INTEGRAL ** 2,
    uncertainty: 2e-9,
    tightest: 1e-6,
  },
  {
    // The layer is a thousand times thinner at one end of the range than at the other.
    name: 'thinning-layer',
    problem: diffusion({
      mesh: LINE,
      parameters: { a: { uniform: [0, 3] } },
      define: { k: '10^(-2 * a)' },
      equation: 'integral(k * dot(grad(u), grad(v)) + u * v) = integral(v)',
      goals: { deficit: 'integral(1 - u)' },
    }),
    exact: { deficit: meanOver(0, 3, (a) => 2 * 10 ** -a * Math.tanh(10 ** a / 2)) },
    tightest: 1e-8,
  },
  {
    name: 'semilinear',
    problem: diffusion({
      parameters: { a: { uniform: [1, 3] }, b: { beta: { alpha: 2, beta: 2, range: [0, 2] } } },
      define: { e: 'b * exp(a * x) * sin(pi * y)', f: '-div(grad(e)) + e^3' },
      equation: 'integral(dot(grad(u), grad(v)) + u^3 * v) = integral(f * v)',
      dirichlet: { boundary: { u: 'e' } },
      goals: { point: 'at(u, [0.5, 0.5])' },
    }),
    exact: { point: exp(1.5) - exp(0.5) },
    tightest: 1e-6,
  },
  {
    name: 'poiseuille',
    problem: {
      mesh: {
        shape: rectangle(0, 0, 2, 1),
        boundaries: { inlet: 'x == 0', outlet: 'x == 2', walls: 'y == 0 or y == 1' },
      },
      parameters: { nu: { uniform: [0.05, 0.2] }, drop: { normal: { mean: 2, sd: 0.2 } } },
      model: {
        navierStokes: {
          viscosity: 'nu',
          conditions: { inlet: { pressure: 'drop' }, outlet: 'outflow', walls: 'wall' },
        },
      },
      goals: { flow: 'integral(u[0], outlet)' },
    },
    exact: { flow: log(4) / 0.15 / 12 },
    loosest: 1e-3,
    tightest: 1e-4,
  },
  {
    name: 'convection',
    problem: {
      mesh: ROD,
      parameters: { speed: { uniform: [20, 200] } },
      model: {
        diffusion: { diffusivity: 1, velocity: ['speed'], conditions: { left: { value: 0 }, right: { value: 1 } } },
      },
      goals: { total: 'integral(u)' },
    },
    exact: { total: meanOver(20, 200, (speed) => 1 / speed - 1 / Math.expm1(speed)) },
    tightest: 1e-8,
  },
  {
    name: 'disc-point',
    problem: diffusion({
      mesh: { shape: DISC },
      parameters: uniform(2, -1),
      define: { e: 'exp(y1 * x) * cos(y1 * y) * (2 + y2)' },
      dirichlet: { boundary: { u: 'e' } },
      goals: { point: 'at(u, [0.5, 0])' },
    }),
    exact: { point: 4 * sinh(0.5) },
    tightest: 1e-8,
  },
  {
    name: 'cube',
    problem: diffusion({
      mesh: { shape: CUBE },
      parameters: uniform(1, 0),
      define: { k: '1 + y1 * x', e: 'exp(y1) * sin(pi * x) * sin(pi * y) * sin(pi * z)', f: '-div(k * grad(e))' },
      goals: { total: 'integral(u)' },
    }),
    exact: { total: (E - 1) * (2 / PI) ** 3 },
    tightest: 1e-3,
  },
  {
    name: 'moving-interface',
    problem: diffusion({
      mesh: ROD,
      parameters: { a: { uniform: [0.2, 0.7] } },
      define: { k: 'if(x < a, 1, 10)' },
      dirichlet: { left: { u: 0 }, right: { u: 1 } },
      goals: { flux: 'reaction(u, right)' },
    }),
    exact: { flux: log(0.73 / 0.28) / 0.45 },
    tightest: 1e-6,
  },
  {
    name: 'random-radius',
    problem: diffusion({
      mesh: { shape: { circle: { center: [0, 0], radius: 'r' } } },
      parameters: { r: { uniform: [1, 2] } },
      define: { f: 1 },
      goals: { total: 'integral(u)' },
    }),
    exact: { total: ((PI / 8) * 31) / 5 },
    tightest: 1e-4,
  },
  {
    name: 'cooling-rod',
    problem: diffusion({
      mesh: LINE,
      parameters: { a: { uniform: [0.5, 1.5] } },
      time: { end: 0.1 },
      initial: { u: 'sin(pi * x)' },
      equation: 'integral(dt(u) * v + a * dot(grad(u), grad(v))) = 0',
      goals: { middle: 'atEnd(at(u, [0.5]))' },
    }),
    exact: { middle: (exp(-0.05 * PI ** 2) - exp(-0.15 * PI ** 2)) / (0.1 * PI ** 2) },
    loosest: 1e-3,
    tightest: 1e-4,
  },
];

function steered(name: string, steering: 'products' | 'split', loosest: number, tightest: number): Case {
  const subject = [...BESPALOV, ...BRYANT, ...EXACT].find((other) => other.name === name) as Case;
  const problem = subject.problem as Problem;
  return {
    ...subject,
    name: `${name} ${steering}`,
    problem: steering === 'products' ? { ...problem, fields: { u: { test: 'v', degree: 1 } } } : problem,
    method: { ...subject.method, steering },
    loosest,
    tightest,
  };
}

const STEERED = [
  steered('bespalov-1', 'products', 1e-2, 1e-2),
  steered('bespalov-3', 'products', 1e-4, 1e-4),
  steered('bespalov-1', 'split', 1e-2, 1e-3),
  steered('bryant-jump piecewise', 'split', 1e-1, 1e-1),
  steered('semilinear', 'split', 1e-2, 1e-4),
  steered('convection', 'split', 1e-2, 1e-5),
];

export const RANDOM_DATA: readonly Case[] = [...BESPALOV, ...BRYANT, ...EXACT, ...STEERED].map((subject) => ({
  ...subject,
  name: `field ${subject.name}`,
}));
