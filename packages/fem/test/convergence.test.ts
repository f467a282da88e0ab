import { gridMesh, refine, triangulate, type CellShape, type Mesh } from '@x/mesh';
import { describe, expect, it } from 'vitest';
import type { ProblemDefinition } from '../src/index.js';
import { DISC, goalsOf, SQUARE } from './support.js';

const halved = (mesh: Mesh) => refine(mesh, new Uint8Array(mesh.cellCount).fill(2)).mesh;

/** The orders at which the square roots of the goals fall from one mesh to one with half the cell size. */
function orders(definition: ProblemDefinition, coarse: Mesh, fine = halved(coarse)) {
  const [before, after] = [coarse, fine].map((mesh) => goalsOf(definition, mesh));
  return Object.fromEntries(Object.keys(before).map((name) => [name, Math.log2(before[name] / after[name]) / 2]));
}

function diffusion(degree: number, exact: string, dimension = 2): ProblemDefinition {
  return {
    dimension,
    fields: { u: { test: 'v', degree } },
    define: { exact, k: '2 + x', f: '-div(k * grad(exact))' },
    equation: 'integral(k * dot(grad(u), grad(v))) = integral(f * v)',
    dirichlet: { boundary: { u: 'exact' } },
    goals: { l2: 'integral((u - exact)^2)', h1: 'integral(norm(grad(u - exact))^2)' },
  };
}

describe.each([
  ['straight', SQUARE],
  ['curved', DISC],
])('%s triangles', (_, geometry) => {
  it.each([1, 2, 3, 4, 5, 6, 7])('of degree %i converge at the full order', (degree) => {
    const { l2, h1 } = orders(
      diffusion(degree, 'sin(3 * x + 1) * cos(4 * y)'),
      halved(triangulate({ ...geometry, size: geometry === DISC ? 0.3 : 0.27 })),
    );
    expect(Math.abs(l2 - (degree + 1))).toBeLessThan(0.25);
    expect(Math.abs(h1 - degree)).toBeLessThan(0.25);
  });
});

it.each<[CellShape, number, string, number]>([
  ['interval', 1, 'sin(3 * x)', 8],
  ['quadrilateral', 2, 'sin(3 * x + y)', 4],
  ['tetrahedron', 3, 'sin(2 * x + y - z)', 2],
  ['hexahedron', 3, 'sin(2 * x + y - z)', 2],
])('a mesh of shape %s goes through the same assembler', (shape, dimension, exact, count) => {
  const all = (value: number) => new Array(dimension).fill(value);
  const [coarse, fine] = [count, 2 * count].map((divisions) => gridMesh(shape, all(0), all(1), all(divisions)));
  expect(Math.abs(orders(diffusion(4, exact, dimension), coarse, fine).l2 - 5)).toBeLessThan(0.3);
});

it.each([2, 3, 4])(
  'Taylor-Hood elements of degree %i solve the Navier-Stokes equations at the full order',
  (degree) => {
    const { velocity, pressure } = orders(
      {
        fields: { u: { test: 'v', components: 2, degree }, p: { test: 'q', zeroMean: true } },
        define: {
          flow: ['sin(2 * x) * cos(2 * y)', '-cos(2 * x) * sin(2 * y)'],
          level: '10 * cos(pi * x) * exp(y)',
          f: '-div(grad(flow)) + grad(flow) * flow + grad(level)',
        },
        equation: 'integral(inner(grad(u), grad(v)) + dot(grad(u) * u - f, v) - p * div(v) + q * div(u)) = 0',
        dirichlet: { boundary: { u: 'flow' } },
        goals: { velocity: 'integral(norm(u - flow)^2)', pressure: 'integral((p - level)^2)' },
      },
      halved(triangulate(SQUARE)),
    );
    expect(Math.abs(velocity - (degree + 1))).toBeLessThan(0.3);
    expect(Math.abs(pressure - degree)).toBeLessThan(0.3);
  },
);
