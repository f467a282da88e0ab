import type { SparseMatrix } from '@x/linalg';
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

  constructor(space: Space, matrix: SparseMatrix) {
    const { localBlock } = space;
    this.space = space;
    this.matrix = matrix;
    this.shifts = new Int32Array(space.blocksPerCell);
    this.places = new Int32Array(space.dofsPerCell);
    this.byBlock = Int32Array.from(localBlock.keys()).sort((i, j) => localBlock[i] - localBlock[j]);
  }

  add(cell: number, local: Float64Array): void {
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
