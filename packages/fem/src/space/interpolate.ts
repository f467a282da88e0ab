import type { Refinement } from '@x/mesh';
import { lagrange, type LagrangeElement } from '../elements/lagrange.js';
import { memo } from '../memo.js';
import type { Component, Space } from './space.js';

/** Beyond this the tables of rare, deeply graded children would only pile up. */
const MOST_KEPT_PLACEMENTS = 2000;
const placements = new WeakMap<LagrangeElement, Map<string, Float64Array>>();

/** The reference coordinates in the parent of a child's nodes. The same placement gives the same array. */
function nodesInParent(element: LagrangeElement, corners: Float64Array): Float64Array {
  const known = memo(placements, element, () => new Map<string, Float64Array>());
  if (known.size > MOST_KEPT_PLACEMENTS) known.clear();
  return memo(known, corners.join(), () => {
    const { shape, dimension, vertexCount } = element.cell;
    const hats = lagrange(shape, 1).tabulate(element.points);
    return element.points.map((_, k) => {
      const node = Math.floor(k / dimension);
      let coordinate = 0;
      for (let v = 0; v < vertexCount; v++) {
        coordinate += hats[node * vertexCount + v] * corners[v * dimension + (k % dimension)];
      }
      return coordinate;
    });
  });
}

/** One component of a function at reference points of a cell. */
export function sampleComponent(
  { cellDofs, dofsPerCell }: Space,
  values: Float64Array,
  { element, offset }: Component,
  cell: number,
  points: Float64Array,
  out: Float64Array,
): void {
  const { size } = element;
  const table = element.tabulate(points);
  const base = cell * dofsPerCell + offset;
  for (let q = 0; q < points.length / element.cell.dimension; q++) {
    let value = 0;
    for (let i = 0; i < size; i++) value += table[q * size + i] * values[cellDofs[base + i]];
    out[q] = value;
  }
}

/**
 * Nodal interpolation into other degrees of the same fields, on the same mesh or its refinement. Entries past the
 * space's unknowns (the multipliers) are kept.
 */
export function interpolate(from: Space, values: Float64Array, to: Space, refinement?: Refinement): Float64Array {
  const result = new Float64Array(to.size + values.length - from.size);
  result.set(values.subarray(from.size), to.size);
  const nodal = new Float64Array(to.dofsPerCell);
  to.components.forEach(({ element, offset }, c) => {
    const length = element.cell.vertexCount * element.cell.dimension;
    for (let cell = 0; cell < to.mesh.cellCount; cell++) {
      const corners = refinement?.corners.subarray(cell * length, (cell + 1) * length);
      const points = corners ? nodesInParent(element, corners) : element.points;
      sampleComponent(from, values, from.components[c], refinement ? refinement.parents[cell] : cell, points, nodal);
      for (let i = 0; i < element.size; i++) result[to.cellDofs[cell * to.dofsPerCell + offset + i]] = nodal[i];
    }
  });
  return result;
}
