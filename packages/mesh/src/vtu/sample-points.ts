import { withRoom } from '../arrays.js';
import { mapPoints } from '../cell-map.js';
import type { Mesh } from '../mesh.js';
import { referenceCell } from '../reference-cell.js';
import { entities } from '../topology.js';

/** A function that `writeVtu` samples cell by cell. */
export interface PointField {
  readonly components: number;
  /** Writes `components` numbers to `out` for every point of `reference`, which has d numbers per point. */
  sample(cell: number, reference: Float64Array, out: Float64Array): void;
}

export interface SampledPoints {
  readonly count: number;
  /** Per cell, the number of each lattice point. */
  readonly ofCell: Int32Array;
  /** The positions, then each field. The arrays may have spare room at the end. */
  readonly values: readonly Float64Array[];
}

/** Cells agree on a value when it differs by this share of the field's size in the cell. */
const AGREEMENT = 1e-10;

/**
 * Samples positions and fields on the same lattice in every cell. Cells share a point at a vertex or on an edge when
 * they agree on all its values, so continuous fields take little room and jumps stay sharp.
 */
export function samplePoints(
  mesh: Mesh,
  reference: Float64Array,
  degree: number,
  data: readonly PointField[],
): SampledPoints {
  const { dimension } = mesh;
  const perCell = reference.length / dimension;
  const jacobians = new Float64Array(reference.length * dimension);
  const fields: PointField[] = [
    { components: dimension, sample: (cell, at, out) => mapPoints(mesh, cell, at, out, jacobians) },
    ...data,
  ];
  const samples = fields.map(({ components }) => new Float64Array(components * perCell));
  const values = fields.map(({ components }) => new Float64Array(components * mesh.vertexCount));
  const sizes = new Float64Array(fields.length);
  const { slotCount, slotOf } = sharedSlots(mesh, reference, degree);
  const pointInSlot = new Int32Array(slotCount).fill(-1);
  const ofCell = new Int32Array(perCell * mesh.cellCount);
  const agrees = (local: number, point: number): boolean => {
    for (let f = 1; f < fields.length; f++) {
      const { components } = fields[f];
      for (let i = 0; i < components; i++) {
        const difference = samples[f][local * components + i] - values[f][point * components + i];
        if (!(Math.abs(difference) <= AGREEMENT * sizes[f])) return false;
      }
    }
    return true;
  };

  let count = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    for (let f = 0; f < fields.length; f++) {
      fields[f].sample(cell, reference, samples[f]);
      values[f] = withRoom(values[f], (count + perCell) * fields[f].components);
      sizes[f] = 0;
      for (const value of samples[f]) if (Number.isFinite(value)) sizes[f] = Math.max(sizes[f], Math.abs(value));
    }
    for (let local = 0; local < perCell; local++) {
      const slot = slotOf(cell, local);
      let point = slot < 0 ? -1 : pointInSlot[slot];
      if (point < 0 || !agrees(local, point)) {
        point = count++;
        if (slot >= 0) pointInSlot[slot] = point;
        for (let f = 0; f < fields.length; f++) {
          const { components } = fields[f];
          for (let i = 0; i < components; i++) values[f][point * components + i] = samples[f][local * components + i];
        }
      }
      ofCell[cell * perCell + local] = point;
    }
  }
  return { count, ofCell, values };
}

/** Numbers the lattice points on vertices and edges alike from all their cells. Other points get -1. */
function sharedSlots(
  mesh: Mesh,
  reference: Float64Array,
  degree: number,
): { slotCount: number; slotOf(cell: number, local: number): number } {
  const { dimension, vertexCount, vertices, entities: local } = referenceCell(mesh.shape);
  const edges = degree > 1 ? entities(mesh, 1) : { count: 0, ofCell: new Int32Array() };
  const placeOf = new Map<string, { edge: number; step: number }>();
  local[1].forEach(([a, b], edge) => {
    for (let step = 0; step <= degree; step++) {
      placeOf.set(String(vertices[a].map((start, i) => start * degree + (vertices[b][i] - start) * step)), {
        edge,
        step,
      });
    }
  });
  const places = Array.from({ length: reference.length / dimension }, (_, point) =>
    placeOf.get(
      String(reference.subarray(point * dimension, (point + 1) * dimension).map((xi) => Math.round(xi * degree))),
    ),
  );
  return {
    slotCount: mesh.vertexCount + edges.count * (degree - 1),
    slotOf(cell, point) {
      const place = places[point];
      if (!place) return -1;
      const a = mesh.cells[cell * vertexCount + local[1][place.edge][0]];
      const b = mesh.cells[cell * vertexCount + local[1][place.edge][1]];
      if (place.step === 0 || place.step === degree) return place.step === 0 ? a : b;
      const edge = edges.ofCell[cell * local[1].length + place.edge];
      return mesh.vertexCount + edge * (degree - 1) + (a < b ? place.step : degree - place.step) - 1;
    },
  };
}
