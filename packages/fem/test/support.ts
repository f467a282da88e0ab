import { refine, triangulate, type Geometry, type Mesh } from '@x/mesh';
import { defineProblem, Discretisation, fitMesh, solveDiscrete, type ProblemDefinition } from '../src/index.js';

export const SQUARE: Geometry = {
  shape: {
    rectangle: [
      [0, 0],
      [1, 1],
    ],
  },
};
export const DISC: Geometry = { shape: { circle: { center: [0, 0], radius: 1 } } };

export const POISSON = {
  fields: { u: { test: 'v' } },
  equation: 'integral(dot(grad(u), grad(v))) = integral(v)',
  dirichlet: { boundary: { u: 0 } },
} satisfies ProblemDefinition;

export function discretise(definition: ProblemDefinition, where: Geometry | Mesh = SQUARE) {
  const problem = defineProblem(definition);
  return new Discretisation(problem, fitMesh(problem, 'cells' in where ? where : triangulate(where)));
}

export function goalsOf(definition: ProblemDefinition, where: Geometry | Mesh = SQUARE): Record<string, number> {
  const discretisation = discretise(definition, where);
  const { state } = solveDiscrete(discretisation);
  return Object.fromEntries(discretisation.problem.goalNames.map((name) => [name, discretisation.goal(name, state)]));
}

/** Fixed numbers without a pattern, between -0.5 and 0.5. */
export const scattered = (length: number, seed: number) =>
  Float64Array.from({ length }, (_, k) => Math.sin(seed + 12.9898 * k * k) / 2);

/** The mesh with a fifth of its cells halved, in each of some rounds. */
export function irregular(mesh: Mesh, rounds = 2): Mesh {
  if (rounds === 0) return mesh;
  const bisections = scattered(mesh.cellCount, rounds).map((value) => (value > 0.4 ? mesh.dimension : 0));
  return irregular(refine(mesh, bisections).mesh, rounds - 1);
}
