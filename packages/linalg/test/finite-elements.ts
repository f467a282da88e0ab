// A small Lagrange assembler, for matrices like those of real problems.
import { fromTriplets, type SparseMatrix } from '../src/index.js';

type Point = [number, number];
export interface Mesh {
  points: Point[];
  cells: number[][];
}

function strips(rows: number, columns: number, point: (row: number, column: number) => Point): Mesh {
  const mesh: Mesh = { points: [], cells: [] };
  for (let row = 0; row <= rows; row++) {
    for (let column = 0; column <= columns; column++) {
      const d = mesh.points.push(point(row, column)) - 1;
      if (row === 0 || column === 0) continue;
      const [a, b, c] = [d - columns - 2, d - columns - 1, d - 1];
      // The diagonals point at the corners, so no cell has two edges on the boundary.
      if (row <= rows / 2 === column <= columns / 2) mesh.cells.push([a, b, d], [a, d, c]);
      else mesh.cells.push([a, b, c], [b, d, c]);
    }
  }
  return mesh;
}

export const square = (n: number) => strips(n, n, (row, column) => [column / n, row / n]);

/** A quarter ring of well-shaped cells whose size falls from 1 to `smallest` towards the origin. */
export function graded(sectors: number, smallest: number): Mesh {
  const angle = Math.PI / 2 / sectors;
  const rings = Math.ceil(-Math.log(smallest) / angle);
  return strips(rings, sectors, (ring, sector) => {
    const radius = smallest ** (ring / rings);
    return [radius * Math.cos(sector * angle), radius * Math.sin(sector * angle)];
  });
}

