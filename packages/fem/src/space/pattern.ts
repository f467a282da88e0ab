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

/** For each block, the blocks that share a cell with it, ascending. */
function blockNeighbours({ cellBlocks, blocksPerCell, blockStart }: Blocks): { start: Int32Array; list: Int32Array } {
  const blockCount = blockStart.length - 1;
  const cellStart = new Int32Array(blockCount + 2);
  for (let k = 0; k < cellBlocks.length; k++) cellStart[cellBlocks[k] + 2]++;
  for (let block = 0; block < blockCount; block++) cellStart[block + 2] += cellStart[block + 1];
  const cellBase = new Int32Array(cellBlocks.length);
  for (let k = 0; k < cellBlocks.length; k++) cellBase[cellStart[cellBlocks[k] + 1]++] = k - (k % blocksPerCell);

  const start = new Int32Array(blockCount + 1);
  const list = new Int32Array(cellBlocks.length * blocksPerCell);
  const seenBy = new Int32Array(blockCount).fill(-1);
  let end = 0;
  for (let block = 0; block < blockCount; block++) {
    for (let c = cellStart[block]; c < cellStart[block + 1]; c++) {
      for (let slot = 0; slot < blocksPerCell; slot++) {
        const other = cellBlocks[cellBase[c] + slot];
        if (seenBy[other] === block) continue;
        seenBy[other] = block;
        let place = end++;
        for (; place > start[block] && list[place - 1] > other; place--) list[place] = list[place - 1];
        list[place] = other;
      }
    }
    start[block + 1] = end;
  }
  return { start, list };
}

/** Couples all unknowns that share a cell, or one of the `pairs` of cells. `extra` further unknowns at the end get a diagonal entry only. */
export function sparsityPattern(space: Space, extra: number, pairs?: Int32Array): SparsePattern {
  const { blockStart } = space;
  const { start, list } = blockNeighbours(pairs ? joined(space, pairs) : space);
  const size = space.size + extra;
  const rowStart = new Int32Array(size + 1);
  for (let block = 0; block + 1 < blockStart.length; block++) {
    let length = 0;
    for (let k = start[block]; k < start[block + 1]; k++) length += blockStart[list[k] + 1] - blockStart[list[k]];
    for (let row = blockStart[block]; row < blockStart[block + 1]; row++) rowStart[row + 1] = rowStart[row] + length;
  }
  for (let row = space.size; row < size; row++) rowStart[row + 1] = rowStart[row] + 1;

  const columns = new Int32Array(rowStart[size]);
  let end = 0;
  for (let block = 0; block + 1 < blockStart.length; block++) {
    for (let row = blockStart[block]; row < blockStart[block + 1]; row++) {
      for (let k = start[block]; k < start[block + 1]; k++) {
        for (let column = blockStart[list[k]]; column < blockStart[list[k] + 1]; column++) columns[end++] = column;
      }
    }
  }
  for (let row = space.size; row < size; row++) columns[end++] = row;
  return { size, rowStart, columns };
}

/** The position of an entry that the pattern holds. */
export function entryPosition({ rowStart, columns }: SparsePattern, row: number, column: number): number {
  let low = rowStart[row];
  let high = rowStart[row + 1] - 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (columns[middle] < column) low = middle + 1;
    else high = middle;
  }
  return low;
}
