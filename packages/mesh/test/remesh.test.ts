import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  cellDiameter,
  gridMesh,
  limitGradation,
  metricAtVertices,
  readGmsh,
  refine,
  remesh,
  triangulate,
  type Mesh,
} from '../src/index.js';
import { quarterTriangles } from '../src/internal.js';
import { plainMesh } from '../src/topology.js';
import { area, cellsOf, checkMesh, displacement, endsOf, euler, length, onSide, vertex } from './checks.js';
import {
  checkMembership,
  circle,
  geometries,
  meshWhatIsValid,
  points,
  polygon,
  random,
  UNIT_SQUARE,
} from './geometries.js';
import { fixture } from './gmsh-files.js';
import { fit, leastJacobian, metricOf, sampled, uniform, type Sizes } from './metrics.js';

const square = () => triangulate({ shape: UNIT_SQUARE });
const to = (mesh: Mesh, sizes: Sizes) => remesh(mesh, sampled(mesh, sizes));

/** Approaches the sizes as an adaptive loop would, by a factor of five at a time. */
function adapt(mesh: Mesh, sizes: Sizes, rounds: number): Mesh {
  for (let round = 0; round < rounds; round++) {
    mesh = to(mesh, (x, y) => {
      const [across, along, angle] = sizes(x, y);
      return [Math.max(across, 0.02 / 5 ** round), Math.max(along, 0.02 / 5 ** round), angle];
    });
  }
  return mesh;
}

const ring =
  (cx: number, cy: number, radius: number, thickness: number): Sizes =>
  (x, y) => [
    Math.min(0.2, thickness + 0.5 * Math.abs(Math.hypot(x - cx, y - cy) - radius)),
    0.2,
    Math.atan2(y - cy, x - cx),
  ];

function checkKept(first: Mesh, mesh: Mesh) {
  checkMesh(mesh);
  expect(euler(mesh)).toBe(euler(first));
  expect(area(mesh)).toBeCloseTo(area(first), 11);
  for (const [name, cells] of first.regions)
    expect(area(mesh, mesh.regions.get(name))).toBeCloseTo(area(first, cells), 11);
  for (const name of first.sides.keys()) {
    expect(length(mesh, name)).toBeCloseTo(length(first, name), 11);
    displacement(mesh, name).forEach((x, i) => expect(x).toBeCloseTo(displacement(first, name)[i], 12));
  }
  for (const [name, members] of first.points) {
    expect(Array.from(mesh.points.get(name)!, (v) => vertex(mesh, v))).toEqual(
      Array.from(members, (v) => vertex(first, v)),
    );
  }
}

function checkFit(mesh: Mesh, sizes: Sizes) {
  const { countRatio, unitShare, meanQuality, longest } = fit(mesh, sizes);
  expect(Math.abs(countRatio - 1)).toBeLessThan(0.12);
  expect(unitShare).toBeGreaterThan(0.92);
  expect(meanQuality).toBeGreaterThan(0.9);
  expect(longest).toBeLessThan(1.7);
}

