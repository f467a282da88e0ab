import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cellDiameter, gridMesh, refine, triangulate, type Mesh } from '../src/index.js';
import { isAffine } from '../src/internal.js';
import { plainMesh } from '../src/topology.js';
import {
  area,
  cellsOf,
  checkMesh,
  determinants,
  displacement,
  euler,
  length,
  map,
  minAngle,
  vertex,
} from './checks.js';
import { UNIT_SQUARE, circle, geometries, meshWhatIsValid, points, random, rectangle } from './geometries.js';

const everywhere = (mesh: Mesh, count: number) => new Uint8Array(mesh.cellCount).fill(count);
const gradingAt = (mesh: Mesh, [x, y]: number[], depth: number) =>
  Array.from({ length: mesh.vertexCount }, (_, v) =>
    Math.hypot(vertex(mesh, v)[0] - x, vertex(mesh, v)[1] - y) < 1e-14 ? depth : 0,
  );

it('keeps the geometry, the names and the old vertices of random drawings', () => {
  const property = fc.property(geometries(10), fc.nat(), (geometry, seed) => {
    const first = meshWhatIsValid(geometry)?.mesh;
    fc.pre(first !== undefined);
    const draw = random(seed);
    let old = first!;
    for (let round = 0; round < 2; round++) {
      const bisections = cellsOf(old).map(() => (draw() < 0.1 ? Math.ceil(3 * draw()) : 0));
      const grading = Array.from({ length: old.vertexCount }, () => (draw() < 0.01 ? 3 : 0));
      const { mesh, parents, corners } = refine(old, bisections, { grading });
      checkMesh(mesh);
      expect(old.vertices.every((x, i) => x === mesh.vertices[i])).toBe(true);
      const childCounts = bisections.map(() => 0);
      let miss = 0;
      parents.forEach((parent, cell) => {
        childCounts[parent]++;
        map(old, parent, corners.subarray(6 * cell, 6 * cell + 6)).positions.forEach((x, at) => {
          miss = Math.max(miss, Math.abs(x - vertex(mesh, mesh.cells[3 * cell + (at >> 1)])[at & 1]));
        });
      });
      expect(miss).toBeLessThan(1e-13);
      expect(parents.every((parent, cell) => cell === 0 || parent >= parents[cell - 1])).toBe(true);
      expect(childCounts.every((count, cell) => count >= 2 ** bisections[cell])).toBe(true);
      old = mesh;
    }
    expect(euler(old)).toBe(euler(first!));
    expect(area(old)).toBeCloseTo(area(first!), 12);
    for (const [name, cells] of first!.regions)
      expect(area(old, old.regions.get(name))).toBeCloseTo(area(first!, cells), 12);
    for (const name of first!.sides.keys()) {
      expect(length(old, name)).toBeCloseTo(length(first!, name), 12);
      expect(displacement(old, name)).toEqual(displacement(first!, name).map((x) => expect.closeTo(x, 12)));
    }
  });
  fc.assert(property, { seed: 11, numRuns: 15 });
});

it('halves a grid by two bisections and changes nothing for none', () => {
  const grid = gridMesh('triangle', [0, 0], [1, 1], [3, 3]);
  const { mesh } = refine(grid, everywhere(grid, 2));
  expect(mesh.cellCount).toBe(72);
  for (const cell of cellsOf(mesh)) expect(cellDiameter(mesh, cell)).toBeCloseTo(Math.SQRT2 / 6, 14);
  expect(refine(mesh, everywhere(mesh, 0)).mesh.cells).toEqual(mesh.cells);
});

it('ends when the longest edges chase one another around a vertex', () => {
  const rim = Array.from({ length: 12 }, (_, k) => [Math.cos((k * Math.PI) / 6), Math.sin((k * Math.PI) / 6)]);
  const cells = Int32Array.from(rim.flatMap((_, k) => [12, k, (k + 1) % 12]));
  const fan = plainMesh('triangle', Float64Array.from([...rim.flat(), 0, 0]), cells);
  const { mesh } = refine(fan, everywhere(fan, 0).with(0, 5));
  checkMesh(mesh);
  expect(area(mesh)).toBeCloseTo(3, 13);
});

it('grades to 1e-12 with few cells of bounded shape, and stops before round-off', () => {
  const start = triangulate({ shape: UNIT_SQUARE });
  const smallest = (mesh: Mesh) => Math.min(...cellsOf(mesh).map((cell) => cellDiameter(mesh, cell)));
  const [deep, deepest] = [40, 1000].map(
    (depth) => refine(start, everywhere(start, 0), { grading: gradingAt(start, [1, 1], depth) }).mesh,
  );
  expect(smallest(deep)).toBeLessThan(1e-12);
  expect(deep.cellCount).toBeLessThan(start.cellCount + 40 * 12);
  expect(minAngle(deep)).toBeGreaterThan(minAngle(start) / 2);
  checkMesh(deepest);
  expect(smallest(deepest)).toBeGreaterThan(1e-15);
});

it('puts new vertices on the circle and makes inner cells affine', () => {
  let mesh = triangulate({ shape: rectangle(-2, -2, 2, 2), holes: { hole: circle(0, 0, 1) } });
  for (let round = 0; round < 3; round++) mesh = refine(mesh, everywhere(mesh, 2)).mesh;
  const sides = mesh.sides.get('hole')!;
  for (const side of sides) {
    const end = vertex(mesh, mesh.cells[side - (side % 3) + ((side + 1) % 3)]);
    expect(Math.abs(Math.hypot(...end) - 1)).toBeLessThan(1e-15);
  }
  const curved = cellsOf(mesh).filter((cell) => !isAffine(mesh, cell));
  expect(curved).toHaveLength(sides.length);
  for (const cell of curved) expect(Math.min(...determinants(mesh, cell))).toBeGreaterThan(area(mesh, [cell]));
});

it.each([
  [[0.42, 0.56], { a: circle(0.3, 0.4, 0.2), b: circle(0.48, 0.64, 0.1) }],
  [[0.5, 0], { a: circle(0.5, 0.3, 0.3), b: circle(0.5, 0.2, 0.2) }],
])('inverts no cell in the cusps at %j', (tip, regions) => {
  const start = triangulate({ shape: UNIT_SQUARE, regions, lines: { line: points(0, 0.9, 1, 0.9) } });
  const { mesh } = refine(start, everywhere(start, 2), { grading: gradingAt(start, tip, 60) });
  checkMesh(mesh);
  expect(Math.min(...cellsOf(mesh).map((cell) => cellDiameter(mesh, cell)))).toBeLessThan(1e-5);
  expect(area(mesh, mesh.regions.get('a'))).toBeCloseTo(area(start, start.regions.get('a')), 13);
});

it('refuses what it cannot do', () => {
  const mesh = gridMesh('triangle', [0, 0], [1, 1], [1, 1]);
  expect(() => refine(mesh, [1])).toThrow(/needs 2/);
  expect(() => refine(mesh, [1, NaN])).toThrow(/bisections\[1\]/);
  expect(() => refine(mesh, [1, 50])).toThrow(/would give/);
  expect(() => refine(gridMesh('hexahedron', [0, 0, 0], [1, 1, 1], [1, 1, 1]), [1])).toThrow(/cannot be refined/);
});
