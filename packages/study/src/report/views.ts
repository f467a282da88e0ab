import type { NodalField } from '@x/fem';
import type { Mesh } from '@x/mesh';
import type { Chart, Field } from '@x/report';
import type { Lattice } from './lattice.js';
import { cuts, outside, type Patches } from './patches.js';
import { cellValuesOn, fieldOn, positionsOn, surfaceOf } from './sampling.js';

type Style = Pick<Field, 'title' | 'caption' | 'scale' | 'range' | 'showsEdges'>;

/** Makes figures of functions on one mesh. */
export interface View {
  field(field: NodalField, style: Style): Field | Chart;
  perCell(valueOf: (cell: number) => number, style: Style): Field | Chart;
}

const POINTS_ALONG = 1000;

function surfaceView(mesh: Mesh, patches: Patches): View {
  const surface = surfaceOf(mesh, patches);
  return {
    field: (field, style) => ({ kind: 'field', surface, values: fieldOn(mesh, patches, field), ...style }),
    perCell: (valueOf, style) => ({ kind: 'field', surface, values: cellValuesOn(patches, valueOf), ...style }),
  };
}

function lineView(mesh: Mesh): View {
  const startOf = (cell: number): number => mesh.vertices[mesh.cells[2 * cell]];
  const cells = new Int32Array(mesh.cellCount).map((_, cell) => cell).sort((a, b) => startOf(a) - startOf(b));
  const count = 1 + Math.min(64, Math.ceil(POINTS_ALONG / mesh.cellCount));
  const lattice: Lattice = {
    points: new Float64Array(count).map((_, k) => k / (count - 1)),
    count,
    triangles: [],
    edges: [],
  };
  const patches = { cells, lattices: new Array<Lattice>(cells.length).fill(lattice) };
  const x = positionsOn(mesh, patches);
  const atVertices = (values: Float64Array): Float64Array =>
    values.filter((_, k) => k % count === 0 || k === values.length - 1);
  const chart = (name: string, y: Float64Array, { title, caption, scale, range }: Style, hasDots = false): Chart => ({
    kind: 'chart',
    title,
    caption,
    x: { label: 'x' },
    y: { label: name, log: scale === 'log' || scale === 'sizes', range },
    series: [
      { name, x, y },
      ...(hasDots ? [{ name, x: atVertices(x), y: atVertices(y), mark: 'points' as const }] : []),
    ],
  });
  return {
    field: (field, style) => chart(field.name, fieldOn(mesh, patches, field), style, style.showsEdges),
    perCell: (valueOf, style) => chart('', cellValuesOn(patches, valueOf), style),
  };
}

function peakCell({ cellCount }: Mesh, { values }: NodalField): number {
  let peak = 0;
  for (let k = 0; k < values.length; k++) if (Math.abs(values[k]) > Math.abs(values[peak])) peak = k;
  return Math.floor(peak / (values.length / cellCount));
}

/** A solid is shown by cuts: through the peak of `focus`, or else its middle. */
export function viewOf(mesh: Mesh, focus?: NodalField): View {
  if (mesh.dimension === 1) return lineView(mesh);
  return surfaceView(mesh, mesh.dimension === 2 ? outside(mesh) : cuts(mesh, focus && peakCell(mesh, focus)));
}

export const boundaryView = (solid: Mesh): View => surfaceView(solid, outside(solid));
