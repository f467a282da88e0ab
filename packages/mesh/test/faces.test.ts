import { describe, expect, it } from 'vitest';
import {
  cellDiameter,
  gridMesh,
  locate,
  meshBoxes,
  quadrangulate,
  readGmsh,
  referenceCell,
  refine,
  triangulate,
  writeVtu,
  type Mesh,
} from '../src/index.js';
import { interiorFaces, quarterTriangles } from '../src/internal.js';
import { plainMesh } from '../src/topology.js';
import { area, cellsOf, checkMesh, determinants, displacement, length, map } from './checks.js';
import { circle, points, random, UNIT_SQUARE } from './geometries.js';
import { fixture } from './gmsh-files.js';

/** Both sides of each face give the same points, and faces and boundary cover each facet once. */
function checkFaces(mesh: Mesh) {
  const d = mesh.dimension;
  const { entities, vertices } = referenceCell(mesh.shape);
  const facets = entities[d - 1];
  const { count, sides, spans } = interiorFaces(mesh);
  const cover = new Float64Array(facets.length * mesh.cellCount);
  for (const side of mesh.sides.get('boundary')!) cover[side]++;
  const weights = [[1], [0.3, 0.7], [0.2, 0.3, 0.5]][d - 1];
  const mix = (corners: (readonly number[])[]) =>
    corners[0].map((_, i) => weights.reduce((sum, weight, k) => sum + weight * corners[k][i], 0));
  let gap = 0;
  for (let face = 0; face < count; face++) {
    const [first, second] = sides.subarray(2 * face);
    const own = facets[first % facets.length].map((k) => vertices[k]);
    const span = weights.map((_, k) => Array.from(spans.subarray((face * d + k) * d, (face * d + k + 1) * d)));
    const here = map(mesh, Math.floor(first / facets.length), mix(own)).positions;
    const there = map(mesh, Math.floor(second / facets.length), mix(span)).positions;
    gap = Math.max(gap, Math.hypot(...here.map((x, i) => x - there[i])));
    cover[first]++;
    cover[second] += d === 2 ? Math.max(...span[0].map((x, i) => Math.abs(x - span[1][i]))) : 1;
  }
  expect(gap).toBeLessThan(1e-14);
  expect(new Set(cover)).toEqual(new Set([1]));
}

const DRAWING = {
  shape: circle(0, 0, 1),
  holes: { bore: circle(0.4, 0, 0.2) },
  regions: { core: circle(-0.3, 0, 0.3) },
  lines: { probe: points(-0.5, -0.6, 0.1, 0.7) },
};
const TRIANGLES: Record<string, () => Mesh> = {
  'a disc with a hole, a region and a line': () => triangulate(DRAWING),
  'a cusp': () => triangulate({ shape: UNIT_SQUARE, holes: { bore: circle(0.5, 0.25, 0.25) } }),
  'a Gmsh plate': () => readGmsh(fixture('plate-41-binary-order5')),
  'a coarse Gmsh disc': () => readGmsh(fixture('disc-41-binary-order4'), { keepQuadrilaterals: false }),
  'a crack': () =>
    plainMesh(
      'triangle',
      Float64Array.of(0, 0, 1, 0, 0, 1, -1, 0, 0, -1, 1, 0),
      Int32Array.of(0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5),
    ),
};
const marked = (mesh: Mesh, mark: (cell: number) => boolean) => Uint8Array.from(cellsOf(mesh), (cell) => +mark(cell));

