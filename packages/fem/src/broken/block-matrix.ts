import type { SparseMatrix, SparsePattern } from '@x/linalg';
import { interiorFaces } from '@x/mesh/internal';
import { facetsPerCell } from '../assembly/places.js';
import { memo } from '../memo.js';
import { range } from '../vectors.js';
import type { BrokenSpace } from './space.js';

interface Layout {
  readonly pattern: SparsePattern;
  /** Per cell, itself and its neighbours, ascending; and where each one's columns start within a row. */
  readonly neighbours: readonly number[][];
  readonly offsets: readonly number[][];
}

const layouts = new WeakMap<BrokenSpace, Layout>();

function layoutOf({ mesh, size, cellStarts }: BrokenSpace, extra: number): Layout {
  const neighbours = range(mesh.cellCount).map((cell) => [cell]);
  const cells = interiorFaces(mesh).sides.map((side) => Math.floor(side / facetsPerCell(mesh)));
  cells.forEach((cell, k) => neighbours[cell].includes(cells[k ^ 1]) || neighbours[cell].push(cells[k ^ 1]));
  const rowStart = new Int32Array(size + extra + 1);
  const offsets = neighbours.map((own, cell) => {
    let length = 0;
    const starts = own
      .sort((a, b) => a - b)
      .map(
        (other) => (length += cellStarts[other + 1] - cellStarts[other]) - cellStarts[other + 1] + cellStarts[other],
      );
    for (let row = cellStarts[cell]; row < cellStarts[cell + 1]; row++) rowStart[row + 1] = rowStart[row] + length;
    return starts;
  });
  for (let row = size; row < size + extra; row++) rowStart[row + 1] = rowStart[row] + 1;
  const columns = new Int32Array(rowStart[size + extra]);
  let end = 0;
  neighbours.forEach((own, cell) => {
    for (let row = cellStarts[cell]; row < cellStarts[cell + 1]; row++)
      for (const other of own)
        for (let column = cellStarts[other]; column < cellStarts[other + 1]; column++) columns[end++] = column;
  });
  for (let row = size; row < size + extra; row++) columns[end++] = row;
  return { pattern: { size: size + extra, rowStart, columns }, neighbours, offsets };
}

/** A full block for each cell with itself and with each neighbour. `extra` further unknowns have a 1 on the diagonal. */
export class BlockMatrix {
  readonly sparse: SparseMatrix;
  private readonly layout: Layout;

  constructor(
    private readonly space: BrokenSpace,
    private readonly extra: number,
  ) {
    this.layout = memo(layouts, space, () => layoutOf(space, extra));
    const { pattern } = this.layout;
    this.sparse = {
      ...pattern,
      values: new Float64Array(pattern.columns.length).fill(1, pattern.columns.length - extra),
    };
  }

  /** Adds the block of two components, from rows that are `stride` apart. */
  add(cell: number, test: number, other: number, trial: number, entries: Float64Array, stride: number, from = 0): void {
    const { space } = this;
    const { values } = this.sparse;
    const [height, width, length] = [space.count(cell, test), space.count(other, trial), this.rowLength(cell)];
    for (let i = 0, at = this.position(cell, test, other, trial); i < height; i++, at += length)
      for (let j = 0, e = from + i * stride; j < width; j++) values[at + j] += entries[e + j];
  }

  /** The part that belongs to lower degrees. */
  restrictedTo(lower: BrokenSpace): BlockMatrix {
    const part = new BlockMatrix(lower, this.extra);
    const { length } = lower.components;
    this.layout.neighbours.forEach((own, cell) => {
      for (const other of own)
        for (let test = 0; test < length; test++)
          for (let trial = 0; trial < length; trial++)
            part.add(
              cell,
              test,
              other,
              trial,
              this.sparse.values,
              this.rowLength(cell),
              this.position(cell, test, other, trial),
            );
    });
    return part;
  }

  private rowLength(cell: number): number {
    const row = this.space.cellStarts[cell];
    return this.sparse.rowStart[row + 1] - this.sparse.rowStart[row];
  }

  private position(cell: number, test: number, other: number, trial: number): number {
    const { space, layout } = this;
    const offset = layout.offsets[cell][layout.neighbours[cell].indexOf(other)];
    return this.sparse.rowStart[space.start(cell, test)] + offset + space.start(other, trial) - space.cellStarts[other];
  }
}
