import { expect, it } from 'vitest';
import { entities, gridMesh, meshBoxes, refine, type BoxGeometry, type Corners, type Mesh } from '../src/index.js';
import { checkSimplices, leastQuality, position, seeded, surface, volume } from './solid-checks.js';

const box = (...[x0, y0, z0, x1, y1, z1]: number[]): Corners => [
  [x0, y0, z0],
  [x1, y1, z1],
];
const CUBE = box(0, 0, 0, 1, 1, 1);
const ticks = (mesh: Mesh, axis: number) => [...new Set(mesh.vertices.filter((_, k) => k % mesh.dimension === axis))];
const copiesOf = (mesh: Mesh, point: number[]) =>
  Array.from({ length: mesh.vertexCount }).filter((_, v) => String(position(mesh, v)) === String(point)).length;

it.each<[string, BoxGeometry, number[]]>([
  ['a cube', { shape: CUBE }, [2, 2, 2]],
  ['a beam', { shape: box(0, 0, 0, 10, 1, 1) }, [20, 2, 2]],
  ['a thin plate', { shape: box(0, 0, 0, 1, 1, 1e-4) }, [7, 7, 2]],
  ['a thin layer', { shape: CUBE, regions: { coat: box(-1, -1, 0.999, 2, 2, 2) } }, [4, 4, 5]],
  ['a small hole', { shape: CUBE, holes: { pore: box(0.49, 0.49, 0.49, 0.51, 0.51, 0.51) } }, [7, 7, 7]],
  ['a size', { shape: box(0, 0, 0, 0.9, 0.3, 1), size: 0.3 }, [3, 1, 4]],
])('gives %s a coarse grid that bisects without closure', (_, geometry, counts) => {
  const mesh = meshBoxes(geometry);
  checkSimplices(mesh);
  expect([0, 1, 2].map((axis) => ticks(mesh, axis).length - 1)).toEqual(counts);
  expect(refine(mesh, new Uint8Array(mesh.cellCount).fill(1)).mesh.cellCount).toBe(2 * mesh.cellCount);
});

it('gives the regular grid for divisions', () => {
  const mesh = meshBoxes({
    shape: box(1, 2, 3, 0, 0, 0),
    divisions: [3, 1, 2],
    regions: { a: box(0, 0, 0, 0.3333333, 2, 3) },
  });
  expect({ ...mesh, regions: new Map() }).toEqual(gridMesh('tetrahedron', [0, 0, 0], [1, 2, 3], [3, 1, 2]));
  expect(volume(mesh, mesh.regions.get('a'))).toBeCloseTo(2, 13);
});

it('names the walls of the Fichera corner', () => {
  const mesh = meshBoxes({ shape: box(-1, -1, -1, 1, 1, 1), holes: { notch: box(0, 0, 0, 5, 5, 5) } });
  checkSimplices(mesh);
  expect(mesh.cellCount).toBe(42);
  expect([volume(mesh), surface(mesh, 'notch'), surface(mesh, 'boundary')]).toEqual(
    [7, 3, 24].map((x) => expect.closeTo(x, 12)),
  );
});

it('measures random overlapping holes and regions as inclusion and exclusion do', () => {
  const random = seeded(7);
  const common = (...boxes: Corners[]) =>
    [0, 1, 2].reduce(
      (product, i) =>
        product * Math.max(0, Math.min(...boxes.map((b) => b[1][i])) - Math.max(...boxes.map((b) => b[0][i]))),
      1,
    );
  for (let round = 0; round < 6; round++) {
    const [a, b, steel] = [0.6, 0.6, 0.8].map((side): Corners => {
      const low = [0, 1, 2].map(() => 0.9 * random() - 0.2);
      return [low, low.map((value) => value + side)];
    });
    const mesh = meshBoxes({ shape: CUBE, holes: { a, b }, regions: { steel } });
    const left = (part: Corners) =>
      common(CUBE, part) - common(CUBE, part, a) - common(CUBE, part, b) + common(CUBE, part, a, b);
    checkSimplices(mesh);
    expect(volume(mesh)).toBeCloseTo(left(CUBE), 12);
    expect(volume(mesh, mesh.regions.get('steel'))).toBeCloseTo(left(steel), 12);
  }
});

