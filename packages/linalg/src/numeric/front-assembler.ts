import type { FrontTree } from '../analysis/front-tree.js';
import type { MirroredMatrix } from '../analysis/symmetric-pattern.js';
import { MOST_BYTES, MOST_FRONT_ROWS, type Workspace } from '../wasm/workspace.js';
import { BlockStack } from './block-stack.js';
import type { Remainder } from './branch-slot.js';
import { scratchBytesFor, type DenseFront } from './dense-front.js';
import type { Scaling } from './scaling.js';
import { PAGE_BYTES } from './pages.js';

// The work space, in bytes. The current front lies on top of the stack, and the kernels' scratch on top of that.
export const ROW_LABELS = 0;
export const COLUMN_LABELS = ROW_LABELS + 4 * MOST_FRONT_ROWS;
const PLACES = COLUMN_LABELS + 4 * MOST_FRONT_ROWS;
export const LOWER_PAGE = PLACES + 4 * MOST_FRONT_ROWS;
export const UPPER_PAGE = LOWER_PAGE + PAGE_BYTES;
const STACK = UPPER_PAGE + PAGE_BYTES;

const ALIGNMENT = 64;

/** The multifrontal method of Duff and Reid (1983): assembles the fronts in postorder, and stacks what they leave. */
export class FrontAssembler implements DenseFront {
  /** The current front: its address and the bytes from one column to the next. */
  address = 0;
  stride = 0;
  size = 0;
  /** Its own pivots and those that its children delayed, which come first. */
  fullySummed = 0;
  scratch = 0;

  /** For each position in the current front, its row there. */
  private readonly place: Int32Array;
  private readonly blocks: BlockStack;
  /** The row and the column label of each delayed pivot on the stack. */
  private readonly delayed: number[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly matrix: MirroredMatrix,
    private readonly scaling: Scaling,
    private readonly tree: FrontTree,
    private readonly symmetric: boolean,
    /** The stack leaves the work space when it and a front would take more bytes than this. */
    private readonly budget: number = MOST_BYTES,
  ) {
    workspace.claim(this.plannedBytes());
    this.place = new Int32Array(matrix.size);
    this.blocks = new BlockStack(workspace, symmetric, tree.parent.length, STACK);
  }

  assemble(front: number): void {
    const { pivotStart, boundaryStart, parent } = this.tree;
    const { blocks } = this;
    let firstChild = blocks.count;
    let delays = 0;
    while (firstChild > 0 && parent[blocks.front[firstChild - 1]] === front) delays += blocks.delays[--firstChild];
    this.fullySummed = pivotStart[front + 1] - pivotStart[front] + delays;
    const size = (this.size = this.fullySummed + boundaryStart[front + 1] - boundaryStart[front]);
    const bytes = this.bytesFor(size);
    if (blocks.top + bytes > this.budget) blocks.evict();
    this.workspace.extend(blocks.top + bytes);
    this.stride = this.strideFor(size);
    this.address = Math.ceil(blocks.top / ALIGNMENT) * ALIGNMENT;
    this.scratch = this.address + this.stride * (size + 3);

    const { kernels } = this.workspace;
    this.label(front, delays);
    if (this.symmetric) kernels.clearLower(this.address, this.stride, size);
    else kernels.clearSquare(this.address, this.stride, size);
    this.addEntries(front);
    for (let block = firstChild, delayedPlace = this.fullySummed - delays; block < blocks.count; block++) {
      this.addBlock(block, delayedPlace);
      delayedPlace += blocks.delays[block];
    }
    blocks.truncate(firstChild);
  }

  /** Stacks what is left of the current front after its first `pivots` rows and columns. */
  stack(front: number, pivots: number): void {
    const { integers } = this.workspace;
    for (let i = pivots; i < this.fullySummed; i++) {
      this.delayed.push(integers[ROW_LABELS / 4 + i], integers[COLUMN_LABELS / 4 + i]);
    }
    if (this.tree.parent[front] < 0) return;
    const corner = this.address + pivots * (this.stride + 8);
    this.blocks.push(front, this.fullySummed - pivots, corner, this.stride, this.size - pivots);
  }

  /** Stacks what a front has left that was eliminated in a branch. */
  adopt(front: number, { numbers, delayed }: Remainder): void {
    if (this.tree.parent[front] < 0) return;
    if (this.blocks.top + numbers.byteLength > this.budget) this.blocks.evict();
    for (const label of delayed) this.delayed.push(label);
    this.blocks.pushCopy(front, delayed.length / 2, numbers);
  }

