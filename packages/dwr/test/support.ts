import { defineProblem, fitMesh, type ProblemDefinition } from '@x/fem';
import { triangulate, type Geometry, type Mesh } from '@x/mesh';
import { adapt, type AdaptOptions, type Cycle } from '../src/index.js';

export const SQUARE: Geometry = {
  shape: {
    rectangle: [
      [0, 0],
      [1, 1],
    ],
  },
};
export const L_SHAPE: Geometry = {
  shape: {
    polygon: [
      [0, 0],
      [0, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
      [-1, 0],
    ],
  },
};
export const L_SHAPE_INTEGRAL = 0.21407580269;

export function poisson(degree: number, changes: Partial<ProblemDefinition> = {}): ProblemDefinition {
  return {
    fields: { u: { test: 'v', degree } },
    equation: 'integral(dot(grad(u), grad(v))) = integral(v)',
    dirichlet: { boundary: { u: 0 } },
    goals: { goal: 'integral(u)' },
    ...changes,
  };
}

export function cyclesOf(definition: ProblemDefinition, where: Geometry | Mesh, options: AdaptOptions): Cycle[] {
  const problem = defineProblem(definition);
  return [...adapt(problem, fitMesh(problem, 'cells' in where ? where : triangulate(where)), options)];
}

/** The least-squares slope of log(error of u_h) over log(unknowns). */
export function slope(cycles: Cycle[], exact: number) {
  const points = cycles.map(({ dofs, goals }) => [Math.log(dofs), Math.log(Math.abs(exact - goals.goal.discrete))]);
  const mean = (of: (point: number[]) => number) => points.reduce((sum, point) => sum + of(point), 0) / points.length;
  return (
    (mean(([x, y]) => x * y) - mean(([x]) => x) * mean(([, y]) => y)) / (mean(([x]) => x * x) - mean(([x]) => x) ** 2)
  );
}
