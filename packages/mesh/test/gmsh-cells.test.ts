import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { locate, MeshError, readGmsh, refine, writeVtu, type Mesh } from '../src/index.js';
import { isAffine } from '../src/internal.js';
import { area, cellsOf, checkMesh, GAUSS, length, map } from './checks.js';
import { file, fixture, read } from './gmsh-files.js';
import { checkSimplices, flux, position, seeded, surface, volume } from './solid-checks.js';

const SQUARE = ['0 0 0', '1 0 0', '1 1 0', '0 1 0'];
const CUBE = [...SQUARE, '0 0 1', '1 0 1', '1 1 1', '0 1 1'];
const CORNER = ['0 0 0', '1 0 0', '0 1 0', '0 0 1'];
const HEXAHEDRON = '10 20 30 40 50 60 70 80';

function areaOfQuadrilaterals(mesh: Mesh): number {
  const rule = GAUSS.flatMap((u) => GAUSS.map((v) => ({ at: [u.at, v.at], weight: u.weight * v.weight })));
  const parts = cellsOf(mesh).flatMap((cell) =>
    rule.map(({ at, weight }) => {
      const j = map(mesh, cell, at).jacobians;
      return weight * (j[0] * j[3] - j[1] * j[2]);
    }),
  );
  return parts.reduce((sum, part) => sum + part);
}

describe('quadrilaterals', () => {
  it('keep their curved edges, whole or cut', () => {
    const bytes = fixture('disc-41-binary-order4');
    const [whole, cut] = [true, false].map((keepQuadrilaterals) => readGmsh(bytes, { keepQuadrilaterals }));
    expect([whole.shape, cut.shape, cut.cellCount]).toEqual(['quadrilateral', 'triangle', 2 * whole.cellCount]);
    checkMesh(cut);
    expect(areaOfQuadrilaterals(whole)).toBeCloseTo(Math.PI, 5);
    expect(area(cut, cut.regions.get('disc'))).toBeCloseTo(areaOfQuadrilaterals(whole), 12);
    expect(length(cut, 'rim')).toBeCloseTo(2 * Math.PI, 5);
    expect(whole.sides.get('rim')).toEqual(whole.sides.get('boundary'));
  });

  it('are reoriented, and an interior curve has its cell on the left', () => {
    const mesh = read(file([...SQUARE, '2 0 0', '2 1 0'], ['3 0 10 40 30 20', '3 0 20 50 60 30', '1 1 5 30 20']));
    expect(areaOfQuadrilaterals(mesh)).toBeCloseTo(2, 13);
    expect(mesh.sides.get('5')![0] >> 2).toBe(1);
  });

  it.each([
    ['beside a triangle', [...SQUARE, '2 0 0'], ['3 0 10 20 30 40', '2 0 20 50 30'], 1.5],
    ['not convex', SQUARE.with(1, '0.4 0.6 0').with(2, '1 1 0').with(3, '0 1 0'), ['3 0 10 20 30 40'], 0.4],
    ['collapsed', SQUARE, ['3 0 10 20 30 30'], 0.5],
  ])('become triangles if %s', (_, nodes, elements, size) => {
    const mesh = read(file(nodes, elements));
    checkMesh(mesh);
    expect(area(mesh)).toBeCloseTo(size, 13);
  });

  it('get a bent diagonal in a thin curved layer', () => {
    const nodes = ['0 0 0', '1 0 0', '1 .01 0', '0 .01 0', '.5 .2 0', '1 .005 0', '.5 .21 0', '0 .005 0'];
    const mesh = readGmsh(Buffer.from(file(nodes, [`16 0 ${HEXAHEDRON}`])), { keepQuadrilaterals: false });
    checkMesh(mesh);
    expect(area(mesh)).toBeCloseTo(0.01, 14);
  });
});

describe('curved tetrahedra', () => {
  const can = readGmsh(fixture('can-41-binary-order2'));
  const random = seeded(3);
  const inside = () => [0, 1, 2].map(() => random() / 3);

  it('fill the octagon and its parabolic segments, and keep their groups', () => {
    const half = Math.PI / 8;
    checkSimplices(can);
    expect(volume(can, can.regions.get('can'))).toBeLessThan(Math.PI);
    expect(volume(can)).toBeGreaterThan(
      4 * Math.sin(2 * half) + (32 / 3) * Math.sin(half) * (1 - Math.cos(half)) - 1e-9,
    );
    expect([...can.sides.keys(), ...can.points.keys()]).toEqual(['boundary', 'wall', 'mark']);
    expect(position(can, can.points.get('mark')![0])).toEqual([1, expect.closeTo(0, 14), 1]);
    expect(writeVtu(can)).toContain(`NumberOfCells="${8 * can.cellCount}"`);
  });

  it('have derivatives that agree with differences, and can be searched', () => {
    for (const cell of cellsOf(can)) {
      const at = inside();
      const { positions, jacobians, hessians } = map(can, cell, at);
      for (const a of [0, 1, 2]) {
        const [ahead, behind] = [1e-3, -1e-3].map((step) => map(can, cell, at.with(a, at[a] + step)));
        for (let i = 0; i < 3; i++)
          expect(jacobians[3 * i + a]).toBeCloseTo((ahead.positions[i] - behind.positions[i]) / 2e-3, 10);
        for (let k = 0; k < 9; k++)
          expect(hessians[3 * k + a]).toBeCloseTo((ahead.jacobians[k] - behind.jacobians[k]) / 2e-3, 10);
      }
      expect(locate(can, Array.from(positions))).toEqual({ cell, reference: at.map((x) => expect.closeTo(x, 10)) });
    }
  });

  it('hand their map to their children exactly', () => {
    const { mesh, parents, corners } = refine(
      can,
      cellsOf(can).map((cell) => (cell % 9 === 0 ? 4 : 0)),
    );
    checkSimplices(mesh);
    expect(volume(mesh)).toBeCloseTo(volume(can), 12);
    const gaps = Array.from(parents, (parent, cell) => {
      const at = inside();
      const weights = [1 - at[0] - at[1] - at[2], ...at];
      const inParent = [0, 1, 2].map((i) => weights.reduce((sum, w, k) => sum + w * corners[12 * cell + 3 * k + i], 0));
      const there = map(can, parent, inParent).positions;
      return Math.hypot(...map(mesh, cell, at).positions.map((x, i) => x - there[i]));
    });
    expect(Math.max(...gaps)).toBeLessThan(1e-14);
  });
});

