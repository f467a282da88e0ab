import { kernelsBase64 } from './kernels.generated.js';

type PageSolve = (page: number, end: number, vectors: number, stride: number, count: number, local: number) => void;
type Clear = (front: number, stride: number, size: number) => void;
type ExtendAdd = (front: number, stride: number, block: number, size: number, places: number) => void;
type Stack = (target: number, block: number, stride: number, size: number) => number;

/** The exports of assembly/index.ts. Returned pointers are signed, so they need `>>> 0`. */
export interface Kernels {
  readonly memory: WebAssembly.Memory;
  readonly clearLower: Clear;
  readonly clearSquare: Clear;
  readonly addLower: ExtendAdd;
  readonly addSquare: ExtendAdd;
  readonly stackLower: Stack;
  readonly stackSquare: Stack;
  readonly solveForward: PageSolve;
  readonly solveBackward: PageSolve;
  eliminateCholesky(front: number, stride: number, size: number, pivots: number, scratch: number): number;
  eliminateLu(
    front: number,
    stride: number,
    size: number,
    fullySummed: number,
    threshold: number,
    rows: number,
    columns: number,
    scratch: number,
  ): number;
  writeRecord(
    record: number,
    corner: number,
    rowStep: number,
    columnStep: number,
    rows: number,
    columns: number,
    labels: number,
    unitDiagonal: boolean,
  ): number;
}

const WASM_PAGE = 2 ** 16;
const MOST_BYTES = 2 ** 32 - WASM_PAGE;
/** WebAssembly memory cannot shrink, so a work space larger than this is left to the garbage collector. */
const MOST_KEPT_BYTES = 2 ** 29;

/** More rows than any front that fits in the work space. */
export const MOST_FRONT_ROWS = 2 ** 15;

let compiled: WebAssembly.Module | undefined;

/** The kernels and their memory. Every use lays the memory out anew; the views change when it grows. */
export class Workspace {
  readonly kernels: Kernels;
  doubles = new Float64Array(0);
  integers = new Int32Array(0);
  /** Whose factors the memory still holds a copy of. */
  tenant: symbol | undefined;

  constructor() {
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(kernelsBase64), (character) => character.charCodeAt(0)));
    this.kernels = new WebAssembly.Instance(compiled).exports as unknown as Kernels;
  }

  reserve(bytes: number): void {
    if (bytes <= this.doubles.length * 8) return;
    if (bytes > MOST_BYTES) {
      const gibibytes = (bytes / 2 ** 30).toFixed(1);
      throw new RangeError(`The matrix is too large: it needs ${gibibytes} GiB of work space, and the limit is 4 GiB.`);
    }
    const { memory } = this.kernels;
    // Growing is slow and untouched memory is free, so take plenty.
    const wanted = Math.min(MOST_BYTES, 1.25 * bytes + 2 ** 26);
    memory.grow(Math.ceil((wanted - memory.buffer.byteLength) / WASM_PAGE));
    this.doubles = new Float64Array(memory.buffer);
    this.integers = new Int32Array(memory.buffer);
  }
}

let kept: Workspace | undefined;

export function withWorkspace<Result>(use: (workspace: Workspace) => Result): Result {
  const workspace = (kept ??= new Workspace());
  try {
    return use(workspace);
  } finally {
    if (workspace.doubles.byteLength > MOST_KEPT_BYTES) kept = undefined;
  }
}
