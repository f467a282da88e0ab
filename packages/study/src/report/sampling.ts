import { sampleField, type NodalField } from '@x/fem';
import { mapPoints, type Mesh } from '@x/mesh';
import type { Surface } from '@x/report';
import type { Lattice } from './lattice.js';
import type { Patches } from './patches.js';

const total = ({ lattices }: Patches, sizeOf: (lattice: Lattice) => number): number =>
  lattices.reduce((sum, lattice) => sum + sizeOf(lattice), 0);
const pointCount = (patches: Patches): number => total(patches, ({ count }) => count);
const largest = ({ lattices }: Patches): number => lattices.reduce((most, { count }) => Math.max(most, count), 0);

export function positionsOn(mesh: Mesh, patches: Patches): Float64Array {
  const { cells, lattices } = patches;
  const positions = new Float64Array(mesh.dimension * pointCount(patches));
  const [own, jacobians] = [1, 2].map((power) => new Float64Array(largest(patches) * mesh.dimension ** power));
  for (let k = 0, next = 0; k < cells.length; k++) {
    const { points } = lattices[k];
    mapPoints(mesh, cells[k], points, own, jacobians);
    for (let i = 0; i < points.length; i++) positions[next++] = own[i];
  }
  return positions;
}

/** Patches share no points, so that jumps between cells show. */
export function surfaceOf(mesh: Mesh, patches: Patches): Surface {
  const joined = (part: 'triangles' | 'edges'): Uint32Array => {
    const all = new Uint32Array(total(patches, (lattice) => lattice[part].length));
    for (let k = 0, next = 0, first = 0; k < patches.lattices.length; first += patches.lattices[k++].count) {
      const own = patches.lattices[k][part];
      for (let i = 0; i < own.length; i++) all[next++] = first + own[i];
    }
    return all;
  };
  return {
    dimension: mesh.dimension === 2 ? 2 : 3,
    positions: positionsOn(mesh, patches),
    triangles: joined('triangles'),
    edges: joined('edges'),
  };
}

/** Of a vector, the length. */
export function fieldOn(mesh: Mesh, patches: Patches, field: NodalField): Float64Array {
  const { cells, lattices } = patches;
  const { components } = field;
  const values = new Float64Array(pointCount(patches));
  const own = new Float64Array(components * largest(patches));
  for (let k = 0, next = 0; k < cells.length; k++) {
    const { points, count } = lattices[k];
    sampleField(mesh, field, cells[k], points, own);
    for (let point = 0; point < count; point++) {
      let square = 0;
      for (let c = point * components; c < (point + 1) * components; c++) square += own[c] * own[c];
      values[next++] = components === 1 ? own[point] : Math.sqrt(square);
    }
  }
  return values;
}

export function cellValuesOn(patches: Patches, valueOf: (cell: number) => number): Float64Array {
  const { cells, lattices } = patches;
  const values = new Float64Array(pointCount(patches));
  for (let k = 0, next = 0; k < cells.length; k++) {
    const value = valueOf(cells[k]);
    for (let point = 0; point < lattices[k].count; point++) values[next++] = value;
  }
  return values;
}