it('parts what touches only along an edge, even where both its ends are joined', () => {
  const holes = (z0: number, z1: number) => ({ a: box(0, 0, z0, 1, 1, z1), b: box(1, 1, z0, 2, 2, z1) });
  const shape = box(0, 0, 0, 2, 2, 3);
  const apart = meshBoxes({ shape, holes: holes(0, 3), size: 1 });
  expect([0, 1, 2, 3].map((z) => copiesOf(apart, [1, 1, z]))).toEqual([2, 2, 2, 2]);
  const caged = meshBoxes({ shape, holes: holes(1, 2), size: 1 });
  checkSimplices(caged);
  expect([1, 1.5, 2].map((z) => copiesOf(caged, [1, 1, z]))).toEqual([1, 2, 1]);
  // Two slabs joined by two pillars form a ring, whose Euler characteristic is 0.
  expect([0, 1, 2, 3].reduce((sum, k) => sum + (-1) ** k * entities(caged, k).count, 0)).toBe(0);
  expect(surface(caged, 'a')).toBeCloseTo(4, 13);
});

it('follows guides, but not into slivers or a flood of cells', () => {
  const points = [
    [0.3, 0.4, 1],
    [0.31, 0.8, 0.5],
    ...Array.from({ length: 99 }, (_, k) => [k / 99, 1 - k / 99, (k % 7) / 7]),
  ];
  const mesh = meshBoxes({
    shape: CUBE,
    guides: {
      points,
      planes: [
        [0, 0, 2, -0.5],
        [1, 0, 0, -1e-9],
      ],
    },
  });
  expect([copiesOf(mesh, points[0]), copiesOf(mesh, points[1])]).toEqual([1, 0]);
  expect(ticks(mesh, 2)).toContain(0.25);
  expect(mesh.cellCount).toBeLessThan(500);
  expect(leastQuality(mesh)).toBeGreaterThan(0.003);
});

it('meshes intervals', () => {
  const mesh = meshBoxes({
    shape: [[3], [-1]],
    holes: { gap: [[0], [0.1]] },
    regions: { tip: [[2.9], [9]] },
    guides: { points: [[0.101]] },
  });
  checkSimplices(mesh);
  expect([volume(mesh), volume(mesh, mesh.regions.get('tip'))]).toEqual([3.9, 0.1].map((x) => expect.closeTo(x, 13)));
  expect(Array.from(mesh.sides.get('gap')!, (side) => mesh.vertices[mesh.cells[side]])).toEqual([0, 0.1]);
  expect(copiesOf(mesh, [0.101])).toBe(1);
});

it.each<[Partial<BoxGeometry>, RegExp, string[]]>([
  [{ shape: box(0, 0, 0, 1, 0, 1) }, /do not span a box/, ['shape']],
  [{ holes: { a: [[0], [1]] } }, /not a box/, ['holes', 'a']],
  [{ holes: { a: box(1, 0, 0, 2, 1, 1) } }, /outside the shape/, ['holes', 'a']],
  [{ holes: { a: CUBE } }, /leave nothing/, ['holes']],
  [{ regions: { boundary: CUBE } }, /whole boundary/, ['regions', 'boundary']],
  [{ regions: { a: box(0, 0, 0, 1, 0.4, 1) }, divisions: [2, 2, 2] }, /y = 0.4/, ['regions', 'a']],
  [{ divisions: [2, 2] }, /not 3 whole numbers/, ['divisions']],
  [{ size: 1e-3 }, /the limit/, ['size']],
  [{ size: 0 }, /positive/, ['size']],
])('explains fault %#', (geometry, message, path) => {
  const fault = { name: 'MeshError', message: expect.stringMatching(message), path };
  expect(() => meshBoxes({ shape: CUBE, ...geometry })).toThrow(expect.objectContaining(fault));
});