describe('quarterTriangles', () => {
  it.each(Object.keys(TRIANGLES))('keeps the geometry and names of %s', (name) => {
    const first = TRIANGLES[name]();
    const draw = random(1);
    let mesh = first;
    for (let round = 0; round < 4; round++) {
      const marks = marked(mesh, () => draw() < 0.35);
      const { mesh: finer, parents } = quarterTriangles(structuredClone(mesh), marks);
      expect(Array.from(parents)).toEqual(cellsOf(mesh).flatMap((cell) => Array(marks[cell] ? 4 : 1).fill(cell)));
      expect(finer.vertices.subarray(0, mesh.vertices.length)).toEqual(mesh.vertices);
      mesh = finer;
      checkFaces(mesh);
    }
    expect(cellsOf(mesh).filter((cell) => Math.min(...determinants(mesh, cell)) <= 0)).toEqual([]);
    expect(area(mesh)).toBeCloseTo(area(first), 11);
    for (const [key, cells] of first.regions)
      expect(area(mesh, mesh.regions.get(key))).toBeCloseTo(area(first, cells), 11);
    for (const key of first.sides.keys()) {
      expect(length(mesh, key)).toBeCloseTo(length(first, key), 9);
      displacement(mesh, key).forEach((x, i) => expect(x).toBeCloseTo(displacement(first, key)[i], 12));
    }
    for (let cell = 0; cell < mesh.cellCount; cell += 7) {
      expect(locate(mesh, Array.from(map(mesh, cell, [0.3, 0.3]).positions))?.cell).toBe(cell);
    }
  });

  it('gives the corners in the parent, and conforms again once the neighbours follow', () => {
    const coarse = gridMesh('triangle', [0, 0], [1, 1], [2, 2]);
    const { mesh, parents, corners } = quarterTriangles(
      coarse,
      marked(coarse, (cell) => cell < 3),
    );
    for (const cell of cellsOf(mesh)) {
      const inParent = map(coarse, parents[cell], corners.subarray(6 * cell, 6 * cell + 6));
      expect(inParent.positions).toEqual(map(mesh, cell, [0, 0, 1, 0, 0, 1]).positions);
    }
    expect(() => refine(mesh, new Uint8Array(mesh.cellCount))).toThrow(/hanging vertices/);
    const uniform = quarterTriangles(
      mesh,
      marked(mesh, (cell) => parents[cell] >= 3),
    ).mesh;
    checkMesh(uniform);
    expect([uniform.vertexCount, uniform.halvedEdges]).toEqual([25, undefined]);
  });

  it('hangs vertices to any depth, and stops at the resolution of the coordinates', () => {
    let mesh = gridMesh('triangle', [1, 1], [2, 2], [1, 1]);
    for (let round = 0; round < 60; round++)
      mesh = quarterTriangles(
        mesh,
        marked(mesh, (cell) => cell === 0),
      ).mesh;
    checkFaces(mesh);
    expect(cellDiameter(mesh, 0)).toBeLessThan(1e-13);
    expect(determinants(mesh, 0, [0, 0])[0]).toBeGreaterThan(0);
  });

  it('keeps the jumps of a field in a VTU file', () => {
    const coarse = gridMesh('triangle', [0, 0], [1, 1], [2, 2]);
    const { mesh } = quarterTriangles(
      coarse,
      marked(coarse, (cell) => cell < 3),
    );
    const text = writeVtu(mesh, {
      degree: 2,
      pointData: { u: { components: 1, sample: (cell, _, out) => void out.fill(cell) } },
    });
    expect(text).toContain(`NumberOfPoints="${6 * mesh.cellCount}"`);
  });

  it('refuses other shapes and marks of the wrong length', () => {
    expect(() => quarterTriangles(gridMesh('interval', [0], [1], [1]), Uint8Array.of(1))).toThrow(/needs triangles/);
    expect(() => quarterTriangles(TRIANGLES['a crack'](), Uint8Array.of(1))).toThrow(/it needs 4/);
  });
});

describe('interiorFaces', () => {
  it.each<[string, () => Mesh]>([
    ['intervals', () => meshBoxes({ shape: [[0], [2]] })],
    ['triangles', () => triangulate(DRAWING)],
    ['quadrilaterals', () => quadrangulate(DRAWING)],
    ['curved tetrahedra', () => readGmsh(fixture('can-41-binary-order2'))],
  ])('pairs the facets of refined %s', (_, make) => {
    const draw = random(2);
    let mesh = make();
    for (let round = 0; round < 2; round++)
      mesh = refine(
        mesh,
        marked(mesh, () => draw() < 0.1),
      ).mesh;
    checkFaces(mesh);
    expect(interiorFaces(mesh)).toBe(interiorFaces(mesh));
  });

  it('pairs the facets of hexahedra', () => checkFaces(gridMesh('hexahedron', [0, 0, 0], [1, 1, 1], [2, 3, 2])));
});
