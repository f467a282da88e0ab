import { SharedCode } from '../threads/shared-code.js';
import { instantiateKernels, type Kernels } from './kernels.js';

const WASM_PAGE = 2 ** 16;
const FIRST_BYTES = 2 ** 24;
export const MOST_BYTES = 2 ** 32 - WASM_PAGE;
/** WebAssembly memory cannot shrink, so a work space larger than this is left to the garbage collector. */
const MOST_KEPT_BYTES = 2 ** 29;

/** More rows than any front that fits in the work space. */
export const MOST_FRONT_ROWS = 2 ** 15;

/** The kernels and views of their memory. The views are replaced when more memory is needed. */
export class Workspace {
  private readonly memory = SharedCode.memory(FIRST_BYTES);
  readonly code: SharedCode<Kernels> = instantiateKernels(this.memory);
  readonly kernels: Kernels = this.code.exports;
  doubles!: Float64Array;
  integers!: Int32Array;
  /** Whose data the memory still holds. */
  tenant: symbol | undefined;

  constructor() {
    this.look();
  }

  /** Begins a new use of the memory. True if it is as the same tenant left it. */
  claim(bytes: number, tenant?: symbol): boolean {
    const intact = tenant === this.tenant && bytes <= this.doubles.byteLength;
    this.extend(bytes);
    this.tenant = tenant;
    return intact;
  }

  /** Makes room for `bytes`, and keeps the contents. */
  extend(bytes: number): void {
    if (bytes <= this.doubles.byteLength) return;
    if (bytes > MOST_BYTES) {
      const gibibytes = (bytes / 2 ** 30).toFixed(1);
      throw new RangeError(`The matrix is too large: it needs ${gibibytes} GiB of work space, and the limit is 4 GiB.`);
    }
    const wanted = Math.min(MOST_BYTES, 2 ** Math.ceil(Math.log2(bytes)));
    this.memory.grow((wanted - this.doubles.byteLength) / WASM_PAGE);
    this.look();
  }

  private look(): void {
    this.doubles = new Float64Array(this.memory.buffer);
    this.integers = new Int32Array(this.memory.buffer);
  }
}

let kept: Workspace | undefined;

export function withWorkspace<Result>(use: (workspace: Workspace) => Result): Result {
  const workspace = (kept ??= new Workspace());
  try {
    return use(workspace);
  } finally {
    if (workspace.doubles.byteLength > MOST_KEPT_BYTES) {
      kept = undefined;
      SharedCode.release();
    }
  }
}
