import { readFileSync } from 'node:fs';
import { gridMesh, meshBoxes, readGmsh, triangulate, type Mesh } from '@x/mesh';
import { describe, expect, it } from 'vitest';
import { defineProblem, fitMesh } from '../src/index.js';
import { meshGuides, resolveData } from '../src/internal.js';
import { goalsOf, SQUARE } from './support.js';

const [LOW, HIGH] = [0, 1].map((end) => [end, end, end]);
const CUBE = meshBoxes({ shape: [LOW, HIGH] });
const CAN = readGmsh(readFileSync(new URL('../../mesh/test/fixtures/can-41-binary-order2.msh', import.meta.url)));
/** The octagonal prism within the cylinder. */
const FACETED = { ...CAN, bulges: undefined };
const OCTAGON = { area: 2 * Math.SQRT2, perimeter: 16 * Math.sin(Math.PI / 8) };

const measuring = (dimension: number, size: string, boundaries = {}) => ({
  dimension,
  fields: { u: { test: 'v', degree: 1 } },
  equation: 'integral(u * v) = integral(v)',
  boundaries,
  goals: { size },
});
const withPart = (mesh: Mesh, part: string) => measuring(mesh.dimension, 'integral(1, part)', { part });
const sizeOfPart = (mesh: Mesh, part: string) => goalsOf(withPart(mesh, part), mesh).size;

describe('a boundary part ends where its condition says', () => {
  it.each([
    ['z == 1 and x < 0.3', 0.3],
    ['z == 1 and x + 2 * y < 0.9', 0.2025],
    ['x + y + z < 0.7', 0.735],
    ['z == 0 and max(abs(x - 0.4), abs(y - 0.41)) < 0.01', 4e-4],
    ['x > 0.999', 1.004],
    ['x < 1e-8 or y > 1 - 1e-6', 2],
    ['n[2] > 0.5 and y^2 < 0.49', 0.7],
  ])('on tetrahedra: %s', (part, area) => expect(sizeOfPart(CUBE, part)).toBeCloseTo(area, 12));

  it.each([
    ['y == 0 and x < 0.3', 0.3],
    ['y == 1 and abs(x - 0.4) < 1e-4', 2e-4],
    ['x < 1e-8', 1 + 2e-8],
    ['x > 1 - 1e-14', 1],
    ['x >= 1.0000001234', 1],
  ])('on triangles and quadrilaterals: %s', (part, length) => {
    expect(sizeOfPart(triangulate(SQUARE), part)).toBeCloseTo(length, 10);
    expect(sizeOfPart(gridMesh('quadrilateral', [0, 0], [1, 1], [3, 3]), part)).toBeCloseTo(length, 10);
  });

  it('on a faceted or a curved cylinder', () => {
    expect(sizeOfPart(FACETED, 'x^2 + y^2 == 1')).toBeCloseTo(
      goalsOf(measuring(3, 'integral(1, wall)'), FACETED).size,
      12,
    );
    expect(sizeOfPart(FACETED, 'z == 1 and x^2 + y^2 < 1')).toBeCloseTo(OCTAGON.area, 10);
    const segments = (2 / 3) * OCTAGON.perimeter * (1 - Math.cos(Math.PI / 8));
    expect(sizeOfPart(CAN, 'z == 1 and y > 0.3 * x')).toBeCloseTo((OCTAGON.area + segments) / 2, 9);
  });

  it.each([0.04, 1e-6])('or is refused, as a disc of squared radius %f, unless the cells must stay', (squared) => {
    const problem = defineProblem(withPart(CUBE, `x == 0 or z == 1 and (x - 0.4)^2 + (y - 0.37)^2 < ${squared}`));
    expect(() => fitMesh(problem, CUBE)).toThrow(/ends along a curve/);
    expect(fitMesh(problem, CUBE, { keepCells: true }).cells).toBe(CUBE.cells);
  });
});

describe('data in space', () => {
  it('that jump along planes are followed by cuts, or by the grid', () => {
    expect(goalsOf(measuring(3, 'integral(if(x + y + z < 0.7, 1, 0))'), CUBE).size).toBeCloseTo(0.343 / 6, 13);
    const slab = defineProblem(measuring(3, 'integral(if(abs(z - 0.4) < 0.1, 1, 0))'));
    const grid = meshBoxes({ shape: [LOW, HIGH], guides: meshGuides(slab, [LOW, HIGH]) });
    expect(fitMesh(slab, grid).vertices).toBe(grid.vertices);
  });

  it.each([
    [CUBE, 'exp(-1e6 * ((x - 0.31)^2 + (y - 0.62)^2 + (z - 0.17)^2))', (Math.PI * 1e-6) ** 1.5],
    [CUBE, 'if((x - 0.31)^2 + (y - 0.62)^2 + (z - 0.17)^2 < 1e-6, 1, 0)', (4e-9 * Math.PI) / 3],
    [meshBoxes({ shape: [[0], [1]] }), 'exp(-1e12 * (x - 0.31)^2)', Math.sqrt(Math.PI * 1e-12)],
  ])('show their narrow features, case %#', (start, weight, exact) => {
    const definition = measuring(start.dimension, `integral(${weight})`);
    const { mesh } = resolveData(defineProblem(definition), start);
    expect(Math.abs(Math.log(goalsOf(definition, mesh).size / exact))).toBeLessThan(Math.log(3));
  });

  it('are not aliased by the nodes on a face', () => {
    const waves = {
      ...measuring(3, 'mean(u^2, side)', { side: 'z == 0' }),
      dirichlet: { side: { u: 'sin(41.3 * pi * x)' } },
    };
    const problem = defineProblem(waves);
    const { mesh } = resolveData(problem, fitMesh(problem, CUBE));
    // No edge may span much more than one of the 20.65 waves.
    expect(new Set(mesh.vertices.filter((_, k) => k % 3 === 0 && mesh.vertices[k + 2] === 0)).size).toBeGreaterThan(16);
  });
});
