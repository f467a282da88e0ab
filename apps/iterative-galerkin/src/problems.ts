import { solve, type Method, type Problem, type Result } from '@x/study';
import { readProblemFile } from '@x/study/node';
import { fileURLToPath } from 'node:url';

/** A problem of one goal, with its value. */
export interface Subject {
  problem(): Promise<Problem>;
  readonly exact: number;
}

const example = (name: string, exact: number): Subject => ({
  problem: async () =>
    (await readProblemFile(fileURLToPath(new URL(`../../../examples/${name}.yaml`, import.meta.url)))).problem,
  exact,
});

export const SEMILINEAR = example('semilinear', 1.58495180883e-3);
export const QUASILINEAR = example('quasilinear', 1.7216092018665e-2);
export const CARREAU = example('carreau', 0.280006172);

const WIDTH = 1e-3;

/** u = sin(πx) sinh(m (1 − y)) / sinh(m), with m² = π² + 1 / `WIDTH`². */
export const LAYER: Subject = {
  problem: async () => ({
    mesh: {
      shape: {
        rectangle: [
          [0, 0],
          [1, 1],
        ],
      },
      boundaries: { wall: 'y == 0' },
    },
    fields: { u: { test: 'v' } },
    equation: `integral(${WIDTH}^2 * dot(grad(u), grad(v)) + u * v) = 0`,
    dirichlet: { boundary: { u: 0 }, wall: { u: 'sin(pi * x)' } },
    goals: { content: `integral(u) / ${WIDTH}` },
  }),
  exact: 2 / (Math.PI * Math.hypot(Math.PI * WIDTH, 1)),
};

/** A quarter of a machine with four salient poles, in a square frame. */
export const ALTERNATOR: Problem = {
  mesh: {
    shape: {
      rectangle: [
        [0, 0],
        [1, 1],
      ],
    },
    regions: {
      bore: { circle: { center: [0, 0], radius: 0.7 } },
      rotor: {
        polygon: [
          [0, 0],
          [0.62, 0],
          [0.62, 0.2],
          [0.3, 0.2],
          [0.2, 0.3],
          [0.2, 0.62],
          [0, 0.62],
        ],
      },
    },
  },
  fields: { u: { test: 'v' } },
  define: {
    r: 'dot(grad(u), grad(u))',
    iron: '0.0003 + 0.9997 * r^4 / (16000 + r^4)',
    relative: { rotor: 'iron', bore: 1, else: 'iron' },
    nu: 'relative / 1.256e-6',
  },
  equation: 'integral(nu * dot(grad(u), grad(v))) = integral(5e4 * v)',
  dirichlet: { boundary: { u: 0 } },
  goals: { energy: 'integral(nu * r) / 2' },
};

export async function run({ problem }: Subject, method: Method, tolerance: number, dofs = 1e6): Promise<Result> {
  return solve(
    { ...(await problem()), method: { galerkin: 'discontinuous', ...method }, limits: { dofs, seconds: 3600 } },
    { tolerance },
  );
}
