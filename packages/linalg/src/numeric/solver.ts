import type { Factors } from './multifrontal.js';
import type { Scaling } from './scaling.js';
import { PAGE_BYTES, type Triangle } from './triangle.js';
import { MOST_FRONT_ROWS, withWorkspace, type Workspace } from '../wasm/workspace.js';

// The work space, in bytes. The vectors follow the cached pages.
const LOCAL = 0;
const PASSING_PAGE = LOCAL + 8 * MOST_FRONT_ROWS;
const CACHE = PASSING_PAGE + PAGE_BYTES;
/** Factors up to this size stay in the work space between solves; larger ones pass through it page by page. */
const CACHE_BYTES = 2 ** 27;
/** The most vectors that share one pass over the factors. */
const BATCH = 8;

interface Page {
  readonly records: Int32Array;
  readonly address: number;
}

/** Solves with the matrix whose scaled and reordered form the factors belong to. */
export class Solver {
  private readonly identity = Symbol();
  private readonly lower: readonly Page[];
  private readonly upper: readonly Page[];
  /** Where the cached pages end and the vectors begin. */
  private vectors = CACHE;

  constructor(
    private readonly factors: Factors,
    readonly scaling: Scaling,
    private readonly positionOf: Int32Array,
    cacheBytes: number = CACHE_BYTES,
  ) {
    const { lower, lu } = factors;
    const bytes = [...lower, ...(lu?.upperTransposed ?? [])].reduce((sum, page) => sum + page.byteLength, 0);
    this.lower = this.allot(lower, bytes <= cacheBytes);
    this.upper = lu ? this.allot(lu.upperTransposed, bytes <= cacheBytes) : this.lower;
  }

  solve(rightSides: readonly Float64Array[], transposed: boolean): Float64Array[] {
    return withWorkspace((workspace) => {
      const solutions: Float64Array[] = [];
      for (let first = 0; first < rightSides.length; first += BATCH) {
        solutions.push(...this.solveBatch(workspace, rightSides.slice(first, first + BATCH), transposed));
      }
      return solutions;
    });
  }

  private allot(triangle: Triangle, cached: boolean): Page[] {
    return triangle.map((records) => {
      if (!cached) return { records, address: PASSING_PAGE };
      const address = this.vectors;
      this.vectors += records.byteLength;
      return { records, address };
    });
  }

  private moveIn(workspace: Workspace): void {
    for (const { records, address } of new Set([...this.lower, ...this.upper])) {
      if (address !== PASSING_PAGE) workspace.integers.set(records, address / 4);
    }
  }

  private solveBatch(workspace: Workspace, rightSides: readonly Float64Array[], transposed: boolean): Float64Array[] {
    const { positionOf } = this;
    const { lu } = this.factors;
    const { rowScale, columnScale } = this.scaling;
    const size = positionOf.length;
    const count = rightSides.length;
    const stride = 8 * size;
    if (!workspace.claim(this.vectors + (count + 1) * stride, this.identity)) this.moveIn(workspace);
    const { kernels, doubles, integers } = workspace;
    const vector = (i: number): Float64Array =>
      doubles.subarray(this.vectors / 8 + i * size, this.vectors / 8 + (i + 1) * size);
    const sweep = (pages: readonly Page[], kernel: typeof kernels.solveForward, vectors: number): void => {
      for (const { records, address } of pages) {
        if (address === PASSING_PAGE) integers.set(records, address / 4);
        kernel(address, address + records.byteLength, vectors, stride, count, LOCAL);
      }
    };

    // LU's two sweeps label differently, so between them every vector moves down by one slot.
    const shift = lu ? 1 : 0;
    rightSides.forEach((b, i) =>
      scaleAndReorder(b, transposed ? columnScale : rowScale, positionOf, vector(i + shift)),
    );
    sweep(transposed ? this.upper : this.lower, kernels.solveForward, this.vectors + shift * stride);
    if (lu) {
      const [from, to] = transposed ? [lu.pivotColumns, lu.pivotRows] : [lu.pivotRows, lu.pivotColumns];
      for (let i = 0; i < count; i++) relabel(vector(i + 1), from, vector(i), to);
    }
    sweep((transposed ? this.lower : this.upper).toReversed(), kernels.solveBackward, this.vectors);
    return rightSides.map((_, i) => restore(vector(i), transposed ? rowScale : columnScale, positionOf));
  }
}

function scaleAndReorder(b: Float64Array, scale: Float64Array, positionOf: Int32Array, target: Float64Array): void {
  for (let i = 0; i < b.length; i++) target[positionOf[i]] = b[i] * scale[i];
}

function relabel(source: Float64Array, from: Int32Array, target: Float64Array, to: Int32Array): void {
  for (let k = 0; k < from.length; k++) target[to[k]] = source[from[k]];
}

function restore(source: Float64Array, scale: Float64Array, positionOf: Int32Array): Float64Array {
  const x = new Float64Array(source.length);
  for (let i = 0; i < x.length; i++) x[i] = source[positionOf[i]] * scale[i];
  return x;
}
