import type { SparseMatrix } from '@x/linalg';
import { condense } from '../space/cell-values.js';
import type { Space } from '../space/space.js';

/** Adds cell matrices to the global one. With the cell's unknowns sorted, one walk along a row finds them all. */
export class Scatter {
  /** The cell's unknowns in ascending order, and their numbers in the cell. */
  private readonly sorted: Int32Array;
  private readonly locals: Int32Array;

  constructor(
    private readonly space: Space,
    private readonly matrix: SparseMatrix,
  ) {
    this.sorted = new Int32Array(space.dofsPerCell);
    this.locals = new Int32Array(space.dofsPerCell);
  }

  /** Adds `factor` times the matrix whose rows begin at `local[at]`, and may overwrite that. */
  add(cell: number, factor: number, local: Float64Array, at: number): void {
    const { sorted, locals, space } = this;
    const { dofsPerCell } = space;
    const { rowStart, columns, values } = this.matrix;
    if (space.hanging?.[cell]) this.condense(cell, local, at);
    this.sort(cell);
    for (let i = 0; i < dofsPerCell; i++) {
      const from = at + locals[i] * dofsPerCell;
      for (let j = 0, entry = rowStart[sorted[i]]; j < dofsPerCell; j++) {
        const column = sorted[j];
        while (columns[entry] < column) entry++;
        values[entry] += factor * local[from + locals[j]];
      }
    }
  }

  private sort(cell: number): void {
    const { sorted, locals } = this;
    const { cellDofs, dofsPerCell } = this.space;
    for (let j = 0, base = cell * dofsPerCell; j < dofsPerCell; j++) {
      const unknown = cellDofs[base + j];
      let place = j;
      for (; place > 0 && sorted[place - 1] > unknown; place--) {
        sorted[place] = sorted[place - 1];
        locals[place] = locals[place - 1];
      }
      sorted[place] = unknown;
      locals[place] = j;
    }
  }

  private condense(cell: number, local: Float64Array, at: number): void {
    const size = this.space.dofsPerCell;
    for (let row = 0; row < size; row++) condense(this.space, cell, local, at + row * size);
    for (let column = 0; column < size; column++) condense(this.space, cell, local, at + column, size);
  }
}
