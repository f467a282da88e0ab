import type { Problem } from '@x/study';
import { CUBE, diffusion, DISC, L_SHAPE, rectangle, SQUARE, type Case } from '../case.js';
import { L_INTEGRAL } from '../references.js';
import { SINGULAR } from './singular.js';

const { PI, E, exp, sqrt, sin, cos } = Math;
const HEAT = 'integral(dt(u) * v + dot(k * grad(u), grad(v))) = integral(f * v)';
const LINE = { shape: { interval: [0, 1] } } as const;

/** u_t - div(k grad u) = f from u = 0 until t = 1, with u = 0 on the unit square, unless `changes` says otherwise. */
const heat = (changes: Partial<Problem> & Pick<Problem, 'goals'>): Problem =>
  diffusion({
    time: { end: 1 },
    initial: { u: 0 },
    equation: HEAT,
    ...changes,
  });

/** With the data of the solution `e`. */
const manufactured = (e: string, changes: Partial<Problem> & Pick<Problem, 'goals'>): Problem =>
  heat({
    initial: { u: 'e' },
    dirichlet: { boundary: { u: 'e' } },
    ...changes,
    define: { e, f: 'dt(e) - div(k * grad(e))', ...changes.define },
  });

const overOdd = (term: (k: number) => number): number =>
  Array.from({ length: 200 }, (_, j) => term(399 - 2 * j)).reduce((sum, value) => sum + value);
/** The heat in a unit rod that starts at 1 and has its ends at 0, by Fourier's series. */
const rod = (t: number): number => overOdd((k) => (8 / (k * PI) ** 2) * exp(-((k * PI) ** 2) * t));
const BESSEL_ZEROS = [2.404825557695773, 5.520078110286311, 8.653727912911013, 11.791534439014281];
const MODE = 'sin(pi * x) * sin(pi * y)';
const DECAY = exp(-0.2 * PI ** 2);

const QUENCH: Case = {
  name: 'quench',
  problem: heat({
    time: { end: 0.05 },
    initial: { u: 1 },
    goals: { heat: 'atEnd(integral(u))', lost: 'overTime(reaction(u, boundary))' },
  }),
  exact: { heat: rod(0.05) ** 2, lost: rod(0.05) ** 2 - 1 },
  tightest: 1e-7,
};

const SMOOTH: Case = {
  name: 'one-mode',
  problem: heat({
    time: { end: 0.1 },
    initial: { u: MODE },
    goals: { heat: 'atEnd(integral(u))', dose: 'overTime(at(u, [0.5, 0.5]))' },
  }),
  exact: { heat: (4 / PI ** 2) * DECAY, dose: (1 - DECAY) / (2 * PI ** 2) },
  tightest: 1e-8,
};

const FRONT: Case = {
  name: 'fisher-front',
  problem: manufactured('1 / (1 + exp((x - 5 * t / sqrt(6)) / sqrt(6)))^2', {
    mesh: { shape: { interval: [-20, 60] } },
    time: { end: 15 },
    define: { f: 'u * (1 - u)' },
    goals: { lead: 'atEnd(integral(u - e))' },
  }),
  exact: { lead: 0 },
  loosest: 1e-1,
  tightest: 1e-7,
};

