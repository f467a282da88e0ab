import { memo } from '../memo.js';
import { hangingNodes } from './hanging.js';
import type { Component, Space } from './space.js';

/** The values of one component at the nodes of a cell. */
export function gather(
  { cellDofs, dofsPerCell, hanging }: Space,
  values: Float64Array,
  { element, offset }: Component,
  cell: number,
  out: Float64Array,
): void {
  for (let i = 0, base = cell * dofsPerCell + offset; i < element.size; i++) out[i] = values[cellDofs[base + i]];
  if (hanging?.[cell]) hangingNodes(element).expand(hanging[cell], out);
}

/** The unknown at a node of a cell, or -1 if the node hangs. */
export function unknownAt(space: Space, { element, offset }: Component, cell: number, node: number): number {
  const code = space.hanging?.[cell];
  return code && hangingNodes(element).hangs(code, node)
    ? -1
    : space.cellDofs[cell * space.dofsPerCell + offset + node];
}

const owners = new WeakMap<Space, Int32Array>();

/** For each unknown, the place in `cellDofs` of the first node that it stands at. */
export function ownersOf(space: Space): Int32Array {
  return memo(owners, space, () => {
    const { cellDofs, dofsPerCell, hanging, components } = space;
    const places = new Int32Array(space.size);
    for (let cell = space.mesh.cellCount - 1; cell >= 0; cell--) {
      const base = cell * dofsPerCell;
      if (!hanging?.[cell]) for (let k = base; k < base + dofsPerCell; k++) places[cellDofs[k]] = k;
      else for (const component of components) claimNodes(space, component, cell, places);
    }
    return places;
  });
}

function claimNodes(space: Space, component: Component, cell: number, places: Int32Array): void {
  for (let node = 0; node < component.element.size; node++) {
    const unknown = unknownAt(space, component, cell, node);
    if (unknown >= 0) places[unknown] = cell * space.dofsPerCell + component.offset + node;
  }
}

/** Turns a cell's vector, or a row or column of its matrix, into that of the unknowns which the cell lists. */
export function condense(
  { hanging, components }: Space,
  cell: number,
  local: Float64Array,
  start = 0,
  stride = 1,
): void {
  for (let c = 0; hanging?.[cell] && c < components.length; c++) {
    const { element, offset } = components[c];
    hangingNodes(element).condense(hanging[cell], local, start + offset * stride, stride);
  }
}

let nodal = new Float64Array(0);

/** One component of a function at reference points of a cell. */
export function sampleComponent(
  space: Space,
  values: Float64Array,
  component: Component,
  cell: number,
  points: Float64Array,
  out: Float64Array,
): void {
  const { element } = component;
  const { size } = element;
  const table = element.tabulate(points);
  if (nodal.length < size) nodal = new Float64Array(size);
  gather(space, values, component, cell, nodal);
  for (let q = 0; q < points.length / element.cell.dimension; q++) {
    let value = 0;
    for (let i = 0; i < size; i++) value += table[q * size + i] * nodal[i];
    out[q] = value;
  }
}
