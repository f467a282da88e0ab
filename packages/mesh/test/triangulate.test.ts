import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cellDiameter, triangulate, type Geometry, type Mesh } from '../src/index.js';
import { isAffine } from '../src/internal.js';
import { angles, area, cellsOf, checkMesh, determinants, displacement, euler } from './checks.js';
import { length, minAngle, onSide, vertex } from './checks.js';
import { UNIT_SQUARE, checkMembership, circle, depthIn, depthInDomain, distanceToPolyline } from './geometries.js';
import { geometries, meshWhatIsValid, points, polygon, rectangle, transformed } from './geometries.js';

const { PI } = Math;
const L_SHAPE = polygon(-1, -1, 0, -1, 0, 0, 1, 0, 1, 1, -1, 1);
const CHANNEL = { shape: rectangle(0, 0, 2.2, 0.41), holes: { cylinder: circle(0.2, 0.2, 0.05) } };
const hasVertex = (mesh: Mesh, [x, y]: number[]) =>
  Array.from({ length: mesh.vertexCount }, (_, v) => vertex(mesh, v)).some((at) => at[0] === x && at[1] === y);
const straddles = (mesh: Mesh, level: (point: number[]) => number) =>
  cellsOf(mesh).some((cell) => {
    const values = Array.from(mesh.cells.subarray(3 * cell, 3 * cell + 3), (v) => level(vertex(mesh, v)));
    return Math.min(...values) < -1e-12 && Math.max(...values) > 1e-12;
  });

describe('domains without sharp angles', () => {
  it.each<[string, Geometry, area: number, perimeter: number, holes: number, maxCells: number]>([
    ['square by its other corners', { shape: rectangle(1, 0, 0, 1) }, 1, 4, 0, 200],
    ['L-shape', { shape: L_SHAPE }, 3, 8, 0, 200],
    ['closed clockwise polygon', { shape: polygon(0, 0, 0, 1, 0.5, 1, 1, 1, 1, 1, 1, 0, 0, 0) }, 1, 4, 0, 200],
    ['disc', { shape: circle(3, -2, 2) }, 4 * PI, 4 * PI, 0, 200],
    ['channel', CHANNEL, 0.902 - 0.0025 * PI, 5.22 + 0.1 * PI, 1, 200],
    ['quarter plate', { shape: UNIT_SQUARE, holes: { a: circle(0, 0, 0.2) } }, 1 - 0.01 * PI, 3.6 + 0.1 * PI, 0, 200],
    ['notch', { shape: UNIT_SQUARE, holes: { a: rectangle(0.4, 0.5, 0.6, 1) } }, 0.9, 5, 0, 200],
    [
      'slit',
      { shape: polygon(-1, -1, 1, -1, 1, -0.005, 0, 0, 1, 0.005, 1, 1, -1, 1) },
      3.995,
      7.99 + 2 * Math.hypot(1, 0.005),
      0,
      200,
    ],
    ['pinhole', { shape: UNIT_SQUARE, holes: { a: circle(0.5, 0.5, 1e-6) } }, 1 - 1e-12 * PI, 4 + 2e-6 * PI, 1, 600],
    ['strip', { shape: rectangle(0, 0, 1, 0.001) }, 0.001, 2.002, 0, 2500],
    ['thin ring', { shape: circle(0, 0, 1), holes: { a: circle(0, 0, 0.99) } }, 0.0199 * PI, 3.98 * PI, 1, 1500],
    ['narrow gap', { shape: UNIT_SQUARE, holes: { a: circle(0.5, 0.2001, 0.2) } }, 1 - 0.04 * PI, 4 + 0.4 * PI, 1, 600],
    [
      'overlapping holes',
      { shape: rectangle(-2, -2, 3, 2), holes: { a: circle(0, 0, 1), b: circle(1, 0, 1) } },
      20 - (4 * PI) / 3 - Math.sqrt(3) / 2,
      18 + (8 * PI) / 3,
      1,
      200,
    ],
  ])('%s', (_, geometry, exactArea, perimeter, holes, maxCells) => {
    const mesh = triangulate(geometry);
    checkMesh(mesh);
    expect(area(mesh)).toBeCloseTo(exactArea, 12);
    expect(length(mesh, 'boundary')).toBeCloseTo(perimeter, 11);
    expect(euler(mesh)).toBe(1 - holes);
    expect(minAngle(mesh)).toBeGreaterThan(25);
    expect(mesh.cellCount).toBeGreaterThanOrEqual(50);
    expect(mesh.cellCount).toBeLessThanOrEqual(maxCells);
    for (const cell of cellsOf(mesh).filter((c) => !isAffine(mesh, c))) {
      expect(Math.min(...determinants(mesh, cell))).toBeGreaterThan(0.35 * 2 * area(mesh, [cell]));
    }
  });

  it('keeps to the size', () => {
    const mesh = triangulate({ ...CHANNEL, size: 0.03 });
    expect(Math.max(...cellsOf(mesh).map((cell) => cellDiameter(mesh, cell)))).toBeLessThan(0.03 * (1 + 1e-6));
    expect(triangulate({ shape: UNIT_SQUARE, size: 1e300 }).cellCount).toBe(2);
  });

  it('gives the same cells at any scale and place', () => {
    const { cells } = triangulate(CHANNEL);
    expect(triangulate(transformed(CHANNEL, 1e-6, [0, 0])).cells).toEqual(cells);
    expect(triangulate(transformed(CHANNEL, 10, [4.5e5, 5.4e6])).cells).toEqual(cells);
  });
});