describe('remesh', () => {
  const graded: Sizes = (x, y) => [1e-10 + 0.4 * Math.hypot(x, y), 1e-10 + 0.4 * Math.hypot(x, y), 0];
  it.each<[string, () => Mesh, Sizes, number]>([
    ['a uniform size', square, uniform(0.05), 1],
    ['oblique needles', square, uniform(0.005, 0.2, 0.5), 2],
    ['a wall layer of aspect 1e6', square, (_, y) => [Math.min(0.2, 2e-7 + 0.4 * y), 0.2, Math.PI / 2], 10],
    [
      'an oblique layer of aspect 1e6',
      square,
      (x, y) => [Math.min(0.2, 2e-7 + 0.4 * Math.abs(0.6 * x + 0.8 * y - 0.63)), 0.2, Math.atan2(0.8, 0.6)],
      11,
    ],
    [
      'a corner graded to 1e-10',
      () => triangulate({ shape: polygon(-1, -1, 0, -1, 0, 0, 1, 0, 1, 1, -1, 1) }),
      graded,
      14,
    ],
  ])('reaches %s, and comes back in one step', (_, make, sizes, rounds) => {
    const first = make();
    const fine = adapt(first, sizes, rounds);
    checkKept(first, fine);
    checkFit(fine, sizes);
    const coarse = to(fine, uniform(0.2));
    checkKept(first, coarse);
    checkFit(coarse, uniform(0.2));
    expect(fit(coarse, uniform(0.2)).worstQuality).toBeGreaterThan(0.6);
  });

  it('follows a small change of the metric in its number of cells', () => {
    const mesh = to(square(), uniform(0.06));
    for (const size of [0.052, 0.07]) checkFit(to(mesh, uniform(size)), uniform(size));
  });

  it('does not degrade over many rounds on circles, and joins their arcs again', () => {
    const first = triangulate({ shape: circle(0, 0, 1), holes: { bore: circle(0, 0, 0.4) }, size: 0.1 });
    let mesh = first;
    for (let round = 0; round < 10; round++) mesh = to(structuredClone(to(mesh, uniform(0.1))), uniform(0.3));
    checkKept(first, mesh);
    checkFit(mesh, uniform(0.3));
    for (const side of mesh.sides.get('bore')!)
      expect(Math.hypot(...onSide(mesh, side, 0.3).point)).toBeCloseTo(0.4, 14);
  });

  it.each<[string, () => Mesh, Sizes]>([
    [
      'a hole',
      () => triangulate({ shape: UNIT_SQUARE, holes: { bore: circle(0.5, 0.5, 0.2) } }),
      ring(0.5, 0.5, 0.2, 1e-4),
    ],
    ['a rim', () => triangulate({ shape: circle(0, 0, 0.3) }), ring(0, 0, 0.3, 1e-4)],
    [
      'an interface',
      () => triangulate({ shape: UNIT_SQUARE, regions: { core: circle(0.5, 0.5, 0.2) } }),
      ring(0.5, 0.5, 0.2, 2e-4),
    ],
    ['a hole from Gmsh', () => readGmsh(fixture('plate-41-binary-order5')), ring(0.5, 0.5, 0.2, 1e-4)],
  ])('resolves a layer on %s with sound cells', (_, make, sizes) => {
    const first = make();
    const fine = adapt(first, sizes, 6);
    checkKept(first, fine);
    expect(leastJacobian(fine)).toBeGreaterThan(0.19);
    expect(fit(fine, sizes).longest).toBeLessThan(4);
    const coarse = to(fine, uniform(0.2));
    checkKept(first, coarse);
    expect(coarse.cellCount).toBeLessThan(1.5 * to(first, uniform(0.2)).cellCount);
  });

  it('refines into a cusp without folding a cell, and out again', () => {
    const first = triangulate({ shape: UNIT_SQUARE, holes: { bore: circle(0.5, 0.25, 0.25) } });
    const fine = adapt(first, (x, y) => uniform(1e-10 + 0.5 * Math.hypot(x - 0.5, y))(x, y), 13);
    checkKept(first, fine);
    expect(leastJacobian(fine)).toBeGreaterThan(-1e-4);
    expect(Math.min(...cellsOf(fine).map((cell) => cellDiameter(fine, cell)))).toBeLessThan(1e-4);
    expect(to(fine, uniform(0.25)).cellCount).toBeLessThan(50);
  });

  it('joins the pieces of polynomial edges again', () => {
    const first = readGmsh(fixture('disc-41-binary-order4'), { keepQuadrilaterals: false });
    const coarse = to(to(first, uniform(0.08)), uniform(2));
    checkKept(first, coarse);
    expect(coarse.sides.get('rim')!.length).toBe(first.sides.get('rim')!.length);
  });

  it('keeps coordinates along the axes to the bit, and is deterministic', () => {
    const first = triangulate({
      shape: polygon(0.1, 0.1, 1.3, 0.1, 0.7, 0.9),
      lines: { level: points(0.4, 0.3, 0.9, 0.3) },
    });
    const mesh = to(first, uniform(0.01, 0.1, 1));
    checkKept(first, mesh);
    const heights = Array.from(mesh.sides.get('level')!, (side) => endsOf(mesh, side)[0][1]);
    expect(heights.length).toBeGreaterThan(20);
    expect(new Set(heights)).toEqual(new Set([endsOf(first, first.sides.get('level')![0])[0][1]]));
    expect(to(first, uniform(0.01, 0.1, 1))).toEqual(mesh);
  });

  it('keeps a crack open, with a metric of its own on each bank', () => {
    // The grid's middle vertex is doubled, which opens a crack from x = 1 to 3.
    const grid = gridMesh('triangle', [0, -2], [4, 2], [4, 4]);
    const cells = grid.cells.map((v, corner) => (v === 12 && corner >= grid.cells.length / 2 ? 25 : v));
    const first = plainMesh('triangle', Float64Array.of(...grid.vertices, 2, 0), cells);
    const metrics = sampled(first, uniform(0.5));
    metrics.set(metricOf([0.02, 0.02, 0]), 3 * 25);
    const fine = remesh(first, metrics);
    checkKept(first, fine);
    const banks = Array.from(fine.sides.get('boundary')!, (side) => endsOf(fine, side)).filter(
      ([a, b]) => a[1] === 0 && b[1] === 0,
    );
    expect(banks.filter(([a, b]) => a[0] > b[0]).length).toBeLessThan(7);
    expect(banks.filter(([a, b]) => a[0] < b[0]).length).toBeGreaterThan(24);
    checkKept(first, to(fine, uniform(100)));
  });

  it('keeps random drawings under rough metrics', () => {
    const property = fc.property(fc.oneof(geometries(10), geometries(1000)), fc.nat(), (drawing, seed) => {
      const made = meshWhatIsValid(drawing);
      fc.pre(made !== undefined && made.mesh.cellCount < 600);
      const draw = random(seed);
      const rough: Sizes = () => [0.15 * 10 ** -draw(), 0.1 + 0.3 * draw(), 3 * draw()];
      let mesh = refine(
        made.mesh,
        cellsOf(made.mesh).map(() => (draw() < 0.2 ? 1 : 0)),
      ).mesh;
      for (const sizes of [rough, uniform(0.02, 0.5, 3 * draw()), uniform(1)]) {
        mesh = to(mesh, sizes);
        checkKept(made.mesh, mesh);
      }
      checkMembership(made.geometry, mesh, 50);
    });
    fc.assert(property, { seed: 1, numRuns: 12 });
  });

  it('names the cause of bad input', () => {
    const mesh = square();
    const hanging = quarterTriangles(
      mesh,
      Uint8Array.from(cellsOf(mesh), (cell) => +(cell === 0)),
    ).mesh;
    const refuses = (call: () => unknown, cause: RegExp) => {
      expect(call).toThrow(RangeError);
      expect(call).toThrow(cause);
    };
    refuses(() => to(gridMesh('quadrilateral', [0, 0], [1, 1], [1, 1]), uniform(1)), /triangles/);
    refuses(() => to(hanging, uniform(1)), /hanging/);
    refuses(() => remesh(mesh, new Float64Array(3)), /three per vertex/);
    refuses(
      () => remesh(mesh, sampled(mesh, uniform(1)).fill(2, 4, 5)),
      /vertex 1 is not finite and positive definite/,
    );
    refuses(() => to(mesh, uniform(NaN)), /positive definite/);
    refuses(() => to(mesh, uniform(1e-5)), /asks for 2.3e\+10 cells/);
    refuses(() => to(mesh, uniform(1e-8, 1e8)), /asks for/);
    refuses(() => limitGradation(mesh, sampled(mesh, uniform(1)), 0.5), /must exceed 1/);
  });
});

