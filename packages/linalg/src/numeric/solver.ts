import type { Factors } from './multifrontal.js';
import type { Scaling } from './scaling.js';
import { PAGE_BYTES, recyclePages } from './pages.js';
import type { Triangle } from './triangle.js';
import { MOST_FRONT_ROWS, withWorkspace, type Workspace } from '../wasm/workspace.js';

// The work space, in bytes. The vectors follow the cached pages.
const LOCAL = 0;
const PASSING_PAGE = LOCAL + 8 * MOST_FRONT_ROWS;
const CACHE = PASSING_PAGE + PAGE_BYTES;
/** Factors up to this size may stay in the work space between solves; the others pass through it page by page. */
const CACHE_BYTES = 2 ** 27;
/** Touching fresh memory costs as much as this many passes, so all but small factors stay only after so many solves. */
const PASSES_BEFORE_CACHING = 20;
const SMALL_BYTES = 2 ** 22;
/** The most vectors that share one pass over the factors. */
const BATCH = 8;

/** Solves with the matrix whose scaled and reordered form the factors belong to. */
export class Solver {
  private readonly identity = Symbol();
  /** The place of each page while it is cached. */
  private readonly addresses = new Map<Int32Array, number>();
  private readonly bytes: number = 0;
  private passes = 0;
  private isReleased = false;

  constructor(
    private readonly factors: Factors,
    readonly scaling: Scaling,
    private readonly positionOf: Int32Array,
  ) {
    for (const page of [...factors.lower, ...(factors.lu?.upperTransposed ?? [])]) {
      this.addresses.set(page, CACHE + this.bytes);
      this.bytes += page.byteLength;
    }
  }

  release(): void {
    if (!this.isReleased) recyclePages(this.addresses.keys());
    this.isReleased = true;
  }

  solve(rightSides: readonly Float64Array[], transposed: boolean): Float64Array[] {
    if (this.isReleased) throw new TypeError('These factors have been released.');
    return withWorkspace((workspace) => {
      const solutions: Float64Array[] = [];
      for (let first = 0; first < rightSides.length; first += BATCH) {
        solutions.push(...this.solveBatch(workspace, rightSides.slice(first, first + BATCH), transposed));
      }
      return solutions;
    });
  }

  private solveBatch(workspace: Workspace, rightSides: readonly Float64Array[], transposed: boolean): Float64Array[] {
    const { positionOf } = this;
    const { lower, lu } = this.factors;
    const upper = lu?.upperTransposed ?? lower;
    const { rowScale, columnScale } = this.scaling;
    const size = positionOf.length;
    const count = rightSides.length;
    const stride = 8 * size;
    const isCached = this.bytes <= (++this.passes > PASSES_BEFORE_CACHING ? CACHE_BYTES : SMALL_BYTES);
    const first = CACHE + (isCached ? this.bytes : 0);
    if (!workspace.claim(first + (count + 1) * stride, isCached ? this.identity : undefined) && isCached)
      for (const [page, address] of this.addresses) workspace.integers.set(page, address / 4);
    const { kernels, doubles, integers } = workspace;
    const vector = (i: number): Float64Array => doubles.subarray(first / 8 + i * size, first / 8 + (i + 1) * size);
    const sweep = (pages: Triangle, kernel: typeof kernels.solveForward, vectors: number): void => {
      for (const records of pages) {
        const address = isCached ? (this.addresses.get(records) as number) : PASSING_PAGE;
        if (!isCached) integers.set(records, address / 4);
        kernel(address, address + records.byteLength, vectors, stride, count, LOCAL);
      }
    };

    // LU's two sweeps label differently, so between them every vector moves down by one slot.
    const shift = lu ? 1 : 0;
    rightSides.forEach((b, i) =>
      scaleAndReorder(b, transposed ? columnScale : rowScale, positionOf, vector(i + shift)),
    );
    sweep(transposed ? upper : lower, kernels.solveForward, first + shift * stride);
    for (let i = 0; lu && i < count; i++) relabel(vector(i + 1), vector(i), lu.columnOfRow, transposed);
    sweep((transposed ? lower : upper).toReversed(), kernels.solveBackward, first);
    return rightSides.map((_, i) => restore(vector(i), transposed ? rowScale : columnScale, positionOf));
  }
}

function scaleAndReorder(b: Float64Array, scale: Float64Array, positionOf: Int32Array, target: Float64Array): void {
  for (let i = 0; i < b.length; i++) if (positionOf[i] >= 0) target[positionOf[i]] = b[i] * scale[i];
}

function relabel(source: Float64Array, target: Float64Array, columnOfRow: Int32Array, transposed: boolean): void {
  if (transposed) for (let row = 0; row < columnOfRow.length; row++) target[row] = source[columnOfRow[row]];
  else for (let row = 0; row < columnOfRow.length; row++) target[columnOfRow[row]] = source[row];
}

function restore(source: Float64Array, scale: Float64Array, positionOf: Int32Array): Float64Array {
  const x = new Float64Array(source.length);
  for (let i = 0; i < x.length; i++) if (positionOf[i] >= 0) x[i] = source[positionOf[i]] * scale[i];
  return x;
}
