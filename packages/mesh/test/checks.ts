import { cellDiameter, entities, mapPoints, oppositeSides, type Mesh } from '../src/index.js';
import { isAffine } from '../src/internal.js';

/** Gauss-Legendre points and weights on [0, 1], by Newton's method on the recurrence. */
export const GAUSS = Array.from({ length: 8 }, (_, i) => {
  let x = Math.cos((Math.PI * (i + 0.75)) / 8.5);
  let slope = 1;
  for (let step = 0; step < 20; step++) {
    let [lower, value] = [1, x];
    for (let n = 2; n <= 8; n++) [lower, value] = [value, ((2 * n - 1) * x * value - (n - 1) * lower) / n];
    slope = (8 * (x * value - lower)) / (x * x - 1);
    x -= value / slope;
  }
  return { at: (1 + x) / 2, weight: 1 / ((1 - x * x) * slope * slope) };
});
const RULE = GAUSS.flatMap((u) =>
  GAUSS.map((v) => ({ at: [u.at, v.at * (1 - u.at)], weight: u.weight * v.weight * (1 - u.at) })),
);
const RULE_POINTS = RULE.flatMap(({ at }) => at);
export const CORNERS = [
  [0, 0],
  [1, 0],
  [0, 1],
];

export function map(mesh: Mesh, cell: number, reference: ArrayLike<number>) {
  const d = mesh.dimension;
  const [positions, jacobians, hessians] = [1, d, d * d].map((size) => new Float64Array(size * reference.length));
  mapPoints(mesh, cell, Float64Array.from(reference), positions, jacobians, hessians);
  return { positions, jacobians, hessians };
}

export function determinants(mesh: Mesh, cell: number, reference: number[] = RULE_POINTS): number[] {
  const { jacobians: j } = map(mesh, cell, reference);
  const values = [];
  for (let at = 0; at < j.length; at += 4) values.push(j[at] * j[at + 3] - j[at + 1] * j[at + 2]);
  return values;
}

export const vertex = (mesh: Mesh, number: number) => [mesh.vertices[2 * number], mesh.vertices[2 * number + 1]];
export const cellsOf = (mesh: Mesh) => Array.from({ length: mesh.cellCount }, (_, cell) => cell);
export const endsOf = (mesh: Mesh, side: number) =>
  [1, 2].map((k) => vertex(mesh, mesh.cells[side - (side % 3) + ((side + k) % 3)]));

export function area(mesh: Mesh, cells: Iterable<number> = cellsOf(mesh)): number {
  let sum = 0;
  for (const cell of cells) {
    if (isAffine(mesh, cell)) sum += determinants(mesh, cell, [0, 0])[0] / 2;
    else determinants(mesh, cell).forEach((value, i) => (sum += value * RULE[i].weight));
  }
  return sum;
}

/** The position and the tangent at a share of a side, counter-clockwise around its cell. */
export function onSide(mesh: Mesh, side: number, share: number) {
  const [a, b] = [CORNERS[(side + 1) % 3], CORNERS[(side + 2) % 3]];
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const { positions, jacobians: j } = map(mesh, Math.floor(side / 3), [a[0] + share * dx, a[1] + share * dy]);
  return { point: Array.from(positions), tangent: [j[0] * dx + j[1] * dy, j[2] * dx + j[3] * dy] };
}

export function length(mesh: Mesh, name: string): number {
  let sum = 0;
  for (const side of mesh.sides.get(name)!) {
    for (const { at, weight } of GAUSS) sum += weight * Math.hypot(...onSide(mesh, side, at).tangent);
  }
  return sum;
}

/** The sum of the named sides as vectors. Along an interior line it leads from its start to its end. */
export function displacement(mesh: Mesh, name: string): number[] {
  const ends = Array.from(mesh.sides.get(name)!, (side) => endsOf(mesh, side));
  return [0, 1].map((i) => ends.reduce((sum, [from, to]) => sum + to[i] - from[i], 0));
}

/** The angles between a cell's chords, in degrees. */
export function angles(mesh: Mesh, cell: number): number[] {
  return [0, 1, 2].map((k) => {
    const [x, y] = vertex(mesh, mesh.cells[3 * cell + k]);
    const [a, b] = endsOf(mesh, 3 * cell + k).map((end) => [end[0] - x, end[1] - y]);
    return (Math.atan2(a[0] * b[1] - a[1] * b[0], a[0] * b[0] + a[1] * b[1]) * 180) / Math.PI;
  });
}

export const minAngle = (mesh: Mesh, cells = cellsOf(mesh)) =>
  cells.reduce((least, cell) => Math.min(least, ...angles(mesh, cell)), 180);

/** Pieces minus holes. */
export const euler = (mesh: Mesh) => mesh.vertexCount - entities(mesh, 1).count + mesh.cellCount;

/** Throws unless the mesh keeps every promise of the `Mesh` type. */
export function checkMesh(mesh: Mesh): void {
  const demand = (holds: boolean, fault: string) => {
    if (!holds) throw new Error(fault);
  };
  const opposite = oppositeSides(mesh);
  demand(new Set(mesh.cells).size === mesh.vertexCount, 'unused vertex');
  for (const cell of cellsOf(mesh)) {
    const affine = isAffine(mesh, cell);
    demand(Math.min(...determinants(mesh, cell, affine ? [0, 0] : RULE_POINTS)) > 0, `cell ${cell} is inverted`);
    for (let side = 3 * cell; side < 3 * cell + 3; side++) {
      if (opposite[side] < 0) continue;
      demand(opposite[opposite[side]] === side, 'an edge has three cells');
      if (affine && isAffine(mesh, Math.floor(opposite[side] / 3))) continue;
      const [here, there] = [onSide(mesh, side, 0.3).point, onSide(mesh, opposite[side], 0.7).point];
      const noise =
        1e-14 * (Math.hypot(...here) + cellDiameter(mesh, cell) + Math.hypot(...endsOf(mesh, opposite[side])[0]));
      demand(Math.hypot(here[0] - there[0], here[1] - there[1]) <= 100 * noise, `a gap at side ${side}`);
    }
  }
  const boundary = Array.from(opposite.keys()).filter((side) => opposite[side] < 0);
  demand(String(boundary) === String(mesh.sides.get('boundary')), 'the boundary is misnamed, or a vertex hangs');
  for (const [name, members] of [...mesh.regions, ...mesh.sides, ...mesh.points]) {
    demand(
      members.every((member, i) => i === 0 || member > members[i - 1]),
      `${name} does not ascend`,
    );
  }
  for (const [name, sides] of mesh.sides) {
    const all = new Set(sides);
    demand(!sides.some((side) => all.has(opposite[side])), `${name} holds a facet twice`);
  }
}
