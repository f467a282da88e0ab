import { expect, it } from 'vitest';
import { cellDiameter, gridMesh, referenceCell, refine, type Mesh, type Refinement } from '../src/index.js';
import { cellsOf, map } from './checks.js';
import { areaVector, checkSimplices, flux, leastQuality, position, seeded, surface, volume } from './solid-checks.js';

const cube = (count: number) => gridMesh('tetrahedron', [0, 0, 0], [1, 1, 1], [count, count, count]);
const everywhere = (mesh: Mesh, count: number) => refine(mesh, new Uint8Array(mesh.cellCount).fill(count));
const at = (mesh: Mesh, vertex: number, count: number) =>
  refine(mesh, new Uint8Array(mesh.cellCount), { grading: new Uint8Array(mesh.vertexCount).with(vertex, count) }).mesh;
const cellsAt = (mesh: Mesh, vertex: number) =>
  cellsOf(mesh).filter((cell) =>
    mesh.cells.subarray((mesh.dimension + 1) * cell, (mesh.dimension + 1) * (cell + 1)).includes(vertex),
  );

/** A grid's cells with random vertices and stretch, so that their longest edges follow no pattern. */
function scrambled(random: () => number): Mesh {
  const grid = cube(2);
  const vertices = grid.vertices.map((value) => value + 0.15 * (random() - 0.5));
  const shear = [0, 1, 2].map(() => -0.3 - 0.4 * random());
  for (let i = 0; i < 3; i++) {
    for (let k = 0; k < vertices.length; k += 3) vertices[k + i] += shear[i] * vertices[k + ((i + 1) % 3)];
  }
  return { ...grid, vertices };
}

function expectNested(old: Mesh, { mesh, parents, corners }: Refinement) {
  const size = old.dimension * (old.dimension + 1);
  expect(parents).toEqual(parents.toSorted());
  expect(mesh.vertices.subarray(0, old.vertices.length)).toEqual(old.vertices);
  let gap = 0;
  parents.forEach((parent, cell) => {
    const own = map(mesh, cell, referenceCell(mesh.shape).vertices.flat()).positions;
    const inParent = map(old, parent, corners.subarray(size * cell, size * (cell + 1))).positions;
    own.forEach((value, i) => (gap = Math.max(gap, Math.abs(value - inParent[i]))));
  });
  expect(gap).toBeLessThan(1e-14);
}

it('bisects and grades intervals', () => {
  const coarse = { ...gridMesh('interval', [0], [3], [3]), regions: new Map([['middle', Int32Array.of(1)]]) };
  const refinement = refine(coarse, [0, 2, 1], { grading: [2, 0, 0, 1] });
  const { mesh } = refinement;
  checkSimplices(mesh);
  expectNested(coarse, refinement);
  expect(cellsOf(mesh).map((cell) => 4 * cellDiameter(mesh, cell))).toEqual([1, 1, 2, 1, 1, 1, 1, 2, 1, 1]);
  expect(Array.from(mesh.regions.get('middle')!)).toEqual([3, 4, 5, 6]);
});

it('halves a Kuhn grid of any proportions by three bisections, without closure', () => {
  let mesh = gridMesh('tetrahedron', [0, 0, 0], [7, 1, 0.001], [2, 1, 3]);
  for (const n of [2, 4]) {
    for (let step = 0; step < 3; step++) {
      const finer = everywhere(mesh, 1).mesh;
      expect(finer.cellCount).toBe(2 * mesh.cellCount);
      mesh = finer;
    }
    expect(mesh.vertexCount).toBe((2 * n + 1) * (n + 1) * (3 * n + 1));
    for (const cell of cellsOf(mesh))
      expect(n * cellDiameter(mesh, cell)).toBeCloseTo(Math.hypot(3.5, 1, 0.001 / 3), 12);
  }
});

it.each([1, 2, 3, 4])('keeps irregular tetrahedra conforming and nested, seed %i', (seed) => {
  const random = seeded(seed);
  let mesh = scrambled(random);
  const [size, skin] = [volume(mesh), surface(mesh, 'boundary')];
  expect(everywhere(mesh, 3).mesh.cellCount).toBe(8 * mesh.cellCount);
  for (let round = 0; round < 6; round++) {
    const bisections = cellsOf(mesh).map(() => (random() * mesh.cellCount < 5 ? Math.ceil(4 * random()) : 0));
    const refinement = refine(structuredClone(mesh), bisections);
    expectNested(mesh, refinement);
    const { mesh: finer, parents } = refinement;
    const share = (parent: number, cell: number) => volume(finer, [cell]) / volume(mesh, [parent]);
    expect(parents.every((parent, cell) => share(parent, cell) * 2 ** bisections[parent] < 1 + 1e-9)).toBe(true);
    mesh = finer;
    checkSimplices(mesh);
  }
  expect(volume(mesh)).toBeCloseTo(size, 12);
  expect(surface(mesh, 'boundary')).toBeCloseTo(skin, 12);
});

it('keeps the shapes of tetrahedra over sixty generations, with a bounded number of cells for each', () => {
  const coarse = scrambled(seeded(5));
  const [near, far] = [10, 20].map((halvings) => at(coarse, 13, halvings));
  checkSimplices(far);
  expect(leastQuality(far) / leastQuality(near)).toBeCloseTo(1, 6);
  expect(leastQuality(far)).toBeGreaterThan(0.1 * leastQuality(coarse));
  expect(far.cellCount).toBeLessThan(2.2 * near.cellCount);
  expect(Math.max(...cellsAt(far, 13).map((cell) => cellDiameter(far, cell)))).toBeLessThan(2 ** -19);
});

it('keeps regions and the side of an interior surface', () => {
  const grid = cube(2);
  const left = cellsOf(grid).filter((cell) => Math.floor(cell / 6) % 2 === 0);
  const wall = left
    .flatMap((cell) => [0, 1, 2, 3].map((facet) => 4 * cell + facet))
    .filter((side) => areaVector(grid, side)[0] > 0 && Math.hypot(...areaVector(grid, side).slice(1)) === 0);
  const sides = new Map([...grid.sides, ['wall', Int32Array.from(wall)]]);
  const mesh = at({ ...grid, sides, regions: new Map([['left', Int32Array.from(left)]]) }, 13, 3);
  expect(flux(mesh, 'wall', 0)).toBeCloseTo(1, 13);
  expect(volume(mesh, mesh.regions.get('left'))).toBeCloseTo(0.5, 13);
});

it.each([gridMesh('interval', [0], [1], [2]), cube(1)])('stops at the resolution of a $shape', (coarse) => {
  const corner = coarse.vertexCount - 1;
  const mesh = at(coarse, corner, 80);
  checkSimplices(mesh);
  expect(position(mesh, corner)[0]).toBe(1);
  expect(cellDiameter(mesh, cellsAt(mesh, corner)[0])).toBeLessThan(1e-13);
  expect(at(mesh, corner, 5).cellCount).toBe(mesh.cellCount);
});
