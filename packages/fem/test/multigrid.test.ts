import * as linalg from '@x/linalg';
import { gridMesh, refine, triangulate, type CellShape, type Mesh } from '@x/mesh';
import { afterAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { defineProblem, solveDiscrete, type ProblemDefinition } from '../src/index.js';
import { largestMagnitude } from '../src/vectors.js';
import { DISC, discretise, irregular, POISSON, scattered } from './support.js';

// Other files share this process: they may have loaded the real solver already, and must not get this one.
vi.hoisted(() => vi.resetModules());
afterAll(() => void vi.resetModules());

const { results } = vi.hoisted(() => ({ results: [] as linalg.MultigridResult[] }));

vi.mock('@x/linalg', async (original) => {
  const real = await original<typeof linalg>();
  const multigrid: typeof real.multigrid = (matrix, options) => {
    const solver = real.multigrid(matrix, options);
    return { solve: (b, how) => results[results.push(solver.solve(b, how)) - 1] };
  };
  return { ...real, multigrid, analyse: vi.fn(real.analyse) };
});

beforeEach(() => void (results.length = 0));

function grid(shape: CellShape, count: number): Mesh {
  const dimension = shape === 'interval' ? 1 : shape.endsWith('hedron') ? 3 : 2;
  return gridMesh(shape, Array(dimension).fill(0), Array(dimension).fill(1), Array(dimension).fill(count));
}

/** Halves the cells at the origin so many times. */
function graded(mesh: Mesh, rounds: number): Mesh {
  if (rounds === 0) return mesh;
  const corners = mesh.cells.length / mesh.cellCount;
  const marks = Array.from({ length: mesh.cellCount }, (_, cell) =>
    mesh.cells
      .subarray(cell * corners, (cell + 1) * corners)
      .some((v) => !mesh.vertices[2 * v] && !mesh.vertices[2 * v + 1])
      ? 2
      : 0,
  );
  return graded(refine(mesh, marks).mesh, rounds - 1);
}

const difference = (a: Float64Array, b: Float64Array) =>
  largestMagnitude(a.map((value, dof) => value - b[dof])) / largestMagnitude(b);

/** Compares the solution and an adjoint with the direct solver's. */
function expectAgreement(definition: ProblemDefinition, mesh: Mesh, tolerance = 2e-9) {
  const [iterated, direct] = (['multigrid', 'direct'] as const).map((solver) => {
    const discretisation = discretise({ ...definition, dimension: mesh.dimension, solver }, mesh);
    const { state } = solveDiscrete(discretisation);
    return [state, discretisation.jacobian(state).solve(scattered(state.length, 1), true)];
  });
  iterated.forEach((vector, k) => expect(difference(vector, direct[k])).toBeLessThan(tolerance));
}

function expectConvergence(definition: ProblemDefinition, mesh: Mesh, mostIterations: number, tolerance?: number) {
  expectAgreement(definition, mesh, tolerance);
  expect(new Set(results.map(({ status }) => status))).toEqual(new Set(['converged']));
  expect(Math.max(...results.map(({ iterations }) => iterations))).toBeLessThanOrEqual(mostIterations);
}

const ofDegree = (degree: number) => ({ ...POISSON, fields: { u: { test: 'v', degree } } });

const elasticity = (components: number, degree: number) => ({
  boundaries: { wall: 'x < 1e-9' },
  fields: { u: { test: 'v', components, degree } },
  equation: 'integral(inner(sym(grad(u)), grad(v)) + div(u) * div(v)) = integral(v[1])',
  dirichlet: { wall: { u: 0 } },
});

describe('multigrid agrees with the direct solver, in few iterations', () => {
  test.each([
    ['interval', 200, 3, 20],
    ['triangle', 60, 1, 14],
    ['triangle', 40, 2, 14],
    ['triangle', 8, 7, 25],
    ['quadrilateral', 12, 4, 14],
    ['tetrahedron', 6, 3, 28],
    ['hexahedron', 6, 2, 14],
  ] as const)('on %s cells, %i across, of degree %i', (shape, count, degree, most) =>
    expectConvergence(ofDegree(degree), grid(shape, count), most),
  );

  test('with hanging nodes', () => expectConvergence(ofDegree(4), irregular(grid('quadrilateral', 8)), 20));
  test('on curved cells', () => expectConvergence(POISSON, irregular(triangulate({ ...DISC, size: 0.15 })), 35));
  test('on a mesh graded to 1e-9', () => expectConvergence(POISSON, graded(grid('triangle', 16), 26), 25));

  test('with islands that conduct a million times better', () => {
    const island = '(sin(8 * pi * x) < 0) * (sin(8 * pi * y) < 0) * (x < 0.875) * (y < 0.875)';
    const equation = `integral((1 + 1e6 * ${island}) * dot(grad(u), grad(v))) = integral(v)`;
    expectConvergence({ ...ofDegree(2), equation }, grid('triangle', 48), 25, 1e-6);
  });

  test('for a plane body', () => expectConvergence(elasticity(2, 2), irregular(grid('quadrilateral', 16)), 35));
  test('for a slender beam', () =>
    expectConvergence(elasticity(3, 1), gridMesh('tetrahedron', [0, 0, 0], [10, 1, 1], [50, 5, 5]), 35, 1e-8));
  test('for a body that slides along its walls', () => {
    const boundaries = { wall: 'x < 1e-9', floor: 'y < 1e-9' };
    const dirichlet = { wall: { u: [0, null] }, floor: { u: [null, 0] } };
    expectConvergence({ ...elasticity(2, 3), boundaries, dirichlet }, grid('triangle', 16), 40);
  });

  test('for a nonlinear equation with convection', () => {
    const equation = 'integral((1 + u^2) * dot(grad(u), grad(v)) + 20 * grad(u)[0] * v) = integral(30 * v)';
    expectConvergence({ ...POISSON, equation, dirichlet: { boundary: { u: 'y' } } }, grid('triangle', 20), 30);
  });

  test('for fields of different degrees and sizes', () => {
    const fields = { u: { test: 'v', degree: 3 }, w: { test: 'q', degree: 1 } };
    const equation = 'integral(dot(grad(u), grad(v)) + 1e-20 * w * v + dot(grad(w), grad(q))) = integral(1e18 * q)';
    const goals = { total: 'integral(u)' };
    const [iterated, direct] = (['multigrid', 'direct'] as const).map((solver) => {
      const definition = { fields, equation, goals, dirichlet: { boundary: { u: 0, w: 0 } }, solver };
      const discretisation = discretise(definition, grid('triangle', 20));
      return discretisation.goal('total', solveDiscrete(discretisation).state);
    });
    expect(iterated / direct).toBeCloseTo(1, 8);
  });

  test('with a zero mean, and an integral of the solution', () => {
    const equation = 'integral(dot(grad(u), grad(v))) = integral((x - 0.5) * (1 + integral(x * u)) * v)';
    expectConvergence({ fields: { u: { test: 'v', zeroMean: true } }, equation }, grid('triangle', 16), 35);
  });
});

test('where the cycle is slow, the error is still as small as was asked', () => {
  const plate = gridMesh('tetrahedron', [0, 0, 0], [1, 1, 0.02], [6, 6, 2]);
  const discretisation = discretise({ ...elasticity(3, 2), dimension: 3, solver: 'multigrid' }, plate);
  const { state, jacobian } = solveDiscrete(discretisation);
  expect(results[0].iterations).toBeGreaterThan(100);
  for (const relative of [1e-1, 1e-3]) {
    const x = scattered(state.length, 2).map((value, dof) => (discretisation.constrained[dof] ? 0 : value));
    expect(difference(jacobian.solve(jacobian.apply(x), false, { relative }), x)).toBeLessThan(relative);
  }
});

test('a linear problem costs one solve and a look at its residual', () => {
  solveDiscrete(discretise({ ...POISSON, solver: 'multigrid' }, grid('triangle', 20)));
  expect(results.map(({ iterations }) => iterations > 0)).toEqual([true, false]);
});

describe('where multigrid fails', () => {
  const waves = { ...POISSON, equation: 'integral(dot(grad(u), grad(v)) - 9000 * u * v) = integral(v)' };
  const rotating = {
    ...elasticity(2, 2),
    boundaries: { wall: 'x < 1e-9', floor: 'y < 1e-9' },
    equation: 'integral(inner(sym(grad(u)), grad(v))) = integral(x * v[0] + y * v[1])',
    dirichlet: { wall: { u: [null, 0] }, floor: { u: [0, null] } },
    solver: 'multigrid' as const,
  };
  const pretendHugeFactors = () =>
    vi.mocked(linalg.analyse).mockReturnValueOnce({ size: 0, factorEntries: 2 ** 32, operations: 1e15 });

  test('the direct solver takes over', () => {
    expectAgreement(waves, grid('triangle', 24), 1e-12);
    expect(results.map(({ status }) => status)).toEqual(['stalled']);
  });

  test('a body that can rotate is reported, though its load is in balance', () => {
    expect(() => solveDiscrete(discretise(rotating, grid('triangle', 30)))).toThrow('free to rotate');
  });

  test('and the factors would not fit, the error says so', () => {
    pretendHugeFactors();
    expect(() => solveDiscrete(discretise({ ...waves, solver: 'multigrid' }, grid('triangle', 24)))).toThrow(
      expect.objectContaining({ kind: 'too-large', message: expect.stringContaining('32 GiB') }),
    );
  });
});

describe('the automatic choice', () => {
  test('leaves a small problem to the direct solver', () => {
    solveDiscrete(discretise(POISSON, grid('triangle', 30)));
    expect(results).toEqual([]);
  });

  test('begins a large one with multigrid, and factorises after many solves', () => {
    const discretisation = discretise({ ...ofDegree(2), dimension: 3 }, grid('tetrahedron', 15));
    const { jacobian, state } = solveDiscrete(discretisation);
    const solutions = Array.from({ length: 80 }, () => jacobian.solve(scattered(state.length, 1)));
    expect(results.length).toBeGreaterThan(4);
    expect(results.length).toBeLessThan(80);
    expect(difference(solutions[0], solutions[79])).toBeLessThan(1e-9);
  });
});

test('multigrid is refused for a saddle point', () => {
  const fields = { u: { test: 'v', components: 2 }, p: { test: 'q' } };
  const equation = 'integral(inner(grad(u), grad(v)) - p * div(v) - q * div(u)) = integral(v[0])';
  expect(() => defineProblem({ fields, equation, solver: 'multigrid' })).toThrow('"p" has none');
});
