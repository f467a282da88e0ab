import { describe, expect, it } from 'vitest';
import { gridMesh, locate, oppositeSides, quadrangulate, refine, type Geometry, type Mesh } from '../src/index.js';
import { cellsOf, GAUSS, map } from './checks.js';

const onFacet = (side: number, share: number) => (side & 2 ? [share, side & 1] : [side & 1, share]);
const pointOn = (mesh: Mesh, side: number, share: number) => [...map(mesh, side >> 2, onFacet(side, share)).positions];
const gap = (a: number[], b: number[]) => Math.hypot(a[0] - b[0], a[1] - b[1]);

function area(mesh: Mesh, cells: Iterable<number> = cellsOf(mesh)) {
  let sum = 0;
  for (const cell of cells) {
    const { jacobians: j } = map(
      mesh,
      cell,
      GAUSS.flatMap((u) => GAUSS.flatMap((v) => [u.at, v.at])),
    );
    for (let q = 0; q < 64; q++) {
      const determinant = j[4 * q] * j[4 * q + 3] - j[4 * q + 1] * j[4 * q + 2];
      sum += determinant > 0 ? determinant * GAUSS[q % 8].weight * GAUSS[q >> 3].weight : NaN;
    }
  }
  return sum;
}

function length(mesh: Mesh, name: string) {
  let sum = 0;
  for (const side of mesh.sides.get(name)!) {
    for (const { at, weight } of GAUSS) {
      const { jacobians: j } = map(mesh, side >> 2, onFacet(side, at));
      sum += weight * (side & 2 ? Math.hypot(j[0], j[2]) : Math.hypot(j[1], j[3]));
    }
  }
  return sum;
}

/** Every side is on the boundary, meets its twin, or meets a half or a double; and only the last holds a hanging vertex. */
function expectSound(mesh: Mesh) {
  expect(new Set(mesh.cells).size).toBe(mesh.vertexCount);
  const opposite = oppositeSides(mesh);
  const hanging = [...(mesh.hanging ?? [])];
  const open = [...opposite.keys()].filter((side) => opposite[side] < 0);
  expect([...mesh.sides.get('boundary')!, ...hanging].sort((a, b) => a - b)).toEqual(open);
  const meets = (point: number[], side: number) =>
    Math.min(gap(point, pointOn(mesh, side, 0.3)), gap(point, pointOn(mesh, side, 0.7)));
  let widest = 0;
  opposite.forEach((twin, side) => {
    if (twin >= 0) widest = Math.max(widest, meets(pointOn(mesh, side, 0.3), twin));
  });
  for (let k = 0; k < hanging.length; k += 3) {
    widest = Math.max(widest, meets(pointOn(mesh, hanging[k], 0.15), hanging[k + 1]));
    widest = Math.max(widest, meets(pointOn(mesh, hanging[k], 0.85), hanging[k + 2]));
  }
  expect(widest).toBeLessThan(1e-14);
  const named = new Set([...mesh.sides.values()].flatMap((sides) => [...sides]));
  expect(hanging.filter((side) => named.has(side))).toEqual([]);
}

const some = (mesh: Mesh, seed: number, share: number, value = 2) =>
  cellsOf(mesh).map((cell) => (Math.abs(Math.sin(seed + 12.9898 * cell) * 43758.5) % 1 < share ? value : 0));
const none = (mesh: Mesh) => some(mesh, 0, 0);

const PLATE: Geometry = {
  shape: {
    rectangle: [
      [0, 0],
      [2, 1],
    ],
  },
  holes: { bore: { circle: { center: [0.5, 0.5], radius: 0.2 } } },
  regions: { insert: { circle: { center: [1.5, 0.5], radius: 0.3 } } },
  lines: {
    cut: [
      [1, 0],
      [1, 0.75],
    ],
  },
};

function expectPlate(mesh: Mesh) {
  expectSound(mesh);
  expect(area(mesh)).toBeCloseTo(2 - 0.04 * Math.PI, 11);
  expect(area(mesh, mesh.regions.get('insert'))).toBeCloseTo(0.09 * Math.PI, 11);
  expect(length(mesh, 'bore')).toBeCloseTo(0.4 * Math.PI, 11);
  expect(length(mesh, 'cut')).toBeCloseTo(0.75, 12);
}

