import { cellDiameter, gridMesh, quadrangulate, refine, triangulate, type Mesh } from '@x/mesh';
import { describe, expect, it } from 'vitest';
import { Discretisation, solveDiscrete, type ProblemDefinition } from '../src/index.js';
import { cellRemainders, cellResiduals, differenceQuotients, reconstruct, residualNorms } from '../src/internal.js';
import { discretise, irregular, POISSON, scattered, SQUARE } from './support.js';

const total = (values: Float64Array) => values.reduce((sum, value) => sum + value, 0);
const dot = (a: Float64Array, b: Float64Array) => total(a.map((value, i) => value * b[i]));
const largest = (values: Float64Array) => Math.max(...values.map(Math.abs));
const withPatches = (mesh: Mesh) => refine(mesh, new Uint8Array(mesh.cellCount), { patches: true }).mesh;

const MESHES: [string, Mesh][] = [
  ['intervals', gridMesh('interval', [0], [1], [5])],
  ['triangles', irregular(triangulate({ ...SQUARE, size: 0.5 }))],
  ['quadrilaterals', irregular(quadrangulate({ ...SQUARE, size: 0.4 }))],
  ['tetrahedra', gridMesh('tetrahedron', [0, 0, 0], [1, 1, 1], [2, 2, 2])],
];

/** The nodal interpolant of a formula, as the solution of a projection that reproduces it. */
function interpolant(mesh: Mesh, degree: number, exact: string) {
  const definition: ProblemDefinition = {
    dimension: mesh.dimension,
    boundaries: { right: 'x == 1', left: 'x == 0' },
    fields: { u: { test: 'v', degree } },
    define: { exact, k: '2 + x' },
    equation:
      'integral(k * dot(grad(u), grad(v)) + u * v) = integral((exact - div(k * grad(exact))) * v) + integral(k * dot(grad(exact), n) * v, boundary)',
    dirichlet: { left: { u: 'exact' } },
    goals: { error: 'integral((u - exact)^2)' },
  };
  const discretisation = discretise(definition, mesh);
  return { discretisation, state: solveDiscrete(discretisation).state };
}
const linear = ({ dimension }: Mesh) => ['1 + x', '1 + x - 2 * y', '1 + x - 2 * y + z'][dimension - 1];

describe.each(MESHES)('on %s', (_, mesh) => {
  it('an exact solution has no residual in any cell or on any side', () => {
    const { discretisation, state } = interpolant(mesh, 2, `(${linear(mesh)})^2`);
    const [{ inside, sides }] = residualNorms(discretisation, state);
    expect(Math.max(largest(inside), largest(sides))).toBeLessThan(1e-19);
    const adjoint = scattered(state.length, 1).map((value, dof) => (discretisation.constrained[dof] ? 0 : value));
    const zero = state.map(() => 0);
    expect(
      largest(cellResiduals(discretisation, 'error', { state, adjoint: zero }, { state: zero, adjoint })),
    ).toBeLessThan(1e-10);
  });

  it('cell residuals and remainders add up to the change of the Lagrangian', () => {
    const discretisation = discretise(
      {
        dimension: mesh.dimension,
        fields: { u: { test: 'v', degree: 2 } },
        equation: 'integral((1 + u^2) * dot(grad(u), grad(v))) + integral(u^2 * v, boundary) = integral(v)',
        goals: { goal: 'integral(u^3)' },
      },
      mesh,
    );
    const [from, to] = [1, 3].map((seed) => ({
      state: scattered(discretisation.dofs, seed),
      adjoint: scattered(discretisation.dofs, seed + 1),
    }));
    const change = {
      state: to.state.map((x, i) => x - from.state[i]),
      adjoint: to.adjoint.map((x, i) => x - from.adjoint[i]),
    };
    const [before, after] = [from, to].map(
      ({ state, adjoint }) => discretisation.goal('goal', state) - dot(discretisation.residual(state), adjoint),
    );
    const slopes = [from, to].map((end) => total(cellResiduals(discretisation, 'goal', end, change)));
    expect((slopes[0] + slopes[1]) / 2 + total(cellRemainders(discretisation, 'goal', from, to))).toBeCloseTo(
      after - before,
      10,
    );
  });

  it('a fit to the neighbours keeps a polynomial of the same degree', () => {
    const { discretisation, state } = interpolant(mesh, 2, `(${linear(mesh)})^2`);
    const higher = new Discretisation(discretisation.problem, discretisation.mesh, { enrichment: 1 });
    expect(higher.goal('error', reconstruct(discretisation, state, higher))).toBeLessThan(1e-22);
  });
});

it('measures the residual of a hat function as by hand', () => {
  // On a 2 by 2 grid the slope of the middle hat jumps by 4 (1 - 2s) at distance s along each inner edge.
  const discretisation = discretise(
    { ...POISSON, fields: { u: { test: 'v', degree: 1 } } },
    gridMesh('quadrilateral', [0, 0], [1, 1], [2, 2]),
  );
  const [{ inside, sides }] = residualNorms(
    discretisation,
    Float64Array.from(discretisation.constrained, (held) => 1 - held),
  );
  expect([inside[0], sides[0]]).toEqual([1 / 4, 4 / 3].map((x) => expect.closeTo(x, 13)));
});

it.each([
  ['patches', 1, (count: number) => withPatches(gridMesh('quadrilateral', [0, 0], [1, 1], [count, count]))],
  ['patches', 2, (count: number) => withPatches(gridMesh('quadrilateral', [0, 0], [1, 1], [count, count]))],
  ['fits', 2, (count: number) => gridMesh('quadrilateral', [0, 0], [1, 1], [2 * count, 2 * count])],
])('reconstruction by %s of degree %i tends to the part of the solution that the space lacks', (_, degree, meshOf) => {
  const [coarse, fine] = [4, 8].map((count) => {
    const { discretisation: lower, state } = interpolant(meshOf(count), degree, 'sin(3 * x + 1) * cos(4 * y)');
    const higher = new Discretisation(lower.problem, lower.mesh, { enrichment: 1 });
    const [found, wanted] = [reconstruct(lower, state, higher), solveDiscrete(higher).state].map((values) =>
      higher.interpolate(lower, lower.interpolate(higher, values)).map((held, i) => values[i] - held),
    );
    const miss = wanted.map((value, i) => value - found[i]);
    return Math.sqrt(dot(miss, miss) / dot(wanted, wanted));
  });
  expect(fine).toBeLessThan(Math.min(0.6 * coarse, 0.5));
});

it('gets the interpolation error of a parabola exactly from difference quotients', () => {
  const mesh = gridMesh('interval', [0], [1], [6]);
  const discretisation = discretise({ ...POISSON, dimension: 1, fields: { u: { test: 'v', degree: 1 } } }, mesh);
  const [quotients] = differenceQuotients(discretisation, solveDiscrete(discretisation).state);
  expect([...quotients]).toEqual(new Array(6).fill(expect.closeTo(cellDiameter(mesh, 0) ** 2.5 / Math.sqrt(120), 12)));
});