const LINEAR: readonly Case[] = [
  SMOOTH,
  QUENCH,
  {
    name: 'quenched-rod',
    problem: heat({
      mesh: LINE,
      time: { end: 0.05 },
      initial: { u: 1 },
      goals: {
        early: 'atTime(integral(u), 0.001)',
        flux: 'atEnd(reaction(u, boundary))',
        rate: 'atEnd(dt(integral(u)))',
      },
    }),
    exact: Object.fromEntries([
      ['early', rod(0.001)],
      ...['flux', 'rate'].map((name) => [name, -overOdd((k) => 8 * exp(-((k * PI) ** 2) * 0.05))]),
    ]),
    tightest: 1e-8,
  },
  {
    name: 'quenched-disc',
    problem: heat({ mesh: { shape: DISC }, time: { end: 0.2 }, initial: { u: 1 }, goals: { heat: 'atEnd(mean(u))' } }),
    exact: { heat: BESSEL_ZEROS.reduce((sum, zero) => sum + (4 / zero ** 2) * exp(-0.2 * zero ** 2), 0) },
    tightest: 1e-7,
  },
  {
    name: 'quenched-cube',
    problem: heat({
      mesh: { shape: CUBE },
      time: { end: 0.05 },
      initial: { u: 1 },
      goals: { heat: 'atEnd(integral(u))' },
    }),
    exact: { heat: rod(0.05) ** 3 },
    tightest: 1e-4,
  },
  {
    // Over all time the heat is the integral of the stationary solution with a unit source.
    name: 'l-shape',
    problem: heat({
      mesh: { shape: L_SHAPE },
      time: { end: 3 },
      initial: { u: 1 },
      goals: { dose: 'overTime(integral(u))' },
    }),
    exact: { dose: L_INTEGRAL },
    uncertainty: 1e-11,
    tightest: 1e-7,
  },
  {
    name: 'hot-half',
    problem: heat({
      dirichlet: {},
      time: { end: 0.02 },
      initial: { u: 'if(x < 0.5, 1, 0)' },
      goals: { probe: 'atEnd(at(u, [0.7, 0.4]))' },
    }),
    exact: {
      probe:
        0.5 + overOdd((k) => ((2 * sin((k * PI) / 2)) / (k * PI)) * cos(0.7 * k * PI) * exp(-0.02 * (k * PI) ** 2)),
    },
    tightest: 1e-6,
  },
  {
    name: 'hot-ellipse',
    problem: heat({
      dirichlet: {},
      initial: { u: 'if((x - 0.5)^2 + 4 * (y - 0.4)^2 < 0.09, 1, 0)' },
      goals: { heat: 'atEnd(integral(u))' },
    }),
    exact: { heat: PI * 0.3 * 0.15 },
    tightest: 1e-3,
  },
  {
    name: 'short-pulse',
    problem: heat({
      dirichlet: {},
      define: { f: 'if(0.3 < t < 0.3001, 1e4, 0) * exp(x)' },
      goals: { heat: 'atEnd(integral(u))', dose: 'overTime(integral(u))' },
    }),
    exact: { heat: E - 1, dose: (E - 1) * 0.69995 },
    uncertainty: 1e-11,
    tightest: 1e-8,
  },
  {
    name: 'smooth-pulse',
    problem: heat({
      define: { f: `exp(-((t - 0.9) / 1e-5)^2) / 1e-5 / sqrt(pi) * ${MODE}` },
      goals: { heat: 'atEnd(integral(u))' },
    }),
    exact: { heat: (4 / PI ** 2) * DECAY * exp((PI ** 2 * 1e-5) ** 2) },
    tightest: 1e-7,
  },
  {
    name: 'moving-spot',
    problem: heat({
      dirichlet: {},
      define: { f: 'exp(-((x - 0.2 - 0.6 * t)^2 + (y - 0.5)^2) / 0.01^2) / (pi * 0.01^2)' },
      goals: { heat: 'atEnd(integral(u))' },
    }),
    exact: { heat: 1 },
    tightest: 1e-4,
  },
  {
    name: 'rotating-hill',
    problem: 'rotating-hill.yaml',
    goals: { probe: 'atEnd(at(u, [0.7, 0.5]))', square: 'overTime(integral((u - hill)^2))' },
    exact: { probe: 1 / 1.125, square: 0 },
    tightest: 1e-5,
  },
  {
    name: 'moving-walls',
    problem: manufactured('exp(-5 * x) * sin(50 * t - 5 * x)', {
      mesh: LINE,
      goals: { probe: 'atEnd(at(u, [0.25]))', work: 'overTime(reaction(u, boundary))' },
    }),
    exact: {
      probe: exp(-1.25) * sin(48.75),
      work: (sin(50) - cos(50) - exp(-5) * (sin(45) - cos(45)) + 1 - exp(-5) * (sin(5) + cos(5))) / 10,
    },
    tightest: 1e-7,
  },
  {
    name: 'two-materials',
    problem: manufactured('exp(-t) * if(x < 0.3, 100 * x, 29.7 + x) / 30', {
      mesh: LINE,
      define: { k: 'if(x < 0.3, 0.01, 1)', f: '-capacity * e', capacity: 'if(x < 0.3, 5, 1)' },
      equation: 'integral(capacity * dt(u) * v + k * dot(grad(u), grad(v))) = integral(f * v)',
      goals: { probe: 'atEnd(at(u, [0.2]))' },
    }),
    exact: { probe: 2 / 3 / E },
    tightest: 1e-9,
  },
  {
    name: 'drifting-cloud',
    problem: {
      mesh: { shape: { interval: [-1, 4] } },
      model: { diffusion: { diffusivity: 1e-3, velocity: [1], conditions: { boundary: { value: 0 } } } },
      time: { end: 2 },
      initial: { u: 'exp(-x^2 / 0.01)' },
      goals: { peak: 'atEnd(at(u, [2]))' },
    },
    exact: { peak: sqrt(0.01 / 0.018) },
    tightest: 1e-6,
  },
  {
    name: 'growth-from-little',
    problem: heat({
      mesh: LINE,
      initial: { u: '1e-9 * sin(pi * x)' },
      define: { f: '30 * u' },
      goals: { heat: 'atEnd(integral(u))' },
    }),
    exact: { heat: (2e-9 / PI) * exp(30 - PI ** 2) },
    tightest: 1e-7,
  },
  {
    name: 'twenty-swings',
    problem: {
      mesh: LINE,
      time: { end: 40.25 },
      fields: { u: { test: 'v' }, w: { test: 'q' } },
      equation: 'integral((dt(u) - w) * v + dt(w) * q + dot(grad(u), grad(q))) = 0',
      initial: { u: 'sin(pi * x)', w: 0 },
      dirichlet: { boundary: { u: 0, w: 0 } },
      goals: { middle: 'atEnd(at(u, [0.5]))' },
    },
    exact: { middle: sqrt(0.5) },
    loosest: 1e-1,
    tightest: 1e-5,
  },
];

