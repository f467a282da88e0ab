import { expect, it } from 'vitest';
import { cutAlongPlane, meshBoxes, readGmsh, type Mesh } from '../src/index.js';
import { cellsOf } from './checks.js';
import { fixture } from './gmsh-files.js';
import { checkSimplices, leastQuality, position, seeded, surface, volume } from './solid-checks.js';

const options = { tolerance: 1e-12 };
const heights = (mesh: Mesh, cell: number, [a, b, c, d]: number[]) =>
  Array.from(mesh.cells.subarray(4 * cell, 4 * cell + 4), (vertex) => {
    const [x, y, z] = position(mesh, vertex);
    return a * x + b * y + c * z + d;
  });
// prettier-ignore
const NOTCHED = meshBoxes({
  shape: [[0, 0, 0], [1, 1, 1]],
  holes: { notch: [[0.5, 0.5, 0.5], [1, 1, 1]] },
  regions: { foot: [[0, 0, 0], [1, 0.75, 0.25]] },
});

it('follows random planes in turn, and keeps the domain and its names', () => {
  const random = seeded(11);
  for (let round = 0; round < 5; round++) {
    const planes = [0, 1, 2].map(() => [random(), random(), random(), -0.3 - 0.5 * random()]);
    const mesh = planes.reduce((uncut, plane) => cutAlongPlane(uncut, plane, { ...options, keep: planes }), NOTCHED);
    checkSimplices(mesh);
    const measures = [
      volume(mesh),
      volume(mesh, mesh.regions.get('foot')),
      surface(mesh, 'boundary'),
      surface(mesh, 'notch'),
    ];
    expect(measures).toEqual([7 / 8, 3 / 16, 6, 3 / 4].map((exact) => expect.closeTo(exact, 12)));
    for (const plane of planes) {
      const spans = cellsOf(mesh).map((cell) => heights(mesh, cell, plane));
      expect(spans.filter((span) => Math.min(...span) < -1e-11 && Math.max(...span) > 1e-11)).toEqual([]);
    }
  }
});

it('slides vertices where a cut would leave slivers', () => {
  const mesh = cutAlongPlane(NOTCHED, [1, 0, 0, -0.2501], options);
  const left = cellsOf(mesh).filter((cell) => Math.max(...heights(mesh, cell, [1, 0, 0, -0.2501])) < 1e-12);
  expect(volume(mesh, left)).toBeCloseTo(0.2501, 13);
  const grid = meshBoxes({
    shape: [
      [0, 0, 0],
      [1, 1, 1],
    ],
  });
  expect(leastQuality(cutAlongPlane(grid, [1, 0, 0, -0.5001], options))).toBeCloseTo(leastQuality(grid), 3);
});

it('keeps a curved domain', () => {
  const can = readGmsh(fixture('can-41-binary-order2'));
  const mesh = cutAlongPlane(can, [1, 0, 0.2, -0.3], { ...options, sides: can.sides.get('boundary') });
  checkSimplices(mesh);
  expect(mesh.cellCount).toBeGreaterThan(can.cellCount);
  expect(volume(mesh)).toBeCloseTo(volume(can), 12);
});
