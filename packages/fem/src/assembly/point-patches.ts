import { locate, mapPoints, referenceCell, type Mesh } from '@x/mesh';
import { isAffine } from '@x/mesh/internal';
import { lagrange } from '../elements/lagrange.js';
import { INTERIOR, samplingRule } from '../elements/quadrature.js';
import { describePoint } from '../errors.js';
import { forEachHangingVertex } from '../space/hanging.js';
import { range, total } from '../vectors.js';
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

/** The edges that leave a vertex of a cell, as vectors at one of its points. */
function edgesFrom(mesh: Mesh, cell: number, reference: readonly number[], corner: number): Map<number, number[]> {
  const { vertices, entities, dimension } = referenceCell(mesh.shape);
  const axes = range(dimension);
  const jacobian = new Float64Array(dimension ** 2);
  mapPoints(mesh, cell, Float64Array.from(reference), new Float64Array(dimension), jacobian);
  const along = (end: number): number[] =>
    axes.map((i) => total(axes.map((a) => jacobian[i * dimension + a] * (vertices[end][a] - vertices[corner][a]))));
  const ends = entities[1].filter((edge) => edge.includes(corner)).map(([first, second]) => first + second - corner);
  return new Map(ends.map((end) => [end, along(end)]));
}

const product = (a: readonly number[], b: readonly number[]): number => total(a.map((entry, i) => entry * b[i]));
const unit = (a: readonly number[]): number[] => a.map((entry) => entry / Math.hypot(...a));
const angleBetween = (a: readonly number[], b: readonly number[]): number =>
  2 * Math.atan2(Math.hypot(...a.map((entry, i) => entry - b[i])), Math.hypot(...a.map((entry, i) => entry + b[i])));

function dihedralAngle(axis: readonly number[], others: readonly (readonly number[])[]): number {
  const [a, b] = others.map((edge) => unit(edge.map((entry, i) => entry - product(edge, axis) * axis[i])));
  return angleBetween(a, b);
}

/** The angle that a cell takes up around a point inside the entity with these corners; π stands for half of all. */
function openingAt(mesh: Mesh, cell: number, reference: readonly number[], corners: readonly number[]): number {
  if (corners.length >= mesh.dimension) return Math.PI;
  const edges = [...edgesFrom(mesh, cell, reference, corners[0])].map(([end, edge]) => ({ end, edge: unit(edge) }));
  if (mesh.dimension === 2) return angleBetween(edges[0].edge, edges[1].edge);
  const dihedral = edges
    .filter(({ end }) => corners.length === 1 || end === corners[1])
    .map((axis) =>
      dihedralAngle(
        axis.edge,
        edges.filter((other) => other !== axis).map(({ edge }) => edge),
      ),
    );
  // Girard's theorem gives the solid angle at a vertex.
  return corners.length === 1 ? (total(dihedral) - Math.PI) / 2 : dihedral[0];
}

/** A point as a weighted mean of the vertices of the entity inside which it lies. */
type Blend = readonly { readonly vertex: number; readonly hat: number }[];

/** On an edge with a hanging vertex, the same point as the cells across that edge see it. */
function acrossHangingEdges(mesh: Mesh, blend: Blend): Blend[] {
  const hatOf = (vertex: number): number => blend.find((entry) => entry.vertex === vertex)?.hat ?? 0;
  const found: Blend[] = [];
  forEachHangingVertex(mesh, (middle, a, b) => {
    if (blend.length > 2 || hatOf(middle) + hatOf(a) + hatOf(b) < 1 - TOUCHING) return;
    const share = hatOf(b) + hatOf(middle) / 2;
    if (share < TOUCHING || share > 1 - TOUCHING) return;
    const [near, far, distance] = share < 0.5 ? [a, b, share] : [b, a, 1 - share];
    const [other, hat] = hatOf(middle) > 0 ? [far, distance] : [middle, 2 * distance];
    found.push(
      [
        { vertex: near, hat: 1 - hat },
        { vertex: other, hat },
      ].filter((entry) => entry.hat > TOUCHING),
    );
  });
  return found;
}

function cellsAround(mesh: Mesh, blend: Blend): { cell: number; reference: number[]; weight: number }[] {
  const { vertexCount, vertices, dimension } = referenceCell(mesh.shape);
  const hatSum = total(blend.map(({ hat }) => hat));
  const around = [];
  for (let k = mesh.cells.indexOf(blend[0].vertex); k >= 0; k = mesh.cells.indexOf(blend[0].vertex, k + 1)) {
    const cell = Math.floor(k / vertexCount);
    const own = mesh.cells.subarray(cell * vertexCount, (cell + 1) * vertexCount);
    const corners = blend.map(({ vertex }) => own.indexOf(vertex));
    if (corners.includes(-1)) continue;
    const reference = range(dimension).map((i) => total(corners.map((c, j) => blend[j].hat * vertices[c][i])) / hatSum);
    around.push({ cell, reference, weight: openingAt(mesh, cell, reference, corners) });
  }
  return around;
}

/**
 * For what may jump between cells: the mean over a vanishing ball around the point. Unlike the value in any one cell,
 * that means the same on every mesh.
 */
export function patchesAround(mesh: Mesh, point: readonly number[]): Patch[] {
  const { vertexCount } = referenceCell(mesh.shape);
  const { cell: home, reference } = find(mesh, point);
  const hats = lagrange(mesh.shape, 1).tabulate(Float64Array.from(reference));
  const blend = range(vertexCount)
    .filter((corner) => hats[corner] > TOUCHING)
    .map((corner) => ({ vertex: mesh.cells[home * vertexCount + corner], hat: hats[corner] }));
  const around = [blend, ...acrossHangingEdges(mesh, blend)].flatMap((each) => cellsAround(mesh, each));
  const whole = total(around.map(({ weight }) => weight));
  return around
    .filter(({ weight }) => weight >= TOUCHING * whole)
    .map((part) => patchAt(mesh, part.cell, part.reference, part.weight / whole));
}
