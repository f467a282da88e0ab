import { entryPosition } from '../entries.js';
import type { SparseMatrix } from '../matrix.js';
import type { Arena } from './arena.js';
import { Breakdown } from './breakdown.js';
import { partsFor } from './kernels.js';

/** Beside the diagonal, such an entry is the round-off of a zero. It is added to the diagonal, which keeps row sums. */
const NEGLIGIBLE = 2e-14;
/** About the least that a level's transfer and vectors go on to take. */
const LATER_BYTES_PER_ROW = 72;

/** An order of the free unknowns: parts that do not touch each other, and then the seams between them. */
export interface Numbering {
  /** For each unknown its place, or -1. */
  readonly places: Int32Array;
  /** The unknown at each place. */
  readonly unknowns: Int32Array;
  /** Where each part begins, where the seams do, and where they end. */
  readonly bounds: readonly number[];
}

/** The layout of assembly/multigrid/smoother.ts. A symmetric matrix has one array for `lower` and `upper`. */
export interface HalfMatrix {
  readonly bounds: Int32Array;
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly diagonal: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export function numberInParts({ size, rowStart, columns }: SparseMatrix, held?: Uint8Array): Numbering {
  const parts = partsFor(size);
  const places = new Int32Array(size);
  const unknowns = new Int32Array(size);
  const seams: number[] = [];
  const bounds = [0];
  let count = 0;
  for (let part = 0, row = 0; part < parts; part++) {
    for (const first = row, end = Math.floor((size * (part + 1)) / parts); row < end; row++) {
      if (held?.[row]) places[row] = -1;
      else if (columns[rowStart[row]] < first) seams.push(row);
      else unknowns[(places[row] = count++)] = row;
    }
    bounds.push(count);
  }
  for (const row of seams) unknowns[(places[row] = count++)] = row;
  return { places, unknowns: unknowns.subarray(0, count), bounds: [...bounds, count] };
}

const unsymmetricPattern = (): RangeError => new RangeError('Multigrid needs a matrix whose pattern is symmetric.');

export function checkSymmetricPattern({ size, rowStart, columns }: SparseMatrix): void {
  const next = rowStart.slice();
  for (let row = 0; row < size; row++) {
    for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) {
      const mirror = next[columns[k]]++;
      if (mirror >= rowStart[columns[k] + 1] || columns[mirror] !== row) throw unsymmetricPattern();
    }
  }
}

export function packHalf(
  arena: Arena,
  matrix: SparseMatrix,
  kinds: Uint16Array,
  { places, unknowns, bounds }: Numbering,
  symmetric: boolean,
): HalfMatrix {
  const { rowStart, columns: fullColumns, values } = matrix;
  const size = unknowns.length;
  const room = (fullColumns.length >> 1) + size;
  const packedBounds = arena.allocate(Int32Array, bounds.length);
  const starts = arena.allocate(Int32Array, size + 1);
  const diagonal = arena.allocate(Float64Array, size);
  const columns = arena.allocate(Int32Array, room);
  const lower = arena.allocate(Float64Array, room);
  const upper = symmetric ? lower : arena.allocate(Float64Array, room);
  const firstOnSeam = bounds[bounds.length - 2];
  packedBounds.set(bounds);
  starts[0] = 0;

  const packRow = (place: number): number => {
    const row = unknowns[place];
    let own = rowStart[row];
    while (own < rowStart[row + 1] && fullColumns[own] !== row) own++;
    if (own === rowStart[row + 1] || values[own] === 0) throw new Breakdown();
    const negligible = NEGLIGIBLE * Math.abs(values[own]);
    let end = starts[place];
    diagonal[place] = values[own];
    for (let k = rowStart[row], last = place < firstOnSeam ? own : rowStart[row + 1]; k < last; k++) {
      const column = fullColumns[k];
      const other = places[column];
      if (other < 0 || other >= place) continue;
      const value = values[k];
      const mirrored = symmetric ? value : values[entryPosition(matrix, column, row)];
      const size = Math.abs(value) + Math.abs(mirrored);
      if (
        size <= negligible &&
        (size === 0 || (kinds[row] === kinds[column] && size <= NEGLIGIBLE * Math.abs(diagonal[other])))
      ) {
        diagonal[place] += value;
        diagonal[other] += mirrored;
        continue;
      }
      columns[end] = other << 3;
      lower[end] = value;
      upper[end++] = mirrored;
    }
    if (end & 1) {
      columns[end] = place << 3;
      lower[end] = upper[end++] = 0;
    }
    return end;
  };
  const packRows = (): void => {
    for (let place = 0; place < size; place++) starts[place + 1] = packRow(place);
  };
  arena.touchDuring(packRows, LATER_BYTES_PER_ROW * size, partsFor(size));
  if (starts[size] > room) throw unsymmetricPattern();
  return { bounds: packedBounds, starts, columns, diagonal, lower, upper };
}
