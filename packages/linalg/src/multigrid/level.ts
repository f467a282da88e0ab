import type { Arena } from './arena.js';
import type { HalfMatrix } from './half-matrix.js';
import { partsFor } from './kernels.js';
import type { PackedRows, Transfer } from './transfer.js';

/** The vectors of a level: it approximates the `solution` for a `load`. */
export interface Vectors {
  readonly load: Float64Array;
  readonly solution: Float64Array;
}

/** A matrix in an arena, with the kernels that work on it. */
export class Level implements Vectors {
  readonly load: Float64Array;
  readonly solution: Float64Array;
  /** Work space of the sweeps. It must be zero when a cycle begins, and is so when it ends. */
  readonly sums: Float64Array;
  transposed = false;
  private readonly parts: number;
  private readonly energies: Float64Array;

  constructor(
    private readonly arena: Arena,
    readonly matrix: HalfMatrix,
  ) {
    const size = matrix.diagonal.length;
    [this.load, this.solution, this.sums] = [arena.zeros(size), arena.zeros(size), arena.zeros(size)];
    this.parts = matrix.bounds.length - 2;
    this.energies = arena.zeros(this.parts + 1);
  }

  /** Writes A x over `sums`, and returns xᵀ A x if the matrix is symmetric. */
  multiply(x: Float64Array): number {
    this.ascend('multiply', this.parameters(x, this.energies));
    return this.energies.reduce((total, energy) => total + energy);
  }

  /** Sweeps forwards, from zero or from where `smoothAfter` left off, and leaves A x − b in `sums`. */
  smoothBefore(sweeps: number, fromZero: boolean): void {
    for (let sweep = 1; sweep <= sweeps; sweep++) {
      const ofChange = sweep === sweeps && !(fromZero && sweep === 1);
      this.ascend('sweepForward', [...this.parameters(this.solution, this.load), Number(ofChange)]);
    }
  }

  smoothAfter(sweeps: number, continues: boolean): void {
    const { code } = this.arena;
    for (let sweep = 1; sweep <= sweeps; sweep++) {
      const parameters = [...this.parameters(this.solution, this.load), Number(continues && sweep === sweeps)];
      code.exports.sweepBackward(this.parts, 0, ...parameters);
      code.runParts('sweepBackward', this.parts, ...parameters);
    }
  }

  restrict({ restriction }: Transfer, coarse: Vectors): void {
    this.transfer('restrict', restriction, [this.sums, coarse.load]);
  }

  prolong({ prolongation }: Transfer, coarse: Vectors): void {
    this.transfer('prolong', prolongation, [coarse.solution, this.solution, this.sums]);
  }

  private transfer(kernel: 'restrict' | 'prolong', { starts, entries }: PackedRows, vectors: Float64Array[]): void {
    const parts = partsFor(this.load.length);
    const addresses = [starts, entries, ...vectors].map((array) => array.byteOffset);
    this.arena.code.runParts(kernel, parts, parts, starts.length - 2, ...addresses);
  }

  private ascend(kernel: 'multiply' | 'sweepForward', parameters: number[]): void {
    this.arena.code.runParts(kernel, this.parts, ...parameters);
    this.arena.code.exports[kernel](this.parts, 0, ...parameters);
  }

  private parameters(x: Float64Array, last: Float64Array): number[] {
    const { bounds, starts, columns, diagonal, lower, upper } = this.matrix;
    const triangles = this.transposed ? [upper, lower] : [lower, upper];
    return [bounds, starts, columns, diagonal, ...triangles, x, this.sums, last].map((array) => array.byteOffset);
  }
}
