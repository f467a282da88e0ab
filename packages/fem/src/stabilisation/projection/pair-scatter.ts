import type { SparseMatrix } from '@x/linalg';
import { entryPosition } from '@x/linalg/internal';
import type { Component, Space } from '../../space/space.js';

/** Adds columns on a pair of cells to the matrix. The rows of a block are alike, so each pair of blocks takes one search. */
export class PairScatter {
  private readonly space: Space;
  private readonly matrix: SparseMatrix;
  /** The unknowns of the first cell and then of the second, and for each its position among `blocks`. */
  private readonly dofs: Int32Array;
  private readonly slots: Int32Array;
  private readonly blocks: Int32Array;
  /** Per block of columns and block of rows: where in a row its column 0 would stand. */
  private readonly shifts: Int32Array;
  private readonly cells = Int32Array.of(-1, -1);

  constructor(space: Space, matrix: SparseMatrix) {
    const { dofsPerCell, blocksPerCell, localBlock } = space;
    this.space = space;
    this.matrix = matrix;
    this.dofs = new Int32Array(2 * dofsPerCell);
    this.slots = Int32Array.of(...localBlock, ...localBlock.map((slot) => slot + blocksPerCell));
    this.blocks = new Int32Array(2 * blocksPerCell);
    this.shifts = new Int32Array(this.blocks.length ** 2);
  }

  place(first: number, second: number): void {
    const { matrix, dofs, blocks, shifts, cells } = this;
    const { cellDofs, dofsPerCell, cellBlocks, blocksPerCell, blockStart } = this.space;
    if (cells[0] === first && cells[1] === second) return;
    cells[0] = first;
    cells[1] = second;
    for (let side = 0; side < 2; side++) {
      for (let i = 0; i < dofsPerCell; i++) dofs[side * dofsPerCell + i] = cellDofs[cells[side] * dofsPerCell + i];
      for (let i = 0; i < blocksPerCell; i++)
        blocks[side * blocksPerCell + i] = cellBlocks[cells[side] * blocksPerCell + i];
    }
    for (let r = 0; r < blocks.length; r++) {
      const row = blockStart[blocks[r]];
      for (let c = 0; c < blocks.length; c++) {
        const column = blockStart[blocks[c]];
        shifts[c * blocks.length + r] = entryPosition(matrix, row, column) - matrix.rowStart[row] - column;
      }
    }
  }

  /** `values` has the rows of one component on both cells. `index` counts all unknowns of both. */
  addColumn({ element, offset }: Pick<Component, 'element' | 'offset'>, index: number, values: Float64Array): void {
    const { dofs, slots, shifts } = this;
    const { rowStart, values: entries } = this.matrix;
    const column = dofs[index];
    const base = slots[index] * this.blocks.length;
    for (let side = 0, k = 0; side < 2; side++) {
      for (let i = side * this.space.dofsPerCell + offset, end = i + element.size; i < end; i++, k++) {
        entries[rowStart[dofs[i]] + shifts[base + slots[i]] + column] += values[k];
      }
    }
  }
}
