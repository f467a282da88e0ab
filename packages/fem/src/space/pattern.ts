import type { SparsePattern } from '@x/linalg';
import type { Space } from './space.js';

type Blocks = Pick<Space, 'cellBlocks' | 'blocksPerCell' | 'blockStart'>;

/** Treats each pair as one cell. A cell without a partner is paired with itself. */
function joined({ cellBlocks, blocksPerCell, blockStart, mesh }: Space, pairs: Int32Array): Blocks {
  const paired = new Uint8Array(mesh.cellCount);
  for (const cell of pairs) paired[cell] = 1;
  const cells = [...pairs, ...Array.from(paired).flatMap((has, cell) => (has ? [] : [cell, cell]))];
  const blocks = new Int32Array(cells.length * blocksPerCell);
  cells.forEach((cell, k) =>
    blocks.set(cellBlocks.subarray(cell * blocksPerCell, (cell + 1) * blocksPerCell), k * blocksPerCell),
  );
  return { cellBlocks: blocks, blocksPerCell: 2 * blocksPerCell, blockStart };
}

/** For each block, where in `cellBlocks` the cells begin that list it. */
function cellsOfBlocks({ cellBlocks, blocksPerCell, blockStart }: Blocks): { start: Int32Array; bases: Int32Array } {
  const start = new Int32Array(blockStart.length + 1);
  for (let k = 0; k < cellBlocks.length; k++) start[cellBlocks[k] + 2]++;
  for (let block = 2; block < start.length; block++) start[block] += start[block - 1];
  const bases = new Int32Array(cellBlocks.length);
  for (let base = 0; base < cellBlocks.length; base += blocksPerCell)
    for (let k = base; k < base + blocksPerCell; k++) bases[start[cellBlocks[k] + 1]++] = base;
  return { start, bases };
}

/** Finds the blocks that share a cell with one block after the other. */
class Neighbours {
  private readonly seenBy: Int32Array;
  private readonly cells: ReturnType<typeof cellsOfBlocks>;

  constructor(private readonly blocks: Blocks) {
    this.seenBy = new Int32Array(blocks.blockStart.length).fill(-1);
    this.cells = cellsOfBlocks(blocks);
  }

  /** Lists them in ascending order from `first` on, and returns the end. */
  find(block: number, list: Int32Array, first: number): number {
    const { seenBy } = this;
    const { cellBlocks, blocksPerCell } = this.blocks;
    const { start, bases } = this.cells;
    let count = first;
    for (let c = start[block], last = start[block + 1]; c < last; c++) {
      for (let k = bases[c], end = k + blocksPerCell; k < end; k++) {
        const other = cellBlocks[k];
        if (seenBy[other] === block) continue;
        seenBy[other] = block;
        let place = count++;
        for (; place > first && list[place - 1] > other; place--) list[place] = list[place - 1];
        list[place] = other;
      }
    }
    return count;
  }
}

/** Couples all unknowns that share a cell, or one of the `pairs` of cells. `extra` further unknowns at the end get a diagonal entry only. */
export function sparsityPattern(space: Space, extra: number, pairs?: Int32Array): SparsePattern {
  const blocks = pairs ? joined(space, pairs) : space;
  const { blockStart } = space;
  const neighbours = new Neighbours(blocks);
  const size = space.size + extra;
  const rowStart = new Int32Array(size + 1);
  const [cliques, clique] = [blocks.cellBlocks.length / blocks.blocksPerCell, (pairs ? 2 : 1) * space.dofsPerCell];
  // As if no two cells shared an entry. Memory that is never touched costs nothing.
  const columns = new Int32Array(cliques * clique ** 2 + extra);
  const list = new Int32Array(blockStart.length);
  const areSingle = blockStart.length - 1 === space.size;
  let end = 0;
  for (let block = 0; block + 1 < blockStart.length; block++) {
    const first = end;
    end = areSingle
      ? neighbours.find(block, columns, first)
      : listUnknowns(list, neighbours.find(block, list, 0), blockStart, columns, first);
    rowStart[blockStart[block] + 1] = end;
    for (let row = blockStart[block] + 1, length = end - first; row < blockStart[block + 1]; row++) {
      columns.copyWithin(end, first, first + length);
      rowStart[row + 1] = end += length;
    }
  }
  for (let row = space.size; row < size; row++) {
    columns[end++] = row;
    rowStart[row + 1] = end;
  }
  return { size, rowStart, columns: columns.subarray(0, end) };
}

function listUnknowns(blocks: Int32Array, count: number, blockStart: Int32Array, out: Int32Array, end: number): number {
  for (let k = 0; k < count; k++)
    for (let column = blockStart[blocks[k]], last = blockStart[blocks[k] + 1]; column < last; column++)
      out[end++] = column;
  return end;
}
