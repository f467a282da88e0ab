import type { SparseMatrix } from '../matrix.js';
import { SharedCode } from '../threads/shared-code.js';
import type { Arena } from './arena.js';
import { Breakdown } from './breakdown.js';
import type { HalfMatrix } from './half-matrix.js';
import type { Transfer } from './transfer.js';

/** For the 65,536 entries that a row of R A may have. */
const LIST_BYTES = 2 ** 21;
/** The room for the product, in entries of the fine matrix, at each attempt. A denser one is of no use. */
const ROOMS = [1, 8];

/** Short calls also let the optimised code take over soon. */
const ENTRIES_PER_PART = 2 ** 16;

/** Rows that lie anywhere: row i is from `spans[2 i]` up to `spans[2 i + 1]`. */
interface LooseRows {
  readonly spans: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

function transposed(arena: Arena, { spans, columns, values }: LooseRows, count: number): LooseRows {
  const moved = {
    spans: arena.allocate(Int32Array, spans.length).fill(0),
    columns: arena.allocate(Int32Array, count),
    values: arena.allocate(Float64Array, count),
  };
  const ends = moved.spans;
  for (let k = 0; k < count; k++) ends[2 * columns[k] + 1]++;
  for (let at = 0, start = 0; at < ends.length; at += 2) {
    const length = ends[at + 1];
    ends[at] = ends[at + 1] = start;
    start += length;
  }
  for (let at = 0; at < spans.length; at += 2) {
    for (let k = spans[at], end = spans[at + 1]; k < end; k++) {
      const place = ends[2 * columns[k] + 1]++;
      moved.columns[place] = at >> 1;
      moved.values[place] = values[k];
    }
  }
  return moved;
}

function countColumn({ spans, columns }: LooseRows, column: number, last: Int32Array, counts: Int32Array): void {
  for (let k = spans[2 * column], end = spans[2 * column + 1]; k < end; k++) {
    const row = columns[k];
    counts[row + 2] += Number(last[row] !== column);
    last[row] = column;
  }
}

function addColumn({ spans, columns, values }: LooseRows, column: number, last: Int32Array, sum: SparseMatrix): void {
  const { rowStart, columns: sumColumns, values: sumValues } = sum;
  for (let k = spans[2 * column], end = spans[2 * column + 1]; k < end; k++) {
    const row = columns[k];
    if (last[row] === column) {
      sumValues[rowStart[row + 1] - 1] += values[k];
      continue;
    }
    const place = rowStart[row + 1]++;
    sumColumns[place] = last[row] = column;
    sumValues[place] = values[k];
  }
}

/** The transpose of the sum. Going by columns sorts its rows. */
function transposedSum(first: LooseRows, second: LooseRows): SparseMatrix {
  const size = first.spans.length / 2;
  const last = new Int32Array(size).fill(-1);
  const starts = new Int32Array(size + 2);
  for (let column = 0; column < size; column++) {
    countColumn(first, column, last, starts);
    countColumn(second, column, last, starts);
  }
  for (let row = 0; row < size; row++) starts[row + 2] += starts[row + 1];
  const count = starts[size + 1];
  const sum = {
    size,
    rowStart: starts.subarray(0, -1),
    columns: new Int32Array(count),
    values: new Float64Array(count),
  };
  last.fill(-1);
  for (let column = 0; column < size; column++) {
    addColumn(first, column, last, sum);
    addColumn(second, column, last, sum);
  }
  return sum;
}

function productWithin(arena: Arena, matrix: HalfMatrix, transfer: Transfer, room: number): SparseMatrix | undefined {
  const { restriction, prolongation, coarseSize } = transfer;
  const parts = Math.ceil(room / ENTRIES_PER_PART);
  const scratchBytes = 2 * LIST_BYTES + 64 * Math.ceil((matrix.diagonal.length + coarseSize) / 16);
  const taken = arena.allocate(Int32Array, 1).fill(0);
  const spans = arena.allocate(Int32Array, 2 * coarseSize);
  const columns = arena.allocate(Int32Array, room);
  const lower = arena.allocate(Float64Array, room);
  const upper = matrix.lower === matrix.upper ? lower : arena.allocate(Float64Array, room);
  arena.borrow(() => {
    const arrays = [
      arena.allocate(Uint8Array, SharedCode.MOST_THREADS * scratchBytes),
      ...[matrix.starts, matrix.columns, matrix.diagonal, matrix.lower, matrix.upper],
      ...[restriction.starts, restriction.entries, prolongation.starts, prolongation.entries],
      ...[taken, spans, columns, lower, upper],
    ];
    const sizes = [parts, coarseSize, room, LIST_BYTES, scratchBytes];
    arena.code.runParts('project', parts, ...sizes, ...arrays.map((array) => array.byteOffset));
  });
  if (taken[0] > room) return undefined;
  return transposedSum(
    { spans, columns, values: upper },
    transposed(arena, { spans, columns, values: lower }, taken[0]),
  );
}

/** Pᵀ A P. */
export function galerkinProduct(arena: Arena, matrix: HalfMatrix, transfer: Transfer): SparseMatrix {
  const size = matrix.diagonal.length;
  for (const share of ROOMS) {
    const room = share * (matrix.starts[size] + size);
    const product = arena.borrow(() => productWithin(arena, matrix, transfer, room));
    if (product) return product;
  }
  throw new Breakdown();
}
