import type { ReferenceCell, Refinement } from '@x/mesh';
import { lagrange, type LagrangeElement } from '../elements/lagrange.js';
import { memo } from '../memo.js';
import { gather, ownersOf, sampleComponent, unknownAt } from './cell-values.js';
import type { Component, Space } from './space.js';

/** Reference points of a child, in the reference coordinates of the parent in which it has these corners. */
export function pointsInParent(
  { shape, dimension, vertexCount }: ReferenceCell,
  points: Float64Array,
  corners: Float64Array,
): Float64Array {
  const hats = lagrange(shape, 1).tabulate(points);
  return points.map((_, k) => {
    const point = Math.floor(k / dimension);
    let coordinate = 0;
    for (let v = 0; v < vertexCount; v++)
      coordinate += hats[point * vertexCount + v] * corners[v * dimension + (k % dimension)];
    return coordinate;
  });
}

/** Beyond this the tables of rare, deeply graded children would only pile up. */
const MOST_KEPT_PLACEMENTS = 2000;
const nodesKnown = new WeakMap<LagrangeElement, Map<string, Float64Array>>();

/** The reference coordinates in the parent of a child's nodes. The same placement gives the same array. */
export function nodesInParent(element: LagrangeElement, corners: Float64Array): Float64Array {
  const known = memo(nodesKnown, element, () => new Map<string, Float64Array>());
  if (known.size > MOST_KEPT_PLACEMENTS) known.clear();
  return memo(known, corners.join(), () => pointsInParent(element.cell, element.points, corners));
}

const QUARTERS = [0, 1, 2, 3];
const inQuarters = new WeakMap<LagrangeElement, Float64Array[]>();

/** The values at the nodes of a joined cell, each from an old quarter that holds it. */
function sampleQuarters(
  from: Space,
  values: Float64Array,
  component: Component,
  first: number,
  element: LagrangeElement,
  out: Float64Array,
): void {
  const { points } = element;
  const shifted = memo(inQuarters, element, () =>
    QUARTERS.map((k) => points.map((x, i) => 2 * x - ((k >> (i & 1)) & 1))),
  );
  const samples = new Float64Array(element.size);
  for (const quarter of QUARTERS) {
    sampleComponent(from, values, component, first + quarter, shifted[quarter], samples);
    for (let i = 0; i < element.size; i++) {
      if (Number(points[2 * i] > 0.5) + 2 * Number(points[2 * i + 1] > 0.5) === quarter) out[i] = samples[i];
    }
  }
}

/** The ways in which the children of a refinement lie in their parents. Most are shared by many. */
interface Placements {
  readonly corners: readonly Float64Array[];
  readonly ofCell: Int32Array;
}

const placementsKnown = new WeakMap<Refinement, Placements>();

function placementsOf(refinement: Refinement): Placements {
  return memo(placementsKnown, refinement, () => {
    const { corners: all, mesh } = refinement;
    const length = all.length / mesh.cellCount;
    const corners: Float64Array[] = [];
    const byHash = new Map<number, number>();
    const ofCell = new Int32Array(mesh.cellCount);
    for (let cell = 0, start = 0; cell < mesh.cellCount; cell++, start += length) {
      let hash = 0;
      for (let k = 0; k < length; k++) hash = Math.PI * hash + all[start + k];
      let known = byHash.get(hash) ?? -1;
      for (let k = 0; k < length && known >= 0; k++) if (corners[known][k] !== all[start + k]) known = -1;
      if (known < 0) byHash.set(hash, (known = corners.push(all.subarray(start, start + length)) - 1));
      ofCell[cell] = known;
    }
    return { corners, ofCell };
  });
}

/** Row i of the table turns the `count` values in `nodal` into that at node i. */
function fillOwnNodes(
  { cellDofs, dofsPerCell }: Space,
  owners: Int32Array,
  { element, offset }: Component,
  cell: number,
  table: Float64Array,
  nodal: Float64Array,
  count: number,
  result: Float64Array,
): void {
  for (let i = 0, place = cell * dofsPerCell + offset; i < element.size; i++, place++) {
    if (owners[cellDofs[place]] !== place) continue;
    let value = 0;
    for (let k = 0; k < count; k++) value += table[i * count + k] * nodal[k];
    result[cellDofs[place]] = value;
  }
}

/**
 * Nodal interpolation into other degrees of the same fields, on the same mesh or its refinement. Entries past the
 * space's unknowns (the multipliers) are kept.
 */
export function interpolate(from: Space, values: Float64Array, to: Space, refinement?: Refinement): Float64Array {
  const result = new Float64Array(to.size + values.length - from.size);
  result.set(values.subarray(from.size), to.size);
  const owners = ownersOf(to);
  const placements = refinement && placementsOf(refinement);
  to.components.forEach((component, c) => {
    const { element } = component;
    const source = from.components[c];
    const tables = (placements?.corners ?? [undefined]).map((corners) =>
      source.element.tabulate(corners ? nodesInParent(element, corners) : element.points),
    );
    const nodal = new Float64Array(Math.max(element.size, source.element.size));
    for (let cell = 0; cell < to.mesh.cellCount; cell++) {
      const parent = refinement ? refinement.parents[cell] : cell;
      if (refinement?.coarsening?.joined[cell]) {
        sampleQuarters(from, values, source, parent, element, nodal);
        for (let i = 0; i < element.size; i++) {
          const unknown = unknownAt(to, component, cell, i);
          if (unknown >= 0) result[unknown] = nodal[i];
        }
        continue;
      }
      gather(from, values, source, parent, nodal);
      fillOwnNodes(
        to,
        owners,
        component,
        cell,
        tables[placements ? placements.ofCell[cell] : 0],
        nodal,
        source.element.size,
        result,
      );
    }
  });
  return result;
}