function gauss(count: number): Point[] {
  return Array.from({ length: count }, (_, i) => {
    let x = Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let slope = 0;
    for (let step = 0; step < 8; step++) {
      let [previous, value] = [1, x];
      for (let k = 2; k <= count; k++) [previous, value] = [value, ((2 * k - 1) * x * value - (k - 1) * previous) / k];
      slope = (count * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    return [(x + 1) / 2, 1 / ((1 - x * x) * slope * slope)];
  });
}

function lattice(degree: number): number[][] {
  const nodes = [];
  for (let i = 0; i <= degree; i++) for (let j = 0; i + j <= degree; j++) nodes.push([degree - i - j, i, j]);
  return nodes;
}

/** The value and the two reference derivatives of Silvester's basis function. */
function basis(degree: number, node: number[], x: number, y: number): number[] {
  const [a, b, c] = [1 - x - y, x, y].map((lambda, corner) => {
    let [value, slope] = [1, 0];
    for (let k = 0; k < node[corner]; k++) {
      const factor = (degree * lambda - k) / (k + 1);
      [value, slope] = [value * factor, slope * factor + (value * degree) / (k + 1)];
    }
    return [value, slope];
  });
  return [a[0] * b[0] * c[0], (a[0] * b[1] - a[1] * b[0]) * c[0], (a[0] * c[1] - a[1] * c[0]) * b[0]];
}

/** Adds ∫ coefficient · D(trial) · D(test), where D is 0 for the value, 1 for ∂/∂x and 2 for ∂/∂y. */
export type Term = [test: number, testD: number, trial: number, trialD: number, coefficient: number];

export interface Problem {
  degrees: number[];
  terms: (centre: Point) => Term[];
  /** Whether a field has Dirichlet data at a point of the boundary. */
  fixed: (field: number, point: Point) => boolean;
}

function numberUnknowns({ points, cells }: Mesh, { degrees, fixed }: Problem) {
  const join = (vertices: number[]) => vertices.toSorted((a, b) => a - b).join();
  const sides = (cell: number[]) => cell.map((vertex, i) => [vertex, cell[(i + 1) % 3]]);
  const outer = new Set<string>();
  for (const side of cells.flatMap(sides)) if (!outer.delete(join(side))) outer.add(join(side));
  for (const side of [...outer]) for (const vertex of side.split(',')) outer.add(vertex);

  const entities = new Map<string, Map<string, { index: number; field: number; isFixed: boolean }>>();
  const byCell = cells.map((cell) =>
    degrees.map((degree, field) =>
      lattice(degree).map((node) => {
        const entity = join(cell.filter((_, i) => node[i] > 0));
        const key = `${field} ${join(cell.flatMap((vertex, i) => Array(node[i]).fill(vertex)))}`;
        const own = entities.get(entity) ?? entities.set(entity, new Map()).get(entity)!;
        const point = [0, 1].map((d) => cell.reduce((sum, v, i) => sum + (points[v][d] * node[i]) / degree, 0));
        if (!own.has(key))
          own.set(key, { index: 0, field, isFixed: outer.has(entity) && fixed(field, point as Point) });
        return own.get(key)!;
      }),
    ),
  );
  const unknowns = [...entities.values()].flatMap((own) => [...own.values()]);
  unknowns.forEach((unknown, index) => (unknown.index = index));
  return { byCell, unknowns };
}

export function assemble(mesh: Mesh, problem: Problem): SparseMatrix & { fieldOf: number[] } {
  const { degrees, terms } = problem;
  const rule = gauss(Math.max(...degrees) + 1);
  const quadrature = rule.flatMap(([s, v]) => rule.map(([t, w]) => [s, t * (1 - s), v * w * (1 - s)]));
  const tables = degrees.map((p) => lattice(p).map((node) => quadrature.map(([x, y]) => basis(p, node, x, y))));
  const { byCell, unknowns } = numberUnknowns(mesh, problem);
  const local = tables.flat().length;
  const count = mesh.cells.length * local * local;
  const [rows, columns, values] = [new Int32Array(count), new Int32Array(count), new Float64Array(count)];
  mesh.cells.forEach((cell, index) => {
    const [[x0, y0], [x1, y1], [x2, y2]] = cell.map((vertex) => mesh.points[vertex]);
    const determinant = (x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0);
    const shapes = tables.map((table) =>
      table.map((samples) => [
        samples.map(([value]) => value),
        samples.map(([, s, t]) => ((y2 - y0) * s - (y1 - y0) * t) / determinant),
        samples.map(([, s, t]) => ((x1 - x0) * t - (x2 - x0) * s) / determinant),
      ]),
    );
    const offset = (field: number) => tables.slice(0, field).flat().length;
    const first = index * local * local;
    for (const [test, testD, trial, trialD, coefficient] of terms([(x0 + x1 + x2) / 3, (y0 + y1 + y2) / 3])) {
      const corner = first + offset(test) * local + offset(trial);
      shapes[test].forEach((v, i) =>
        shapes[trial].forEach((u, j) => {
          let sum = 0;
          for (let q = 0; q < quadrature.length; q++) sum += quadrature[q][2] * v[testD][q] * u[trialD][q];
          values[corner + i * local + j] += coefficient * Math.abs(determinant) * sum;
        }),
      );
    }
    const own = byCell[index].flat();
    for (let k = 0; k < local * local; k++) {
      const [row, column] = [own[Math.floor(k / local)], own[k % local]];
      [rows[first + k], columns[first + k]] = [row.index, column.index];
      if (row.isFixed || column.isFixed) values[first + k] = 0;
    }
  });
  const matrix = fromTriplets(unknowns.length, rows, columns, values);
  for (const { index, isFixed } of unknowns) {
    if (isFixed) matrix.values[matrix.columns.indexOf(index, matrix.rowStart[index])] = 1;
  }
  return { ...matrix, fieldOf: unknowns.map(({ field }) => field) };
}

function transport(field: number, diffusion: number, [x, y]: Point): Term[] {
  return [
    [field, 1, field, 1, diffusion],
    [field, 2, field, 2, diffusion],
    [field, 0, field, 1, x],
    [field, 0, field, 2, y],
  ];
}

export function diffusion(degree: number, fixed: Problem['fixed'], k: (x: Point) => number, wind: Point = [0, 0]) {
  return { degrees: [degree], fixed, terms: (centre: Point) => transport(0, k(centre), wind) };
}

/** Taylor–Hood elements for the Stokes or, with a wind, the Oseen equations. Field 2 is the pressure. */
export function flow(degree: number, wall: (x: Point) => boolean, viscosity: number, wind: Point = [0, 0]): Problem {
  const terms = [0, 1].flatMap((i): Term[] => [
    ...transport(i, viscosity, wind),
    [i, i + 1, 2, 0, -1],
    [2, 0, i, i + 1, -1],
  ]);
  return { degrees: [degree, degree, degree - 1], fixed: (field, x) => field < 2 && wall(x), terms: () => terms };
}

export function elasticity(degree: number, fixed: Problem['fixed'], lambda: number, mu: number): Problem {
  const terms = [0, 1].flatMap((i) =>
    [0, 1].flatMap((j): Term[] => [
      [i, i + 1, j, j + 1, lambda],
      [i, j + 1, i, j + 1, mu],
      [i, j + 1, j, i + 1, mu],
    ]),
  );
  return { degrees: [degree, degree], fixed, terms: () => terms };
}
