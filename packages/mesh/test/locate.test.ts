import fc from 'fast-check';
import { expect, it } from 'vitest';
import { gridMesh, locate, referenceCell, refine, triangulate, type Mesh } from '../src/index.js';
import { cellsOf, map, vertex } from './checks.js';
import { circle, random, rectangle } from './geometries.js';

const share = fc.noBias(fc.integer({ min: 0, max: 1e6 })).map((step) => step / 1e6);
const channel = triangulate({ shape: rectangle(0, 0, 2.2, 0.41), holes: { cylinder: circle(0.2, 0.2, 0.05) } });
const graded = refine(channel, new Uint8Array(channel.cellCount), {
  grading: Array.from({ length: channel.vertexCount }, (_, v) => (vertex(channel, v).join() === '0.25,0.2' ? 35 : 0)),
}).mesh;

/** How far the located point is from the one asked for. */
function miss(mesh: Mesh, point: number[]): number {
  const { cell, reference } = locate(mesh, point)!;
  const { simplex } = referenceCell(mesh.shape);
  expect(Math.min(...reference)).toBeGreaterThanOrEqual(0);
  expect(simplex ? reference.reduce((a, b) => a + b) : Math.max(...reference)).toBeLessThanOrEqual(1 + 1e-15);
  return Math.hypot(...map(mesh, cell, reference).positions.map((x, i) => x - point[i]));
}

it.each(['interval', 'triangle', 'quadrilateral', 'tetrahedron', 'hexahedron'] as const)(
  'inverts %s cells',
  (shape) => {
    const { dimension } = referenceCell(shape);
    const all = (value: number) => new Array(dimension).fill(value);
    const grid = gridMesh(shape, all(0), all(1), all(4));
    const draw = random(3);
    const mesh = { ...grid, vertices: grid.vertices.map((x) => (x % 1 === 0 ? x : x + 0.06 * draw())) };
    const property = fc.property(fc.array(share, { minLength: dimension, maxLength: dimension }), (point) => {
      expect(miss(mesh, point)).toBeLessThan(1e-14);
      expect(miss(mesh, point.with(0, 1 + 1e-8))).toBeCloseTo(1e-8, 14);
      expect(locate(mesh, point.with(0, 1.001))).toBeUndefined();
    });
    fc.assert(property, { seed: 5, numRuns: 50 });
  },
);

it('finds the very cell, curved or tiny', () => {
  expect(graded.cellCount).toBeGreaterThan(channel.cellCount + 200);
  for (const cell of cellsOf(graded)) {
    const point = Array.from(map(graded, cell, [0.3, 0.2]).positions);
    expect(locate(graded, point)?.cell).toBe(cell);
    expect(miss(graded, point)).toBeLessThan(1e-15);
  }
});

it('finds every vertex', () => {
  for (let v = 0; v < graded.vertexCount; v++) expect(miss(graded, vertex(graded, v))).toBeLessThan(1e-15);
});

it('finds points typed with seven digits on a circle, but none in the hole', () => {
  const property = fc.property(share, fc.constantFrom(channel, graded), (turn, mesh) => {
    const at = (radius: number) => [Math.cos, Math.sin].map((wave) => 0.2 + radius * wave(2 * Math.PI * turn ** 8));
    const typed = at(0.05).map((x) => Number(x.toPrecision(7)));
    const depth = Math.max(0, 0.05 - Math.hypot(typed[0] - 0.2, typed[1] - 0.2));
    expect(miss(mesh, typed)).toBeCloseTo(depth, 12);
    expect(locate(mesh, at(0.04999))).toBeUndefined();
  });
  fc.assert(property, { seed: 5, numRuns: 200 });
});

it('finds nothing for a point that is not one', () => {
  expect(locate(channel, [NaN, 0])).toBeUndefined();
  expect(() => locate(channel, [0])).toThrow(/2 coordinates/);
});
