import type { Mesh } from '@x/mesh';
import { lagrange } from '../elements/lagrange.js';
import { gather } from '../space/cell-values.js';
import type { Discretisation } from './discretisation.js';

/** One field of a state as plain data that can be sent to another thread: values per cell, component and node. */
export interface NodalField {
  readonly name: string;
  readonly components: number;
  readonly degree: number;
  readonly values: Float64Array;
}

/** The fields of a state, for `sampleField`. */
export function nodalFields(discretisation: Discretisation, state: Float64Array): NodalField[] {
  const { problem, space, mesh } = discretisation;
  return problem.fields.map(({ name, components }) => {
    const own = space.components.filter((component) => component.field === name);
    const { element } = own[0];
    const values = new Float64Array(mesh.cellCount * components * element.size);
    const nodal = new Float64Array(element.size);
    for (let k = 0; k < mesh.cellCount * components; k++) {
      gather(space, state, own[k % components], Math.floor(k / components), nodal);
      values.set(nodal, k * element.size);
    }
    return { name, components, degree: element.degree, values };
  });
}

/** Evaluates a field at reference points of a cell, with the components of each point side by side in `out`. */
export function sampleField(
  mesh: Mesh,
  { components, degree, values }: NodalField,
  cell: number,
  points: Float64Array,
  out: Float64Array,
): void {
  const element = lagrange(mesh.shape, degree);
  const { size } = element;
  const table = element.tabulate(points);
  for (let q = 0; q * mesh.dimension < points.length; q++) {
    for (let c = 0; c < components; c++) {
      let value = 0;
      for (let i = 0; i < size; i++) value += table[q * size + i] * values[(cell * components + c) * size + i];
      out[q * components + c] = value;
    }
  }
}