describe('other solids', () => {
  const bytes = fixture('blocks-22-order2');

  it('are cut into conforming straight tetrahedra', () => {
    const mesh = readGmsh(bytes);
    checkSimplices(mesh);
    expect(cellsOf(mesh).every((cell) => isAffine(mesh, cell))).toBe(true);
    expect(volume(mesh, mesh.regions.get('hexahedron'))).toBeCloseTo(1, 13);
    expect(volume(mesh, mesh.regions.get('others'))).toBeCloseTo(2, 13);
    expect(surface(mesh, 'boundary')).toBeCloseTo(14, 13);
    expect(Math.abs(flux(mesh, 'joint', 0))).toBeCloseTo(1, 13);
  });

  it('give a sound mesh or a MeshError when corrupted', () => {
    const edit = fc.tuple(fc.noBias(fc.nat(bytes.length - 1)), fc.constantFrom(...Buffer.from('0123456789- ')));
    const property = fc.property(edit, ([at, value]) => {
      try {
        checkSimplices(readGmsh(bytes.with(at, value)));
      } catch (error) {
        if (!(error instanceof MeshError)) throw error;
        expect(error.line).toBeGreaterThan(0);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 150 });
  });

  const twins = (tag: number) =>
    file(
      [...CUBE.with(6, '1 1 1.3'), '0 0 2', '1 0 2', '1 1 2', '0 1 2'],
      [`5 1 1 ${HEXAHEDRON}`, `5 1 ${tag} 50 60 70 80 90 100 110 120`],
    );

  it('may have warped faces only where that changes nothing', () => {
    const mesh = read(twins(1));
    checkSimplices(mesh);
    expect([volume(mesh), surface(mesh, 'boundary')]).toEqual([expect.closeTo(2, 13), expect.closeTo(10, 13)]);
    expect(() => read(twins(2))).toThrow(/warped face between regions/);
  });

  it('give an interior surface the normal of its elements', () => {
    const cells = ['4 0 10 20 30 40', '4 0 10 20 30 50', '2 1 1 20 30 10', '2 1 2 10 30 20'];
    const mesh = read(file([...CORNER, '0 0 -1'], cells));
    expect([flux(mesh, '1', 2), flux(mesh, '2', 2)]).toEqual([0.5, -0.5]);
  });
});

it('reads lines along x, whose named points are sides too', () => {
  const names = ['0 1 "end"', '1 2 "soft"'];
  const mesh = read(file(['3 0 0', '0 0 0', '1 0 0', '2 0 0'], ['8 1 2 10 30 40', '1 0 20 30', '15 1 1 10'], names));
  checkSimplices(mesh);
  expect([volume(mesh), volume(mesh, mesh.regions.get('soft'))]).toEqual([3, 2]);
  expect([mesh.cells[mesh.sides.get('end')![0]], mesh.points.get('end')![0]].map((v) => mesh.vertices[v])).toEqual([
    3, 3,
  ]);
});

const MIDDLES = ['.5 0 0', '.5 .5 0', '0 .5 0', '0 0 .5', '0 .5 .5', '.5 0 .5'];
const TETRAHEDRON = '4 0 10 20 30 40';
it.each<[string[], string[], RegExp]>([
  [['0 0 0', '2 0 0', '1 0 0'], ['1 0 10 20', '1 0 10 30'], /lines overlap/],
  [['0 0 0', '1 0 0', '1 0 0', '2 0 0'], ['1 0 10 20', '1 0 30 40'], /abut/],
  [SQUARE, ['3 0 10 20 40 30'], /twisted/],
  [CORNER, ['2 0 10 20 30', '2 0 10 20 40'], /not in a plane/],
  [[...CORNER, '.2 .2 .2'], [TETRAHEDRON, '4 0 10 20 30 50'], /overlap/],
  [[...CORNER, '.1 .1 .1', '.2 .1 .1', '.1 .2 .1', '.1 .1 .2'], [TETRAHEDRON, '4 0 50 60 70 80'], /overlap/],
  [[...CORNER, ...CORNER.with(3, '0 0 -1')], [TETRAHEDRON, '4 0 50 60 70 80'], /abut/],
  [[...CUBE, '.5 .5 2'], [`5 0 ${HEXAHEDRON}`, '4 0 50 60 80 90', '4 0 60 70 80 90'], /abut/],
  [[...CORNER, ...MIDDLES.with(0, '.5 .6 .6')], [`11 0 ${HEXAHEDRON} 90 100`], /folds over/],
  [[...CORNER, '1 1 1'], [TETRAHEDRON, '2 1 7 10 20 50'], /surface '7' .* no face/],
  [CUBE.with(6, '1 1 1.1'), [`5 0 ${HEXAHEDRON}`], /warped face on the boundary/],
])('explains fault %#', (nodes, elements, message) => {
  const fault = { name: 'MeshError', message: expect.stringMatching(message), line: expect.any(Number) };
  expect(() => read(file(nodes, elements))).toThrow(expect.objectContaining(fault));
});
