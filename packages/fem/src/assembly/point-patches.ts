import { isAffine, locate, mapPoints, referenceCell, type Mesh } from '@x/mesh';
import { lagrange } from '../elements/lagrange.js';
import { INTERIOR, samplingRule } from '../elements/quadrature.js';
import { describePoint } from '../errors.js';
import { range } from '../vectors.js';
import type { Patch } from './patches.js';

/** In reference coordinates, a point this close to a vertex or an edge lies on it. */
const TOUCHING = 1e-9;

function patchAt(mesh: Mesh, cell: number, reference: readonly number[], share: number): Patch {
  const [rule, affine] = [samplingRule([reference]), isAffine(mesh, cell)];
  return {
    support: 'point',
    dimension: mesh.dimension,
    cells: [cell],
    facet: INTERIOR,
    affine,
    share,
    orientation: 1,
    rule,
  };
}

function find(mesh: Mesh, point: readonly number[]): { cell: number; reference: number[] } {
  const found = locate(mesh, point);
  if (!found) throw new RangeError(`The point ${describePoint(point)} lies outside the mesh`);
  return found;
}

/** For what is continuous, one cell that holds the point is enough. */
export function pointPatch(mesh: Mesh, point: readonly number[]): Patch {
  const { cell, reference } = find(mesh, point);
  return patchAt(mesh, cell, reference, 1);
}

/** The angle of a plane cell at one of its vertices. */
function angleAt(mesh: Mesh, cell: number, corner: number): number {
  const { vertices, entities } = referenceCell(mesh.shape);
  const here = vertices[corner];
  const jacobian = new Float64Array(4);
  mapPoints(mesh, cell, Float64Array.from(here), new Float64Array(2), jacobian);
  const [a, b] = entities[1]
    .filter((edge) => edge.includes(corner))
    .map(([first, second]) => vertices[first + second - corner])
    .map((there) =>
      [0, 2].map((row) => jacobian[row] * (there[0] - here[0]) + jacobian[row + 1] * (there[1] - here[1])),
    );
  return Math.atan2(Math.abs(a[0] * b[1] - a[1] * b[0]), a[0] * b[0] + a[1] * b[1]);
}

/**
 * For what may jump between cells: the mean over a vanishing disc around the point. Unlike the value in any one cell,
 * that means the same on every mesh.
 */
export function patchesAround(mesh: Mesh, point: readonly number[]): Patch[] {
  const { vertexCount, vertices } = referenceCell(mesh.shape);
  const { cell: home, reference } = find(mesh, point);
  const hats = lagrange(mesh.shape, 1).tabulate(Float64Array.from(reference));
  const carriers = range(vertexCount)
    .filter((corner) => hats[corner] > TOUCHING)
    .map((corner) => ({ vertex: mesh.cells[home * vertexCount + corner], hat: hats[corner] }));
  const hatSum = carriers.reduce((sum, { hat }) => sum + hat, 0);
  const around: { cell: number; reference: number[]; weight: number }[] = [];
  for (let k = mesh.cells.indexOf(carriers[0].vertex); k >= 0; k = mesh.cells.indexOf(carriers[0].vertex, k + 1)) {
    const cell = Math.floor(k / vertexCount);
    const own = mesh.cells.subarray(cell * vertexCount, (cell + 1) * vertexCount);
    const corners = carriers.map(({ vertex }) => own.indexOf(vertex));
    if (corners.includes(-1)) continue;
    around.push({
      cell,
      reference: reference.map(
        (_, i) => corners.reduce((sum, c, j) => sum + carriers[j].hat * vertices[c][i], 0) / hatSum,
      ),
      weight: mesh.dimension === 2 && corners.length === 1 ? angleAt(mesh, cell, corners[0]) : 1,
    });
  }
  const total = around.reduce((sum, { weight }) => sum + weight, 0);
  return around
    .filter(({ weight }) => weight >= TOUCHING * total)
    .map((part) => patchAt(mesh, part.cell, part.reference, part.weight / total));
}