describe('sharp angles', () => {
  it('confine needles to the tip of a wedge', () => {
    const mesh = triangulate({ shape: rectangle(-1, -1, 1, 1), regions: { wedge: polygon(0, 0, 1, 0, 1, 0.01) } });
    checkMesh(mesh);
    expect(area(mesh, mesh.regions.get('wedge'))).toBeCloseTo(0.005, 14);
    const needles = cellsOf(mesh).filter((cell) => minAngle(mesh, [cell]) < 25);
    expect(needles.every((cell) => mesh.regions.get('wedge')!.includes(cell))).toBe(true);
    expect(area(mesh, needles)).toBeLessThan(0.15 * 0.005);
    expect(Math.max(...needles.flatMap((cell) => angles(mesh, cell)))).toBeLessThan(130);
    expect(mesh.cellCount).toBeLessThan(1000);
  });

  it('mesh a circle tangent to lines, and part what only touches', () => {
    const mesh = triangulate({ shape: UNIT_SQUARE, holes: { inscribed: circle(0.5, 0.5, 0.5) } });
    checkMesh(mesh);
    expect(area(mesh)).toBeCloseTo(1 - PI / 4, 13);
    expect(length(mesh, 'inscribed')).toBeCloseTo(PI, 13);
    expect(euler(mesh)).toBe(4);
  });

  it('mesh circles tangent to circles', () => {
    const radii = { outer: 1, inner: 0.9, beside: 0.25 };
    const regions = { outer: circle(0, 0, 1), inner: circle(0.06, 0.08, 0.9), beside: circle(-0.75, 1, 0.25) };
    const mesh = triangulate({ shape: rectangle(-2, -2, 2, 2), regions });
    checkMesh(mesh);
    for (const [name, r] of Object.entries(radii))
      expect(area(mesh, mesh.regions.get(name))).toBeCloseTo(PI * r * r, 12);
  });
});

