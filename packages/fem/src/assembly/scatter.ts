import type { SparseMatrix } from '@x/linalg';
import { condense } from '../space/cell-values.js';
import { entryPosition } from '../space/pattern.js';
import type { Space } from '../space/space.js';

/** Adds cell matrices to the global one. The rows of a block are alike, so one search per pair of blocks is enough. */
export class Scatter {
  private readonly space: Space;
  private readonly matrix: SparseMatrix;
  private readonly shifts: Int32Array;
  private readonly places: Int32Array;
  /** The cell's unknowns, block by block. */
  private readonly byBlock: Int32Array;
  private copy: Float64Array | undefined;

  constructor(space: Space, matrix: SparseMatrix) {
    const { localBlock } = space;
    this.space = space;
    this.matrix = matrix;
    this.shifts = new Int32Array(space.blocksPerCell);
    this.places = new Int32Array(space.dofsPerCell);
    this.byBlock = Int32Array.from(localBlock.keys()).sort((i, j) => localBlock[i] - localBlock[j]);
  }

  add(cell: number, given: Float64Array): void {
    const local = this.space.hanging?.[cell] ? this.condensed(cell, given) : given;
    const { byBlock, places } = this;
    const { cellDofs, dofsPerCell, localBlock } = this.space;
    const { rowStart, values } = this.matrix;
    for (let k = 0; k < dofsPerCell; k++) {
      const i = byBlock[k];
      const row = cellDofs[cell * dofsPerCell + i];
      if (k === 0 || localBlock[i] !== localBlock[byBlock[k - 1]]) this.findPlaces(cell, row);
      addAt(values, rowStart[row], places, local, i * dofsPerCell);
    }
  }

  /** A copy, since the blocks that are zero are not written anew for the next cell. */
  private condensed(cell: number, local: Float64Array): Float64Array {
    const { space } = this;
    const size = space.dofsPerCell;
    const copy = (this.copy ??= new Float64Array(local.length));
    copy.set(local);
    for (let row = 0; row < size; row++) condense(space, cell, copy, row * size);
    for (let column = 0; column < size; column++) condense(space, cell, copy, column, size);
    return copy;
  }

  /** Where in the row each of the cell's unknowns has its column. */
  private findPlaces(cell: number, row: number): void {
    const { matrix, shifts, places } = this;
    const { cellDofs, dofsPerCell, cellBlocks, blocksPerCell, blockStart, localBlock } = this.space;
    for (let slot = 0; slot < blocksPerCell; slot++) {
      const column = blockStart[cellBlocks[cell * blocksPerCell + slot]];
      shifts[slot] = entryPosition(matrix, row, column) - matrix.rowStart[row] - column;
    }
    for (let j = 0; j < dofsPerCell; j++) places[j] = shifts[localBlock[j]] + cellDofs[cell * dofsPerCell + j];
  }
}

function addAt(values: Float64Array, start: number, places: Int32Array, local: Float64Array, from: number): void {
  for (let j = 0; j < places.length; j++) values[start + places[j]] += local[from + j];
}
