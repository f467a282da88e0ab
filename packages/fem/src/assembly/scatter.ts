import type { SparseMatrix } from '@x/linalg';
import { condense } from '../space/cell-values.js';
import type { Space } from '../space/space.js';

/** For each column, its place in the row that was marked last. */
let placeOf = new Int32Array(0);

/** Adds cell matrices to the global one. The rows of a block are alike, so only one of them is searched. */
export class Scatter {
  /** The cell's unknowns, block by block. */
  private readonly byBlock: Int32Array;

  constructor(
    private readonly space: Space,
    private readonly matrix: SparseMatrix,
  ) {
    const { localBlock } = space;
    this.byBlock = Int32Array.from(localBlock.keys()).sort((i, j) => localBlock[i] - localBlock[j]);
    if (placeOf.length < matrix.size) placeOf = new Int32Array(matrix.size);
  }

  /** Adds `factor` times the matrix whose rows begin at `local[at]`, and may overwrite that. */
  add(cell: number, factor: number, local: Float64Array, at: number): void {
    const { byBlock, space } = this;
    const { cellDofs, dofsPerCell, localBlock } = space;
    const { rowStart, columns, values } = this.matrix;
    const places = placeOf;
    const base = cell * dofsPerCell;
    if (space.hanging?.[cell]) this.condense(cell, local, at);
    for (let k = 0, block = -1; k < dofsPerCell; k++) {
      const i = byBlock[k];
      const row = cellDofs[base + i];
      const start = rowStart[row];
      if (localBlock[i] !== block)
        for (let entry = start, end = rowStart[row + 1]; entry < end; entry++) places[columns[entry]] = entry - start;
      block = localBlock[i];
      for (let j = 0, from = at + i * dofsPerCell; j < dofsPerCell; j++)
        values[start + places[cellDofs[base + j]]] += factor * local[from + j];
    }
  }

  private condense(cell: number, local: Float64Array, at: number): void {
    const size = this.space.dofsPerCell;
    for (let row = 0; row < size; row++) condense(this.space, cell, local, at + row * size);
    for (let column = 0; column < size; column++) condense(this.space, cell, local, at + column, size);
  }
}