describe('vertex metrics', () => {
  it('averages the logarithms of the cells', () => {
    const mesh = gridMesh('triangle', [0, 0], [1, 1], [1, 1]);
    const metrics = metricAtVertices(mesh, Float64Array.of(...metricOf([1e-4, 1, 0.7]), ...metricOf([1e-2, 4, 0.7])));
    const shared = mesh.cells.subarray(0, 3).find((v) => mesh.cells.includes(v, 3))!;
    metricOf([1e-3, 2, 0.7]).forEach((entry, i) => expect(metrics[3 * shared + i] / entry).toBeCloseTo(1, 7));
  });

  it('lets sizes grow linearly from a fine layer, and leaves the size along it', () => {
    const mesh = gridMesh('triangle', [0, 0], [1, 1], [4, 10]);
    const limited = limitGradation(
      mesh,
      sampled(mesh, (_, y) => [y === 0 ? 1e-6 : 2, 2, Math.PI / 2]),
      1.5,
    );
    for (let v = 0; v < mesh.vertexCount; v++) {
      expect(limited[3 * v + 2] ** -0.5 / (1e-6 + Math.log(1.5) * vertex(mesh, v)[1])).toBeCloseTo(1, 2);
      expect(limited[3 * v] ** -0.5).toBeCloseTo(2, 6);
    }
  });

  it('intersects crossing needles', () => {
    const mesh = gridMesh('triangle', [0, 0], [1e-9, 1e-9], [1, 1]);
    const crossing = sampled(mesh, (x) => [0.01, 1, x === 0 ? 0.4 : 0.4 + Math.PI / 2]);
    limitGradation(mesh, crossing, 2).forEach((entry, i) => expect(entry / 1e4).toBeCloseTo(i % 3 === 1 ? 0 : 1, 2));
  });
});
