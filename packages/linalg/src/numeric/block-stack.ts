import type { Workspace } from '../wasm/workspace.js';

/** The contribution blocks that wait for their parents: in the work space, or outside it when a front needs the room. */
export class BlockStack {
  count = 0;
  /** For each block: the front that left it, and the number of pivots that it delays. */
  readonly front: Int32Array;
  readonly delays: Int32Array;
  private readonly address: Uint32Array;
  /** The lowest blocks, once they have been moved out. */
  private readonly evicted: Float64Array[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly symmetric: boolean,
    fronts: number,
    bottom: number,
  ) {
    this.front = new Int32Array(fronts);
    this.delays = new Int32Array(fronts);
    this.address = new Uint32Array(fronts + 1);
    this.address[0] = bottom;
  }

  /** The first free address. */
  get top(): number {
    return this.address[this.count];
  }

  push(front: number, delays: number, corner: number, stride: number, size: number): void {
    const { kernels } = this.workspace;
    const end = (this.symmetric ? kernels.stackLower : kernels.stackSquare)(this.top, corner, stride, size);
    this.note(front, delays, end);
  }

  /** Pushes a block that was stacked elsewhere. */
  pushCopy(front: number, delays: number, numbers: Float64Array): void {
    this.workspace.extend(this.top + numbers.byteLength);
    this.workspace.doubles.set(numbers, this.top / 8);
    this.note(front, delays, this.top + numbers.byteLength);
  }

  private note(front: number, delays: number, end: number): void {
    this.front[this.count] = front;
    this.delays[this.count] = delays;
    this.address[++this.count] = end;
  }

  truncate(count: number): void {
    this.count = count;
    if (this.evicted.length > count) this.evicted.length = count;
  }

  /** Moves every block out of the work space. */
  evict(): void {
    const { address, evicted } = this;
    for (let block = evicted.length; block < this.count; block++) {
      evicted.push(this.workspace.doubles.slice(address[block] / 8, address[block + 1] / 8));
    }
    address.fill(address[0], 1, this.count + 1);
  }

  /** Adds a block of `size` rows to a front. An evicted one passes through `scratch`, column by column. */
  addTo(front: number, stride: number, block: number, size: number, places: number, scratch: number): void {
    const { kernels, doubles } = this.workspace;
    const add = this.symmetric ? kernels.addLower : kernels.addSquare;
    if (block >= this.evicted.length) return add(front, stride, this.address[block], size, places, 0, size);
    for (let column = 0, start = 0; column < size; column++) {
      const end = start + (this.symmetric ? size - column : size);
      doubles.set(this.evicted[block].subarray(start, end), scratch / 8);
      add(front, stride, scratch, size, places, column, column + 1);
      start = end;
    }
  }
}
