import { checkLength, type SparseMatrix } from '../matrix.js';
import { BlockMatrix } from './block-matrix.js';
import { addProduct, Inverter } from './dense.js';
import { orderByDiscardedFill } from './discarded-fill.js';
import type { Preconditioner } from './system.js';

/** A ≈ (D + L)(I + U) in the order of elimination. The blocks are overwritten with L, U and the inverse of D. */
class BlockIlu implements Preconditioner {
  private readonly order: Int32Array;
  private readonly ranks: Int32Array;

  constructor(private readonly blocks: BlockMatrix) {
    this.order = orderByDiscardedFill(blocks);
    this.ranks = new Int32Array(blocks.count);
    this.order.forEach((block, rank) => (this.ranks[block] = rank));
    const inverter = new Inverter(blocks.widest);
    const work = new Float64Array(blocks.widest ** 2);
    for (const i of this.order) this.factoriseRow(i, inverter, work);
  }

  solve(b: Float64Array): Float64Array {
    const { order, ranks } = this;
    const { rowStart, columns, start, count } = this.blocks;
    checkLength('b', b, start[count]);
    const rest = b.slice();
    const x = new Float64Array(b.length);
    for (let rank = 0; rank < count; rank++) {
      const i = order[rank];
      for (let entry = rowStart[i] + 1; entry < rowStart[i + 1]; entry++) {
        if (ranks[columns[entry]] < rank) this.add(rest, -1, i, entry, x);
      }
      this.add(x, 1, i, rowStart[i], rest);
    }
    for (let rank = count - 1; rank >= 0; rank--) {
      const i = order[rank];
      for (let entry = rowStart[i] + 1; entry < rowStart[i + 1]; entry++) {
        if (ranks[columns[entry]] > rank) this.add(x, -1, i, entry, x);
      }
    }
    return x;
  }

  solveTransposed(b: Float64Array): Float64Array {
    const { order, ranks } = this;
    const { rowStart, columns, start, count } = this.blocks;
    checkLength('b', b, start[count]);
    const rest = b.slice();
    const x = new Float64Array(b.length);
    for (let rank = 0; rank < count; rank++) {
      const i = order[rank];
      for (let entry = rowStart[i] + 1; entry < rowStart[i + 1]; entry++) {
        if (ranks[columns[entry]] > rank) this.addTransposed(rest, -1, i, entry, rest);
      }
    }
    for (let rank = count - 1; rank >= 0; rank--) {
      const i = order[rank];
      this.addTransposed(x, 1, i, rowStart[i], rest);
      for (let entry = rowStart[i] + 1; entry < rowStart[i + 1]; entry++) {
        if (ranks[columns[entry]] < rank) this.addTransposed(rest, -1, i, entry, x);
      }
    }
    return x;
  }

  private factoriseRow(i: number, inverter: Inverter, work: Float64Array): void {
    const { blocks, ranks } = this;
    const { rowStart, columns } = blocks;
    const entries = Array.from({ length: rowStart[i + 1] - rowStart[i] }, (_, k) => rowStart[i] + k);
    const diagonal = blocks.block(rowStart[i]);
    for (const entry of entries.sort((a, b) => ranks[columns[a]] - ranks[columns[b]])) {
      const k = columns[entry];
      const block = blocks.block(entry);
      if (k === i) inverter.invert(diagonal, blocks.sizeOf(i), blocks.start[i]);
      else if (ranks[k] > ranks[i]) {
        work.set(block);
        addProduct(block.fill(0), 1, diagonal, work.subarray(0, block.length), blocks.sizeOf(i));
      } else {
        for (let upper = rowStart[k] + 1; upper < rowStart[k + 1]; upper++) {
          const target = ranks[columns[upper]] > ranks[k] ? blocks.find(i, columns[upper]) : -1;
          if (target >= 0) addProduct(blocks.block(target), -1, block, blocks.block(upper), blocks.sizeOf(k));
        }
      }
    }
  }

  /** Adds sign · B x to `target`, for the block B at `entry` of block row i. */
  private add(target: Float64Array, sign: number, i: number, entry: number, x: Float64Array): void {
    const { start, columns, offsets, values } = this.blocks;
    const first = start[columns[entry]];
    const end = start[columns[entry] + 1];
    for (let row = start[i], at = offsets[entry]; row < start[i + 1]; row++) {
      let sum = 0;
      for (let column = first; column < end; column++) sum += values[at++] * x[column];
      target[row] += sign * sum;
    }
  }

  private addTransposed(target: Float64Array, sign: number, i: number, entry: number, x: Float64Array): void {
    const { start, columns, offsets, values } = this.blocks;
    const first = start[columns[entry]];
    const end = start[columns[entry] + 1];
    for (let row = start[i], at = offsets[entry]; row < start[i + 1]; row++) {
      const factor = sign * x[row];
      for (let column = first; column < end; column++) target[column] += values[at++] * factor;
    }
  }
}

/**
 * Block ILU(0). Block k is the rows from `blockStart[k]` up to `blockStart[k + 1]`, and a block with any entry counts as
 * full. Throws a `SingularMatrixError` if a diagonal block is singular, as given or during elimination.
 */
export function blockIlu(matrix: SparseMatrix, blockStart: Int32Array): Preconditioner {
  return new BlockIlu(new BlockMatrix(matrix, blockStart.slice()));
}
