import type { Arena } from './arena.js';

/** A rectangular matrix in compressed rows, from the `coarseSize` unknowns of a level to those of the next finer. */
export interface Prolongation {
  readonly coarseSize: number;
  readonly rowStart: Int32Array;
  /** In any order within a row. */
  readonly columns: Int32Array;
  readonly weights: Float32Array;
}

/** The layout of assembly/multigrid/transfer.ts. */
export interface PackedRows {
  readonly starts: Int32Array;
  readonly entries: Int32Array;
}

/** A prolongation and its transpose, in an arena. */
export class Transfer {
  readonly coarseSize: number;
  readonly prolongation: PackedRows;
  readonly restriction: PackedRows;

  /** The fine rows go in the order of `unknowns`. */
  constructor(
    private readonly arena: Arena,
    { coarseSize, rowStart, columns, weights }: Prolongation,
    unknowns: Int32Array,
  ) {
    const rowsOf = (size: number): PackedRows => ({
      starts: arena.allocate(Int32Array, size + 2),
      entries: arena.allocate(Int32Array, 2 * rowStart[rowStart.length - 1]),
    });
    this.coarseSize = coarseSize;
    this.restriction = rowsOf(coarseSize);
    const { starts, entries } = (this.prolongation = rowsOf(unknowns.length));
    const bits = new Int32Array(weights.buffer, weights.byteOffset, weights.length);
    starts[0] = 0;
    for (let place = 0, end = 0; place < unknowns.length; place++) {
      for (let k = rowStart[unknowns[place]], last = rowStart[unknowns[place] + 1]; k < last; k++, end++) {
        if (columns[k] >>> 0 >= coarseSize) throw new RangeError(`A prolongation has the stray column ${columns[k]}.`);
        entries[2 * end] = columns[k] << 3;
        entries[2 * end + 1] = bits[k];
      }
      starts[place + 1] = end;
    }
    this.transpose();
  }

  /** Moves the coarse unknowns to their `places`. */
  renumber(places: Int32Array): void {
    const { starts, entries } = this.prolongation;
    for (let at = 0, end = 2 * starts[starts.length - 2]; at < end; at += 2)
      entries[at] = places[entries[at] >> 3] << 3;
    this.transpose();
  }

  private transpose(): void {
    const { prolongation, restriction } = this;
    const addresses = [prolongation, restriction].flatMap(({ starts, entries }) => [
      starts.byteOffset,
      entries.byteOffset,
    ]);
    this.arena.code.exports.transpose(prolongation.starts.length - 2, this.coarseSize, ...addresses);
  }
}