describe('names', () => {
  it('go to regions that overlap, coincide, stick out or cover a hole', () => {
    const regions = {
      all: UNIT_SQUARE,
      out: circle(1, 1, 0.5),
      a: rectangle(0, 0, 0.1 + 0.2, 1),
      b: rectangle(0.3, -5, 9, 0.8),
    };
    const mesh = triangulate({ shape: UNIT_SQUARE, holes: { hole: circle(0.6, 0.3, 0.1) }, regions });
    const areas = { all: 1 - 0.01 * PI, out: PI / 16, a: 0.3, b: 0.56 - 0.01 * PI };
    for (const [name, exact] of Object.entries(areas))
      expect(area(mesh, mesh.regions.get(name))).toBeCloseTo(exact, 13);
    expect(mesh.cellCount).toBeLessThan(300);
  });

  it('go to lines, with the cell on the left', () => {
    const lines = {
      bent: points(0.9, 0.1, 0.1, 0.2, 0.2, 0.9),
      across: points(2, 0.5, -1, 0.5),
      wall: points(0.7, 0, 0.2, 0),
    };
    const mesh = triangulate({ shape: UNIT_SQUARE, holes: { hole: circle(0.6, 0.5, 0.1) }, lines });
    checkMesh(mesh);
    expect(displacement(mesh, 'bent')).toEqual([expect.closeTo(-0.7, 13), expect.closeTo(0.8, 13)]);
    expect(displacement(mesh, 'across')[0]).toBeCloseTo(-0.8, 13);
    expect(length(mesh, 'wall')).toBeCloseTo(0.5, 13);
  });

  it('work on a regular grid', () => {
    const mesh = triangulate({
      shape: rectangle(0, 0, 3, 1),
      divisions: [6, 10],
      holes: { notch: rectangle(1, 0.7, 2, 5) },
      regions: { step: polygon(0, 0, 2, 0, 2, 0.1 + 0.2, 0.5, 0.3, 0.5, 1, 0, 1) },
      lines: { hook: points(2.5, 0.9, 2.5, 0.2, 0.5, 0.2, 0.5, 0.4, 1, 0.4), floor: points(9, 0, 1, 0) },
      guides: { points: points(0.123, 0.456) },
    });
    checkMesh(mesh);
    expect(mesh.cellCount).toBe(108);
    expect(area(mesh, mesh.regions.get('step'))).toBeCloseTo(0.95, 13);
    expect(length(mesh, 'notch')).toBeCloseTo(1.6, 13);
    expect(length(mesh, 'floor')).toBeCloseTo(2, 13);
    expect(displacement(mesh, 'hook')).toEqual([expect.closeTo(-1.5, 13), expect.closeTo(-0.5, 13)]);
  });
});

describe('guides', () => {
  it('are followed exactly and leave no name', () => {
    const disc = { center: [1, 0.3] as const, radius: 0.4 };
    const mesh = triangulate({
      shape: UNIT_SQUARE,
      guides: { points: points(0.37, 0.81, 0, 0.3), lines: [[1, 2, -1]], circles: [disc] },
    });
    expect(hasVertex(mesh, [0.37, 0.81]) && hasVertex(mesh, [0, 0.3])).toBe(true);
    expect(straddles(mesh, ([x, y]) => x + 2 * y - 1)).toBe(false);
    expect(straddles(mesh, (point) => depthIn({ circle: disc }, point))).toBe(false);
    expect([...mesh.sides.keys(), ...mesh.regions.keys()]).toEqual(['boundary']);
  });

  it('are dropped when they are senseless, outside or too dear', () => {
    const lines = [
      [0, 0, 1],
      [NaN, 1, 0],
      [1, 0, -7],
      [0, 1, -1e-7],
      [1, 0, -0.3],
    ] as const;
    const circles = [-1, 0, 50, Infinity].map((radius) => ({ center: [0, 0] as const, radius }));
    const mesh = triangulate({ shape: UNIT_SQUARE, guides: { lines, circles, points: points(NaN, 0, 5, 5) } });
    expect(mesh.cellCount).toBeLessThan(200);
    expect(straddles(mesh, ([x]) => x - 0.3)).toBe(false);
  });

  it('snap to a circle from seven digits', () => {
    const mesh = triangulate({ shape: circle(0, 0, 1), guides: { points: points(0.7071067, 0.7071067) } });
    expect(mesh.cellCount).toBeLessThan(100);
  });
});

describe('random drawings', () => {
  it.each([
    ['on a lattice', geometries(10), 50],
    ['in general position', geometries(1e6), 25],
    ['that coincide up to round-off', geometries(10, fc.constantFrom(0, 1e-15, -1e-13, 1e-12)), 40],
  ])('%s', (_, arbitrary, numRuns) => {
    const property = fc.property(arbitrary, (wish) => {
      const result = meshWhatIsValid(wish);
      fc.pre(result !== undefined);
      const { geometry, mesh } = result!;
      checkMesh(mesh);
      checkMembership(geometry, mesh, 60);
      const distances = (name: string, distanceTo: (point: number[]) => number) =>
        Array.from(mesh.sides.get(name)!, (side) => Math.abs(distanceTo(onSide(mesh, side, 0.3).point)));
      const misses = [
        ...distances('boundary', (point) => depthInDomain(geometry, point)),
        ...Object.entries(geometry.holes!).flatMap(([name, hole]) => distances(name, (point) => depthIn(hole, point))),
        ...Object.entries(geometry.lines!).flatMap(([name, line]) =>
          distances(name, (point) => distanceToPolyline(line, point)),
        ),
      ];
      expect(Math.max(...misses)).toBeLessThan(1e-10);
    });
    fc.assert(property, { seed: 7, numRuns });
  });
});