  private strideFor(size: number): number {
    return 8 * ((size + (this.symmetric ? 3 : 6)) & ~3);
  }

  /** A front with its scratch. */
  private bytesFor(size: number): number {
    return ALIGNMENT + this.strideFor(size) * (size + 3) + scratchBytesFor(this.workspace, size);
  }

  /** The work space needed if no pivot is delayed. Claiming it first saves copies, and refuses before any work. */
  private plannedBytes(): number {
    const { pivotStart, boundaryStart, parent } = this.tree;
    const childBytes = new Float64Array(parent.length);
    let most = STACK;
    for (let front = 0, top = STACK; front < parent.length; front++) {
      const boundary = boundaryStart[front + 1] - boundaryStart[front];
      const bytes = this.bytesFor(pivotStart[front + 1] - pivotStart[front] + boundary);
      most = Math.max(most, STACK + bytes, Math.min(top + bytes, this.budget));
      const blockBytes = this.symmetric ? 4 * boundary * (boundary + 1) : 8 * boundary * boundary;
      top += blockBytes - childBytes[front];
      if (parent[front] >= 0) childBytes[parent[front]] += blockBytes;
    }
    return most;
  }

  private label(front: number, delays: number): void {
    const { pivotStart, boundaryStart, boundary } = this.tree;
    const { place, delayed } = this;
    const { integers } = this.workspace;
    let row = 0;
    for (let position = pivotStart[front], end = pivotStart[front + 1]; position < end; position++, row++) {
      integers[ROW_LABELS / 4 + row] = integers[COLUMN_LABELS / 4 + row] = position;
      place[position] = row;
    }
    for (let k = delayed.length - 2 * delays; k < delayed.length; k += 2, row++) {
      integers[ROW_LABELS / 4 + row] = delayed[k];
      integers[COLUMN_LABELS / 4 + row] = delayed[k + 1];
    }
    if (delays > 0) delayed.length -= 2 * delays;
    for (let k = boundaryStart[front], end = boundaryStart[front + 1]; k < end; k++, row++) {
      integers[ROW_LABELS / 4 + row] = integers[COLUMN_LABELS / 4 + row] = boundary[k];
      place[boundary[k]] = row;
    }
  }

  /** Writes the scaled entries that lie in the rows and columns of the front's own pivots. */
  private addEntries(front: number): void {
    const { rowStart, columns, values, mirror, mirrorStart, rankInNode } = this.matrix;
    const { pivotStart, unknownAt, positionOf } = this.tree;
    const { rowScale, columnScale } = this.scaling;
    const { place, symmetric } = this;
    const { doubles } = this.workspace;
    const corner = this.address >>> 3;
    const step = this.stride >>> 3;
    for (let position = pivotStart[front], pivot = 0; position < pivotStart[front + 1]; position++, pivot++) {
      const unknown = unknownAt[position];
      const ownRowScale = rowScale[unknown];
      const ownColumnScale = columnScale[unknown];
      const ownColumn = corner + pivot * step;
      const toMirror = mirrorStart[unknown] - rowStart[unknown];
      const rank = rankInNode[unknown];
      for (let k = rowStart[unknown], end = rowStart[unknown + 1]; k < end; k++) {
        const other = columns[k];
        const otherPosition = positionOf[other];
        if (otherPosition < position) continue;
        const otherPlace = place[otherPosition];
        const value = values[k] * ownRowScale * columnScale[other];
        if (symmetric) {
          doubles[ownColumn + otherPlace] = value;
        } else {
          doubles[corner + otherPlace * step + pivot] = value;
          doubles[ownColumn + otherPlace] = values[mirror[toMirror + k] + rank] * rowScale[other] * ownColumnScale;
        }
      }
    }
  }

  private addBlock(block: number, delayedPlace: number): void {
    const { boundaryStart, boundary } = this.tree;
    const { integers } = this.workspace;
    const { place } = this;
    const child = this.blocks.front[block];
    let size = 0;
    for (; size < this.blocks.delays[block]; size++) integers[PLACES / 4 + size] = delayedPlace + size;
    for (let k = boundaryStart[child], end = boundaryStart[child + 1]; k < end; k++) {
      integers[PLACES / 4 + size++] = place[boundary[k]];
    }
    this.blocks.addTo(this.address, this.stride, block, size, PLACES, this.scratch);
  }
}