const VORTEX = exp(-0.08 * PI ** 2) / 2;

const NONLINEAR: readonly Case[] = [
  FRONT,
  {
    name: 'barenblatt',
    problem: heat({
      mesh: { shape: { interval: [-6, 6] } },
      time: { start: 1, end: 2 },
      define: { k: '2 * abs(u)' },
      initial: { u: 'max(0, 1 - x^2 / 12)' },
      goals: { peak: 'atEnd(at(u, [0]))' },
    }),
    exact: { peak: 2 ** (-1 / 3) },
    tightest: 1e-6,
  },
  {
    name: 'burgers-shock',
    problem: manufactured('0.5 - 0.5 * tanh((x - 0.2 - t / 2) / 0.02)', {
      mesh: LINE,
      define: { k: 0.005, f: '-u * grad(u)[0]' },
      goals: { middle: 'atEnd(at(u, [0.7]))' },
    }),
    exact: { middle: 0.5 },
    tightest: 1e-6,
  },
  {
    name: 'varying-capacity',
    problem: manufactured('2 + sin(3 * t + x) * cos(2 * y)', {
      define: { f: 'dt(e^3) - div(e * grad(e))' },
      equation: 'integral(dt(u^3) * v + u * dot(grad(u), grad(v))) = integral(f * v)',
      goals: { ratio: 'atEnd(integral(u^2)) / atEnd(integral(e^2))' },
    }),
    exact: { ratio: 1 },
    tightest: 1e-6,
  },
  {
    name: 'taylor-green',
    problem: {
      mesh: { shape: SQUARE },
      model: { navierStokes: { viscosity: 0.02, conditions: { boundary: { velocity: 'e' } } } },
      time: { end: 1 },
      define: { e: 'exp(-0.04 * pi^2 * t) * [-cos(pi * x) * sin(pi * y), sin(pi * x) * cos(pi * y)]' },
      initial: { u: 'e' },
      goals: { energy: 'atEnd(integral(dot(u, u)))', pressure: 'atEnd(at(p, [0.5, 0.5]))' },
    },
    exact: { energy: VORTEX, pressure: VORTEX },
    tightest: 1e-4,
  },
  {
    name: 'starting-channel',
    problem: {
      mesh: {
        shape: rectangle(0, 0, 2, 1),
        boundaries: { inlet: 'x == 0', outlet: 'x == 2', walls: 'y == 0 or y == 1' },
      },
      model: {
        navierStokes: { viscosity: 0.1, conditions: { inlet: { pressure: 2 }, outlet: 'outflow', walls: 'wall' } },
      },
      time: { end: 1 },
      initial: { u: 0 },
      goals: { flow: 'atEnd(integral(u[0], outlet))' },
    },
    exact: { flow: 10 / 12 - overOdd((k) => (80 / (k * PI) ** 4) * exp(-0.1 * (k * PI) ** 2)) },
    tightest: 1e-5,
  },
];

/** A stationary case as the end of a long run from zero. */
function settled(name: string, tightest: number): Case {
  const { problem, exact } = SINGULAR.find((subject) => subject.name === name) ?? {};
  if (typeof problem !== 'object' || !exact) throw new Error(`No stationary case is named ${name}`);
  const goals = Object.fromEntries(
    Object.entries(problem.goals).map(([goal, formula]) => [goal, `atEnd(${String(formula)})`]),
  );
  return { name, problem: heat({ ...problem, equation: HEAT, time: { end: 300 }, goals }), exact, tightest };
}

const SETTLED = [
  settled('checkerboard-10', 1e-5),
  settled('checkerboard-100', 1e-2),
  settled('dirichlet-meets-neumann', 1e-5),
];

const OTHER_METHODS: readonly NonNullable<Case['method']>[] = [
  { timeDegree: 0 },
  { timeDegree: 1, residual: 'full' },
  { timeDegree: 3, residual: 'adjoint' },
  { weights: 'mixed', timePartition: 'cG1' },
  { weights: 'equal-high', residual: 'full', indicators: 'joint' },
  { weights: 'equal-low', marking: 'fixed-rate' },
];

const byOtherMethods = (subject: Case): Case[] =>
  OTHER_METHODS.map((method) => ({
    ...subject,
    name: `${subject.name} ${Object.values(method).join(' ')}`,
    method,
    loosest: 1e-2,
    tightest: method.timeDegree === 0 ? 1e-2 : 1e-4,
  }));

export const TRANSIENT: readonly Case[] = [
  ...LINEAR,
  ...SETTLED,
  ...NONLINEAR,
  ...[SMOOTH, QUENCH].flatMap(byOtherMethods),
  ...byOtherMethods(FRONT).slice(1),
].map((subject) => ({ ...subject, name: `time ${subject.name}` }));
