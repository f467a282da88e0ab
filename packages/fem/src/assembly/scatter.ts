import type { SparseMatrix } from '@x/linalg';
import { condense } from '../space/cell-values.js';
import type { Space } from '../space/space.js';

/** Adds cell matrices to the global one. The rows of a block are alike, so one search per pair of blocks is enough. */
export class Scatter {
  /** The first unknown of each of the cell's blocks. */
  private readonly firsts: Int32Array;
  private readonly shifts: Int32Array;
  private readonly places: Int32Array;
  /** The cell's unknowns, block by block. */
  private readonly byBlock: Int32Array;

  constructor(
    private readonly space: Space,
    private readonly matrix: SparseMatrix,
  ) {
    const { localBlock } = space;
    this.firsts = new Int32Array(space.blocksPerCell);
    this.shifts = new Int32Array(space.blocksPerCell);
    this.places = new Int32Array(space.dofsPerCell);
    this.byBlock = Int32Array.from(localBlock.keys()).sort((i, j) => localBlock[i] - localBlock[j]);
  }

  /** Adds `factor` times the matrix whose rows begin at `local[at]`, and may overwrite that. */
  add(cell: number, factor: number, local: Float64Array, at: number): void {
    const { byBlock, places, firsts, space } = this;
    const { cellDofs, dofsPerCell, localBlock, cellBlocks, blocksPerCell, blockStart } = space;
    const { rowStart, values } = this.matrix;
    if (space.hanging?.[cell]) this.condense(cell, local, at);
    for (let slot = 0; slot < blocksPerCell; slot++) firsts[slot] = blockStart[cellBlocks[cell * blocksPerCell + slot]];
    for (let k = 0, block = -1; k < dofsPerCell; k++) {
      const i = byBlock[k];
      const row = cellDofs[cell * dofsPerCell + i];
      if (localBlock[i] !== block) this.findPlaces(cell, row);
      block = localBlock[i];
      for (let j = 0, start = rowStart[row], from = at + i * dofsPerCell; j < dofsPerCell; j++)
        values[start + places[j]] += factor * local[from + j];
    }
  }

  private condense(cell: number, local: Float64Array, at: number): void {
    const size = this.space.dofsPerCell;
    for (let row = 0; row < size; row++) condense(this.space, cell, local, at + row * size);
    for (let column = 0; column < size; column++) condense(this.space, cell, local, at + column, size);
  }

  /** Where in the row each of the cell's unknowns has its column. Shar's bisection, here without a branch. */
  private findPlaces(cell: number, row: number): void {
    const { firsts, shifts, places } = this;
    const { rowStart, columns } = this.matrix;
    const { cellDofs, dofsPerCell, blocksPerCell, localBlock } = this.space;
    const start = rowStart[row];
    const length = rowStart[row + 1] - start;
    const stride = 1 << (31 - Math.clz32(length));
    for (let slot = 0; slot < blocksPerCell; slot++) {
      const column = firsts[slot];
      let low = (start + ((length - stride) & ~((column - columns[start + length - stride]) >> 31))) | 0;
      for (let half = stride >> 1; half > 0; half >>= 1)
        low = (low + (half & ~((column - columns[low + half]) >> 31))) | 0;
      shifts[slot] = low - start - column;
    }
    for (let j = 0, base = cell * dofsPerCell; j < dofsPerCell; j++)
      places[j] = shifts[localBlock[j]] + cellDofs[base + j];
  }
}
