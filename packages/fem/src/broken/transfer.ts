import { locate, mapPoints, type Mesh, type Refinement } from '@x/mesh';
import { boundsOf } from '../assembly/places.js';
import type { NodalField } from '../discrete/nodal-field.js';
import { lagrange } from '../elements/lagrange.js';
import { INTERIOR, quadrature } from '../elements/quadrature.js';
import { pointsInParent } from '../space/interpolate.js';
import { range } from '../vectors.js';
import { modeCount, modeTables, tabulateModes } from './modes.js';
import type { BrokenSpace } from './space.js';
import type { BrokenSystem } from './system.js';

/** By component, a state's values at some points of a cell. `table` holds the modes of that cell's degree there. */
export function valuesIn(
  space: BrokenSpace,
  state: Float64Array,
  cell: number,
  table: Float64Array,
  count: number,
): Float64Array[] {
  const stride = modeCount(space.cell, space.degrees[cell]);
  return space.components.map((_, c) => {
    const [first, size, values] = [space.start(cell, c), space.count(cell, c), new Float64Array(count)];
    for (let q = 0; q < count; q++)
      for (let i = 0; i < size; i++) values[q] += table[q * stride + i] * state[first + i];
    return values;
  });
}

/** The L² projection on the reference cell. `sample` gives each component's values at points of a cell. */
export function project(
  { space, length }: BrokenSystem,
  sample: (cell: number, points: Float64Array) => readonly Float64Array[],
): Float64Array {
  const state = new Float64Array(length);
  for (let cell = 0; cell < space.mesh.cellCount; cell++) {
    const degree = space.degrees[cell];
    const { points, weights } = quadrature(space.cell, INTERIOR, 2 * degree);
    const [[table], stride] = [modeTables(space.cell, degree, points), modeCount(space.cell, degree)];
    sample(cell, points).forEach((values, c) => {
      const [first, size] = [space.start(cell, c), space.count(cell, c)];
      for (let q = 0; q < weights.length; q++)
        for (let i = 0; i < size; i++) state[first + i] += weights[q] * values[q] * table[q * stride + i];
    });
  }
  return state;
}

/** How a mesh came from the last: by refinement, or undefined if it was made anew. */
export type Origin = Pick<Refinement, 'parents' | 'corners'> | undefined;

function located(
  from: BrokenSpace,
  state: Float64Array,
  mesh: Mesh,
  cell: number,
  points: Float64Array,
): Float64Array[] {
  const { dimension } = mesh;
  const positions = new Float64Array(points.length);
  mapPoints(mesh, cell, points, positions, new Float64Array(points.length * dimension));
  const values = from.components.map(() => new Float64Array(points.length / dimension));
  const found = range(values[0].length).map((q) =>
    locate(from.mesh, Array.from(positions.subarray(q * dimension, (q + 1) * dimension)), boundsOf(mesh).extent),
  );
  for (const home of new Set(found.map((place) => place?.cell ?? 0))) {
    const own = [...found.keys()].filter((q) => found[q]?.cell === home);
    const [table] = tabulateModes(
      from.cell,
      from.degrees[home],
      Float64Array.from(own.flatMap((q) => found[q]?.reference ?? [])),
    );
    valuesIn(from, state, home, table, own.length).forEach((sampled, c) =>
      own.forEach((q, k) => (values[c][q] = sampled[k])),
    );
  }
  return values;
}

/** A state of the last mesh on the next. */
export function carryOver(from: BrokenSpace, state: Float64Array, to: BrokenSystem, origin: Origin): Float64Array {
  const { dimension, vertices } = from.cell;
  const whole = vertices.flat();
  const carried = project(to, (cell, points) => {
    if (!origin) return located(from, state, to.mesh, cell, points);
    const [parent, count] = [origin.parents[cell], points.length / dimension];
    const corners = origin.corners.subarray(cell * whole.length, (cell + 1) * whole.length);
    if (whole.every((x, k) => x === corners[k]))
      return valuesIn(from, state, parent, modeTables(from.cell, from.degrees[parent], points)[0], count);
    const inParent = pointsInParent(from.cell, points, corners);
    return valuesIn(from, state, parent, tabulateModes(from.cell, from.degrees[parent], inParent)[0], count);
  });
  carried.set(state.subarray(from.size), to.space.size);
  return carried;
}

/** Files grow with the highest degree of any cell, and pictures gain nothing beyond this. */
const HIGHEST_SHOWN = 6;

export function brokenFields(space: BrokenSpace, state: Float64Array): NodalField[] {
  const { mesh, components, degrees } = space;
  const degree = Math.min(
    HIGHEST_SHOWN,
    degrees.reduce((most, own) => Math.max(most, own)),
  );
  const { points, size } = lagrange(mesh.shape, degree);
  const fields = [...new Set(components.map(({ field }) => field))].map((name) => {
    const count = components.filter(({ field }) => field === name).length;
    return { name, components: count, degree, values: new Float64Array(mesh.cellCount * count * size) };
  });
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const sampled = valuesIn(space, state, cell, modeTables(space.cell, degrees[cell], points)[0], size);
    for (const { name, components: count, values } of fields)
      for (let index = 0; index < count; index++)
        values.set(sampled[space.numberOf(name, index)], (cell * count + index) * size);
  }
  return fields;
}
