import { gridMesh, quadrangulate, refine, type Mesh } from '@x/mesh';
import { expect, it } from 'vitest';
import { Discretisation, solveDiscrete, type ProblemDefinition } from '../src/index.js';
import { countDofs } from '../src/internal.js';
import { DISC, discretise, goalsOf, irregular, scattered, SQUARE } from './support.js';

const marks = (mesh: Mesh, count: number) => new Uint8Array(mesh.cellCount).fill(count);

function convection(degree: number, exact: string): ProblemDefinition {
  return {
    boundaries: { left: 'x == 0' },
    fields: { u: { test: 'v', degree } },
    define: { exact, f: '-div(grad(exact)) + grad(exact)[0]' },
    equation: 'integral(dot(grad(u), grad(v)) + grad(u)[0] * v) = integral(f * v)',
    dirichlet: { boundary: { u: 'exact' } },
    goals: { error: 'integral((u - exact)^2)', flux: 'reaction(u, left) - integral(dot(grad(exact), n), left)' },
  };
}

it.each([1, 2, 3, 4])('degree %i reproduces its polynomials across hanging vertices', (degree) => {
  const mesh = irregular(quadrangulate(SQUARE));
  const { error, flux } = goalsOf(convection(degree, `(1 + x - 2 * y)^${degree}`), mesh);
  expect(error).toBeLessThan(1e-24);
  expect(Math.abs(flux)).toBeLessThan(1e-11);
  const discretisation = discretise(convection(degree, 'x'), mesh);
  expect(countDofs(discretisation.problem, mesh)).toBe(discretisation.dofs);
});

it.each([1, 2, 3])('degree %i converges at the full order on curved cells with hanging vertices', (degree) => {
  const definition = { ...convection(degree, 'sin(2 * x + 1) * cos(3 * y)'), boundaries: { left: 'x < 2' } };
  const coarse = irregular(quadrangulate(DISC), 1);
  const [before, after] = [coarse, refine(coarse, marks(coarse, 2)).mesh].map(
    (mesh) => goalsOf(definition, mesh).error,
  );
  expect(Math.abs(Math.log2(before / after) / 2 - (degree + 1))).toBeLessThan(0.2);
});

it('has a Jacobian that matches differences for a nonlinear system', () => {
  const discretisation = discretise(
    {
      fields: { u: { test: 'v', components: 2, degree: 3 }, p: { test: 'q' } },
      equation: 'integral(inner(grad(u), grad(v)) + dot(grad(u) * u, v) - p * div(v) + q * div(u)) = 0',
    },
    irregular(gridMesh('quadrilateral', [0, 0], [1, 1], [3, 3])),
  );
  const [state, direction] = [1, 2].map((seed) => scattered(discretisation.dofs, seed));
  const [low, high] = [-1, 1].map((sign) => discretisation.residual(state.map((x, i) => x + sign * direction[i])));
  const gaps = discretisation
    .jacobian(state)
    .apply(direction)
    .map((x, i) => Math.abs(x - (high[i] - low[i]) / 2));
  expect(Math.max(...gaps)).toBeLessThan(1e-12);
});

it('carries a solution over to a mesh that is both refined and coarsened', () => {
  const before = discretise(convection(2, 'x * y + x^2'), irregular(gridMesh('quadrilateral', [0, 0], [1, 1], [4, 4])));
  const bisections = marks(before.mesh, 0).with(7, 2);
  const refinement = refine(before.mesh, bisections, { coarsen: marks(before.mesh, 1) });
  expect(refinement.coarsening).toBeDefined();
  const after = new Discretisation(before.problem, refinement.mesh);
  expect(after.goal('error', after.interpolate(before, solveDiscrete(before).state, refinement))).toBeLessThan(1e-26);
});

it.each([0.25, 0.1, 0.4])('averages a jump evenly at height %f of an edge with a hanging vertex', (y) => {
  const { mesh } = refine(gridMesh('quadrilateral', [0, 0], [1, 1], [2, 2]), [2, 0, 0, 0]);
  const goals = { size: `at(h, [0.5, ${y}]) / sqrt(2)` };
  expect(goalsOf({ ...convection(1, 'x'), goals }, mesh).size).toBeCloseTo(0.375, 12);
});

it.each([
  ['a vertex', '[0.5, 0.5, 0.5]'],
  ['an edge', '[0.5, 0.5, 0.2]'],
])('averages over a ball at %s of tetrahedra', (_, point) => {
  const goals = { wedge: `at(if(x > 0.5 and y > x, 1, 0) + 0.5^200 * grad(u)[0], ${point})` };
  const mesh = gridMesh('tetrahedron', [0, 0, 0], [1, 1, 1], [2, 2, 2]);
  expect(goalsOf({ ...convection(1, 'x'), dimension: 3, goals }, mesh).wedge).toBeCloseTo(1 / 8, 12);
});
