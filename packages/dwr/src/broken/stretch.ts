import { topModesAlong, type BrokenSpace } from '@x/fem/internal';
import type { Mesh } from '@x/mesh';

/** A 2 × 2 matrix by rows. */
export type Map2 = readonly [number, number, number, number];

const product = ([a, b, c, d]: Map2, [e, f, g, h]: Map2): Map2 => [
  a * e + b * g,
  a * f + b * h,
  c * e + d * g,
  c * f + d * h,
];

/** From an equilateral triangle of side 1 onto the cell. */
export function shapeOf({ cells, vertices }: Mesh, cell: number): Map2 {
  const [origin, first, second] = [0, 1, 2].map((corner) => 2 * cells[3 * cell + corner]);
  const [x, y] = [0, 1].map((i) => [
    vertices[first + i] - vertices[origin + i],
    vertices[second + i] - vertices[origin + i],
  ]);
  return [x[0], (2 * x[1] - x[0]) / Math.sqrt(3), y[0], (2 * y[1] - y[0]) / Math.sqrt(3)];
}

/** The ratio of the longest to the shortest axis of the circle's image. */
function aspectOf([a, b, c, d]: Map2): number {
  const half = (a * a + b * b + c * c + d * d) / (2 * Math.abs(a * d - b * c));
  return half + Math.sqrt(Math.max(0, half * half - 1));
}

/** One cycle changes a cell's aspect by at most the last of these. */
const ASPECTS = [1.4, 2, 2.8, 4];
const ANGLES = 16;
/** A stretched cell must gain this power of its aspect, since it costs in gradients and in conditioning. */
const RELUCTANCE = 0.25;

function stretchAlong(angle: number, aspect: number): Map2 {
  const [cos, sin, long] = [Math.cos(angle), Math.sin(angle), Math.sqrt(aspect)];
  const shear = (long - 1 / long) * cos * sin;
  return [long * cos * cos + (sin * sin) / long, shear, shear, long * sin * sin + (cos * cos) / long];
}

/** They keep the area. The first changes nothing. */
const STRETCHES: readonly Map2[] = [
  [1, 0, 0, 1],
  ...ASPECTS.flatMap((aspect) =>
    Array.from({ length: ANGLES }, (_, k) => stretchAlong((k * Math.PI) / ANGLES, aspect)),
  ),
];

const weightTables = new Map<number, Float64Array[]>();

/** Per stretch, the weights that turn a homogeneous polynomial's squares along the directions into its mean square on the stretched circle. */
function weightsFor(degree: number, count: number): Float64Array[] {
  const known =
    weightTables.get(degree) ??
    STRETCHES.map(([a, b, , d]) =>
      Float64Array.from({ length: count }, (_, k) => {
        const [x, y] = [Math.cos((k * Math.PI) / count), Math.sin((k * Math.PI) / count)];
        return Math.hypot(d * x - b * y, a * y - b * x) ** (-2 * degree - 2);
      }),
    );
  weightTables.set(degree, known);
  return known;
}

/** Per stretch, what it does to the part of a function that the cell's degree misses. */
export function stretchEffects(space: BrokenSpace, state: Float64Array, cell: number, field: string): Float64Array {
  const squares = new Float64Array(STRETCHES.length);
  space.components.forEach((component, c) => {
    if (component.field !== field) return;
    const along = topModesAlong(space, state, cell, c);
    weightsFor(space.degreeOf(cell, c), along.length).forEach((weights, s) => {
      for (let k = 0; k < along.length; k++) squares[s] += weights[k] * along[k] * along[k];
    });
  });
  return squares.map((square) => Math.sqrt(square / squares[0]) || 1);
}

/** The cell's best shape of the same area, given the error that each stretch leaves; and that error. */
export function bestShape(shape: Map2, errors: Float64Array): { shape: Map2; error: number } {
  const shapes = STRETCHES.map((stretch) => product(shape, stretch));
  const costs = errors.map((error, s) => error * aspectOf(shapes[s]) ** RELUCTANCE);
  const best = costs.reduce((least, cost, s) => (cost < costs[least] ? s : least), 0);
  return { shape: shapes[best], error: errors[best] };
}