describe('quadrilaterals', () => {
  it('cover curved shapes exactly', () => expectPlate(quadrangulate(PLATE)));

  it('are the boxes of given divisions', () => {
    const mesh = quadrangulate({
      shape: PLATE.shape,
      divisions: [4, 4],
      holes: {
        notch: {
          rectangle: [
            [0, 0],
            [0.5, 0.5],
          ],
        },
      },
      regions: {
        right: {
          rectangle: [
            [1.5, 0],
            [2, 1],
          ],
        },
      },
      lines: PLATE.lines,
    });
    expectSound(mesh);
    expect([mesh.cellCount, mesh.regions.get('right')!.length]).toEqual([14, 4]);
    expect([area(mesh), length(mesh, 'notch'), length(mesh, 'cut')]).toEqual(
      [1.75, 1, 0.75].map((value) => expect.closeTo(value, 12)),
    );
  });

  it('have a curved map whose derivatives match differences', () => {
    const mesh = quadrangulate(PLATE);
    const cell = mesh.sides.get('bore')![0] >> 2;
    const here = map(mesh, cell, [0.3, 0.6]);
    for (const a of [0, 1]) {
      const [low, high] = [-1e-5, 1e-5].map((step) => map(mesh, cell, [0.3, 0.6].with(a, [0.3, 0.6][a] + step)));
      for (const k of [0, 1])
        expect((high.positions[k] - low.positions[k]) / 2e-5).toBeCloseTo(here.jacobians[2 * k + a], 9);
      for (const k of [0, 1, 2, 3])
        expect((high.jacobians[k] - low.jacobians[k]) / 2e-5).toBeCloseTo(here.hessians[2 * k + a], 9);
    }
    const found = locate(mesh, [...here.positions])!;
    expect([found.cell, ...found.reference]).toEqual([cell, expect.closeTo(0.3, 10), expect.closeTo(0.6, 10)]);
  });

  it.each([false, true])('stay sound under refinement and coarsening (patches: %s)', (patches) => {
    let mesh = refine(quadrangulate({ ...PLATE, size: 0.5 }), none(quadrangulate({ ...PLATE, size: 0.5 })), {
      patches,
    }).mesh;
    let joinedCount = 0;
    for (let round = 0; round < 5; round++) {
      const old = mesh;
      const { parents, corners, coarsening, ...rest } = refine(old, some(old, round, patches ? 0.004 : 0.04), {
        coarsen: some(old, -round, 0.97, 1),
      });
      mesh = rest.mesh;
      expectPlate(mesh);
      let widest = 0;
      for (let k = 0; k < mesh.cells.length; k++) {
        const source = parents[k >> 2] + (coarsening?.joined[k >> 2] ? k & 3 : 0);
        const there = map(old, source, corners.subarray(2 * k, 2 * k + 2)).positions;
        widest = Math.max(
          widest,
          gap([...there], [...mesh.vertices.subarray(2 * mesh.cells[k], 2 * mesh.cells[k] + 2)]),
        );
      }
      coarsening?.oldVertices.forEach((before, vertex) => {
        if (before >= 0) widest = Math.max(widest, Math.abs(old.vertices[2 * before] - mesh.vertices[2 * vertex]));
      });
      expect(widest).toBeLessThan(1e-14);
      joinedCount += coarsening?.joined.filter(Boolean).length ?? 0;
      if (patches) expect(mesh.cells.every((vertex, k) => k % 16 !== 3 || vertex === mesh.cells[k + 9])).toBe(true);
    }
    expect(joinedCount).toBeGreaterThan(0);
    expect(mesh.hanging!.length).toBeGreaterThan(0);
  });

  it('coarsen all the way back', () => {
    const start = quadrangulate(PLATE);
    let { mesh } = refine(start, some(start, 1, 0.05, 6));
    for (let round = 0; round < 6; round++) ({ mesh } = refine(mesh, none(mesh), { coarsen: some(mesh, 0, 1) }));
    expect([mesh.cells, mesh.vertices, mesh.sides, mesh.regions]).toEqual([
      start.cells,
      start.vertices,
      start.sides,
      start.regions,
    ]);
  });

  it('are graded towards a vertex with three cells per level', () => {
    const grid = gridMesh('quadrilateral', [0, 0], [1, 1], [1, 1]);
    const { mesh } = refine(grid, [0], { grading: [40, 0, 0, 0] });
    expectSound(mesh);
    expect([mesh.cellCount, area(mesh, [0]) * 4 ** 40]).toEqual([121, expect.closeTo(1, 12)]);
  });

  it('are the only cells with patches', () => {
    expect(() => refine(gridMesh('triangle', [0, 0], [1, 1], [1, 1]), [0, 0], { patches: true })).toThrow(/no patches/);
  });
});
