import { describe, expect, it } from 'vitest';
import { cellDiameter, entities, gridMesh, oppositeSides } from '../src/index.js';
import { isAffine } from '../src/internal.js';
import { referenceCell, refine, triangulate, type CellShape, type Mesh } from '../src/index.js';
import { cellsOf, length, map, onSide } from './checks.js';
import { circle, random } from './geometries.js';

const SHAPES: CellShape[] = ['interval', 'triangle', 'quadrilateral', 'tetrahedron', 'hexahedron'];

function grid(shape: CellShape): Mesh {
  const { dimension } = referenceCell(shape);
  return gridMesh(shape, [1, 2, 3].slice(0, dimension), [3, 1, 6].slice(0, dimension), [2, 3, 4].slice(0, dimension));
}

function determinant(j: ArrayLike<number>): number {
  if (j.length < 9) return j.length === 1 ? j[0] : j[0] * j[3] - j[1] * j[2];
  return j[0] * (j[4] * j[8] - j[5] * j[7]) - j[1] * (j[3] * j[8] - j[5] * j[6]) + j[2] * (j[3] * j[7] - j[4] * j[6]);
}

function expectDerivatives(mesh: Mesh, cell: number) {
  const d = mesh.dimension;
  const at = [0.21, 0.33, 0.17].slice(0, d);
  // The point is mapped second, to check the strides as well.
  const { jacobians, hessians } = map(mesh, cell, [...at.map(() => 0), ...at]);
  for (let b = 0; b < d; b++) {
    const [low, high] = [-1e-5, 1e-5].map((step) => map(mesh, cell, at.with(b, at[b] + step)));
    for (let i = 0; i < d; i++) {
      expect(jacobians[(d + i) * d + b]).toBeCloseTo((high.positions[i] - low.positions[i]) / 2e-5, 9);
    }
    for (let k = 0; k < d * d; k++) {
      expect(hessians[(d * d + k) * d + b]).toBeCloseTo((high.jacobians[k] - low.jacobians[k]) / 2e-5, 9);
    }
  }
}

describe.each(SHAPES)('%s', (shape) => {
  const cell = referenceCell(shape);
  const mesh = grid(shape);
  const d = cell.dimension;

  it('has the sub-entities of its polytope', () => {
    const counts = { interval: [2, 1], triangle: [3, 3, 1], quadrilateral: [4, 4, 1], tetrahedron: [4, 6, 4, 1] };
    expect(cell.entities.map((list) => list.length)).toEqual({ ...counts, hexahedron: [8, 12, 6, 1] }[shape]);
    if (cell.simplex && d > 1) cell.entities[d - 1].forEach((facet, i) => expect(facet).not.toContain(i));
  });

  it('fills a box with positive cells', () => {
    const volumes = cellsOf(mesh).map((c) => determinant(map(mesh, c, cell.vertices[0]).jacobians));
    expect(Math.min(...volumes)).toBeGreaterThan(0);
    const volume = volumes.reduce((a, b) => a + b) / (cell.simplex ? [1, 2, 6][d - 1] : 1);
    expect(volume).toBeCloseTo([2, 2, 6][d - 1], 12);
    expect(cellsOf(mesh).every((c) => isAffine(mesh, c))).toBe(true);
    expect(cellDiameter(mesh, 0)).toBeCloseTo(Math.hypot(...[1, 1 / 3, 3 / 4].slice(0, d)), 14);
  });

  it('numbers entities by their vertices, in keeping with Euler', () => {
    let characteristic = 0;
    cell.entities.forEach((local, k) => {
      const { count, ofCell } = entities(mesh, k);
      const keys = cellsOf(mesh).flatMap((c) =>
        local.map((corners) => String(corners.map((v) => mesh.cells[c * cell.vertexCount + v]).sort())),
      );
      expect(new Set(keys).size).toBe(count);
      expect(new Set(ofCell).size).toBe(count);
      expect(new Set(keys.map((key, i) => `${key} ${ofCell[i]}`)).size).toBe(count);
      characteristic += (-1) ** k * count;
    });
    expect(characteristic).toBe(1);
  });

  it('pairs the sides and names the boundary', () => {
    const opposite = oppositeSides(mesh);
    expect(opposite.every((other, side) => other < 0 || opposite[other] === side)).toBe(true);
    const perSquare = shape === 'tetrahedron' ? 2 : 1;
    expect(mesh.sides.get('boundary')).toHaveLength([2, 10, 52][d - 1] * perSquare);
  });

  it('maps corners to vertices, with derivatives that match differences', () => {
    const draw = random(1);
    const bent = { ...mesh, vertices: mesh.vertices.map((x) => x + 0.1 * draw()) };
    map(bent, 1, cell.vertices.flat()).positions.forEach((x, at) => {
      expect(x).toBeCloseTo(bent.vertices[bent.cells[cell.vertexCount + Math.floor(at / d)] * d + (at % d)], 14);
    });
    expect(isAffine(bent, 1)).toBe(cell.simplex);
    expectDerivatives(bent, 1);
  });
});

describe('curved cells', () => {
  const disc = triangulate({ shape: circle(0, 0, 1) });

  it('follow the circle to round-off, at constant speed', () => {
    for (const side of disc.sides.get('boundary')!) {
      const samples = [0, 0.13, 0.5, 0.94].map((share) => onSide(disc, side, share));
      for (const { point, tangent } of samples) {
        expect(Math.abs(Math.hypot(...point) - 1)).toBeLessThan(1e-15);
        expect(Math.hypot(...tangent)).toBeCloseTo(Math.hypot(...samples[0].tangent), 14);
      }
    }
  });

  it('have derivatives that match differences, also with two curved edges', () => {
    const lens = triangulate({ shape: circle(0, 0, 1), holes: { bite: circle(0.5, 0, 1) }, size: 2 });
    const curvedSides = (cell: number) => lens.curves!.ofSide.subarray(3 * cell, 3 * cell + 3).filter((c) => c >= 0);
    expect(cellsOf(lens).some((cell) => curvedSides(cell).length === 2)).toBe(true);
    for (const cell of cellsOf(lens)) expectDerivatives(lens, cell);
  });

  it('keep their curvature when they are tiny', () => {
    const grading = new Uint8Array(disc.vertexCount);
    const side = disc.sides.get('boundary')![0];
    grading[disc.cells[side - (side % 3) + ((side + 1) % 3)]] = 38;
    const { mesh } = refine(disc, new Uint8Array(disc.cellCount), { grading });
    let shortest = 1;
    for (const edge of mesh.sides.get('boundary')!) {
      const [start, end] = [onSide(mesh, edge, 0).tangent, onSide(mesh, edge, 1).tangent];
      shortest = Math.min(shortest, Math.hypot(...start));
      const turn = Math.hypot(end[0] - start[0], end[1] - start[1]);
      expect(Math.abs(turn / Math.hypot(...start) ** 2 - 1)).toBeLessThan(0.01);
    }
    expect(shortest).toBeLessThan(2e-12);
  });

  it('survive cloning', () => {
    expect(length(structuredClone(disc), 'boundary')).toBeCloseTo(2 * Math.PI, 13);
  });
});
