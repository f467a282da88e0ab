import { cellDiameter, oppositeSides, referenceCell, type Mesh } from '../src/index.js';
import { isAffine } from '../src/internal.js';
import { cellsOf, map } from './checks.js';

export const position = ({ vertices, dimension }: Mesh, vertex: number) =>
  Array.from(vertices.subarray(dimension * vertex, dimension * (vertex + 1)));
const minus = (a: number[], b: number[]) => a.map((value, i) => value - b[i]);
const cross = (a: number[], b: number[]) => [1, 2, 0].map((i) => a[i] * b[(i + 1) % 3] - a[(i + 1) % 3] * b[i]);

function determinantAt(mesh: Mesh, cell: number, point: number[]): number {
  const j = Array.from(map(mesh, cell, point.slice(0, mesh.dimension)).jacobians);
  return mesh.dimension === 1 ? j[0] : cross(j.slice(0, 3), j.slice(3, 6)).reduce((sum, c, i) => sum + c * j[6 + i], 0);
}

/** The five-point rule of degree 3, which is exact for the determinant of a quadratic map. */
const RULE = [
  { at: [1 / 4, 1 / 4, 1 / 4], weight: -4 / 30 },
  ...[-1, 0, 1, 2].map((k) => ({ at: [0, 1, 2].map((i) => (i === k ? 1 / 2 : 1 / 6)), weight: 9 / 120 })),
];

/** Of intervals or tetrahedra. */
export function volume(mesh: Mesh, cells: Iterable<number> = cellsOf(mesh)): number {
  let sum = 0;
  for (const cell of cells) {
    if (isAffine(mesh, cell)) sum += determinantAt(mesh, cell, [0, 0, 0]) / (mesh.dimension === 3 ? 6 : 1);
    else for (const { at, weight } of RULE) sum += weight * determinantAt(mesh, cell, at);
  }
  return sum;
}

/** The area of a straight side times its outward normal. */
export function areaVector(mesh: Mesh, side: number): number[] {
  const [tip, a, b, c] = [0, 1, 2, 3].map((k) => position(mesh, mesh.cells[(side & ~3) + ((side + k) & 3)]));
  const normal = cross(minus(b, a), minus(c, a));
  const sign = Math.sign(minus(a, tip).reduce((sum, value, i) => sum + value * normal[i], 0));
  return normal.map((value) => (sign * value) / 2);
}

export const surface = (mesh: Mesh, name: string) =>
  mesh.sides.get(name)!.reduce((sum, side) => sum + Math.hypot(...areaVector(mesh, side)), 0);
export const flux = (mesh: Mesh, name: string, axis: number) =>
  mesh.sides.get(name)!.reduce((sum, side) => sum + areaVector(mesh, side)[axis], 0);

/** The least volume over the cubed diameter. */
export const leastQuality = (mesh: Mesh) =>
  cellsOf(mesh).reduce((least, cell) => Math.min(least, volume(mesh, [cell]) / cellDiameter(mesh, cell) ** 3), 1);

/** Throws unless a mesh of intervals or tetrahedra keeps the promises of the `Mesh` type. */
export function checkSimplices(mesh: Mesh): void {
  const demand = (holds: boolean, fault: string) => {
    if (!holds) throw new Error(fault);
  };
  const opposite = oppositeSides(mesh);
  demand(new Set(mesh.cells).size === mesh.vertexCount, 'unused vertex');
  for (const cell of cellsOf(mesh)) demand(volume(mesh, [cell]) > 0, `cell ${cell} is inverted`);
  const boundary = Array.from(opposite.keys()).filter((side) => opposite[side] < 0);
  demand(String(boundary) === String(mesh.sides.get('boundary')), 'the boundary is misnamed, or a vertex hangs');
  const { vertices, entities } = referenceCell(mesh.shape);
  const centre = (side: number) => {
    const corners = entities[2][side & 3].map((corner) => vertices[corner]);
    const reference = [0, 1, 2].map((i) => corners.reduce((sum, corner) => sum + corner[i] / 3, 0));
    return Array.from(map(mesh, side >> 2, reference).positions);
  };
  opposite.forEach((other, side) => {
    demand(other < 0 || opposite[other] === side, 'a facet has three cells');
    if (other > side && mesh.bulges) demand(Math.hypot(...minus(centre(side), centre(other))) < 1e-13, 'a gap');
  });
  for (const [name, members] of [...mesh.regions, ...mesh.sides, ...mesh.points]) {
    demand(
      members.every((member, i) => i === 0 || member > members[i - 1]),
      `${name} does not ascend`,
    );
  }
}

/** Uniform numbers in [0, 1), by Park and Miller's generator. */
export const seeded = (seed: number) => () => (seed = (seed * 48271) % 2147483647) / 2147483647;
