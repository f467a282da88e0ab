import { memo } from '../memo.js';
import { range } from '../vectors.js';
import { modeCount, tabulateModes } from './modes.js';
import type { BrokenSpace } from './space.js';

/** So far out that only a polynomial's highest degree counts. */
const FAR = 1e9;
const tables = new Map<number, Float64Array>();

/** The x and y of each direction k π / `count`, in a frame in which the reference triangle is equilateral. */
const directions = (count: number): number[][] =>
  range(count).map((k) => {
    const [x, y] = [Math.cos((k * Math.PI) / count), Math.sin((k * Math.PI) / count)];
    return [x - y / Math.sqrt(3), (2 * y) / Math.sqrt(3)];
  });

const DIRECTION_COUNT = 48;

/**
 * For a triangle, how large a component's part of the highest degree is along each of `DIRECTION_COUNT` directions. They are
 * spread evenly over half a turn in the frame that makes the cell equilateral, and start along its first edge.
 */
export function topModesAlong(space: BrokenSpace, state: Float64Array, cell: number, component: number): Float64Array {
  const degree = space.degreeOf(cell, component);
  const [first, size] = [space.start(cell, component), space.count(cell, component)];
  const table = memo(tables, degree, () =>
    tabulateModes(
      space.cell,
      degree,
      Float64Array.from(directions(DIRECTION_COUNT).flat(), (x) => FAR * x),
    )[0].map((value) => value / FAR ** degree),
  );
  const sizes = new Float64Array(DIRECTION_COUNT);
  for (let k = 0; k < DIRECTION_COUNT; k++)
    for (let i = modeCount(space.cell, degree - 1); i < size; i++) sizes[k] += table[k * size + i] * state[first + i];
  return sizes.map(Math.abs);
}
