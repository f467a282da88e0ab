import type { Method, Problem } from '@x/study';
import { readProblemFile } from '@x/study/node';
import { fileURLToPath } from 'node:url';

/** The paper's method: bilinear elements, weights from difference quotients, and equal indicators. */
export const WEIGHTED: Method = { cells: 'quadrilaterals', weights: 'differences', marking: 'equilibration' };
export const byNorm = (estimator: 'energy' | 'l2'): Method => ({ ...WEIGHTED, estimator });
export const UNIFORM: Method = { cells: 'quadrilaterals', weights: 'differences', refine: 'uniform' };

/** The tolerance is out of reach, so that the run goes on to the limit. */
export function upTo(dofs: number, problem: Problem, method: Method): Problem {
  return { ...problem, method: { ...problem.method, ...method }, tolerance: 1e-9, limits: { dofs, seconds: 1e6 } };
}

const DISC = { circle: { center: [0, 0], radius: 1 } };

function poissonOnDisc(exact: string, goals: Problem['goals']): Problem {
  return {
    mesh: { shape: DISC, size: 0.5 },
    fields: { u: { test: 'v', degree: 1 } },
    define: { exact, f: '-div(grad(exact))' },
    equation: 'integral(dot(grad(u), grad(v))) = integral(f * v)',
    dirichlet: { boundary: { u: 'exact' } },
    goals,
  };
}

/** Section 1. The goal is the error itself. */
export const POINT_VALUE = poissonOnDisc('sin(pi * (2 * x + y + 2))', { error: 'at(u - exact, [0, 0])' });

/** Section 4, which does not name its solution. With this one the flux is -8π. */
export const boundaryFlux = (flux: string): Problem => poissonOnDisc('1 - (x^2 + y^2)^2', { flux });

/** Section 4, for f = 1 on the upper half of the slit disc. The factor is 16 / (15π). */
export const STRESS_INTENSITY: Problem = {
  mesh: {
    shape: DISC,
    holes: {
      mirror: {
        rectangle: [
          [-2, -2],
          [2, 0],
        ],
      },
    },
    boundaries: { held: 'x^2 + y^2 == 1 or (y == 0 and x > 0)' },
    size: 0.5,
  },
  fields: { u: { test: 'v', degree: 1 } },
  define: {
    r: 'sqrt(x^2 + y^2)',
    cutOff: 'if(r < 1, exp(1 - 1 / (1 - r^2)), 0)',
    singular: 'sin(atan2(y, x) / 2) / sqrt(r)',
    // Δ(singular · cutOff), without the Laplacian of the harmonic factor, which would be all rounding near the tip.
    weight: '2 * dot(grad(singular), grad(cutOff)) + singular * div(grad(cutOff))',
  },
  equation: 'integral(dot(grad(u), grad(v))) = integral(v)',
  dirichlet: { held: { u: 0 } },
  goals: { factor: '2 / pi * integral(singular * cutOff + u * weight)' },
};

/** Section 3, with equal-order elements and least-squares stabilisation. */
export async function cylinder(): Promise<Problem> {
  const { problem } = await readProblemFile(fileURLToPath(new URL('../../../examples/cylinder.yaml', import.meta.url)));
  return {
    ...problem,
    fields: { u: { test: 'v', components: 2, degree: 1 }, p: { test: 'q', degree: 1 } },
    goals: { pressureDrop: problem.goals.pressureDrop },
    method: { stabilisation: 'least-squares' },
  };
}
