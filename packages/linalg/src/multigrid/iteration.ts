import { gmres } from '../iterative/gmres.js';
import { norm } from '../iterative/vectors.js';
import type { Arena } from './arena.js';
import type { Hierarchy } from './hierarchy.js';
import { partsFor } from './kernels.js';
import type { Progress } from './progress.js';
import type { Underrating } from './underrating.js';

const RESTART = 30;
/** An error e leaves a residual of up to about this times the diagonal times e. */
const ROW_SUM = 8;
/** Keeps the results of the parts on cache lines of their own. */
const RESULT_PADDING = 8;

/** The error that is allowed in each kind of unknown: the larger of the two. */
export interface Tolerance {
  readonly relative: number;
  readonly absolute: readonly number[];
}

interface Measure {
  readonly overlap: number;
  /** The estimated error over the allowed one, in the kind where that is largest. */
  readonly excess: number;
  readonly allowed: readonly number[];
}

/**
 * Krylov methods that a hierarchy preconditions. The finest level's `load` is their residual, and its `solution` the
 * preconditioned residual, which estimates the error.
 */
export class Iteration {
  readonly x: Float64Array;
  private readonly direction: Float64Array;
  private readonly kinds: Uint16Array;
  private readonly kindCount: number;
  private readonly parts: number;
  private readonly results: Float64Array;
  private readonly basis: Float64Array[] = [];

  constructor(
    private readonly arena: Arena,
    readonly hierarchy: Hierarchy,
    kinds: Uint16Array | undefined,
    private readonly underrating: Underrating,
  ) {
    const { unknowns } = hierarchy;
    this.x = arena.allocate(Float64Array, unknowns.length);
    this.direction = arena.allocate(Float64Array, unknowns.length);
    this.kinds = arena.allocate(Uint16Array, unknowns.length);
    let highest = 0;
    for (let i = 0; i < unknowns.length; i++) highest = Math.max(highest, (this.kinds[i] = kinds?.[unknowns[i]] ?? 0));
    this.kindCount = highest + 1;
    this.parts = partsFor(unknowns.length);
    this.results = arena.zeros(this.parts * (1 + 3 * this.kindCount + RESULT_PADDING));
  }

  /** Given the right-hand side in place of the residual. */
  startFrom(guess: Float64Array | undefined): void {
    const { unknowns, finest } = this.hierarchy;
    this.x.fill(0);
    if (!guess || finest.load.every((entry) => entry === 0)) return;
    for (let i = 0; i < unknowns.length; i++) this.direction[i] = guess[unknowns[i]];
    finest.multiply(this.direction);
    this.advance(1);
  }

  /** Improves x. It gives up if the matrix or the cycle turns out to be indefinite. */
  conjugateGradients(tolerance: Tolerance, progress: Progress): 'converged' | 'stalled' | 'indefinite' {
    const { hierarchy, direction } = this;
    const { finest } = hierarchy;
    direction.fill(0);
    for (let before = Infinity; ;) {
      hierarchy.cycle();
      const { overlap, excess } = this.measure(tolerance);
      if (excess <= 1) return 'converged';
      if (!progress.goesOn(excess)) return 'stalled';
      this.run('turn', [overlap / before], [finest.solution, direction]);
      const step = overlap / finest.multiply(direction);
      if (!(step > 0 && step < Infinity) || (before < Infinity && overlap / before < 0)) {
        finest.sums.fill(0);
        return 'indefinite';
      }
      this.advance(step);
      progress.steps++;
      this.underrating.noteStep(step, overlap / before);
      before = overlap;
    }
  }

  /** Improves x, with the cycle on the left and each kind in units of its allowed error. */
  restartedGmres(tolerance: Tolerance, progress: Progress): 'converged' | 'stalled' {
    const { hierarchy, direction, kinds } = this;
    const { finest } = hierarchy;
    const residual = this.basisVector(0);
    for (;;) {
      hierarchy.cycle();
      const { excess, allowed } = this.measure(tolerance);
      if (excess <= 1) return 'converged';
      if (!progress.goesOn(excess)) return 'stalled';
      let used = 1;
      const scaledCorrection = (): Float64Array => {
        const scaled = this.basisVector(used++);
        for (let i = 0; i < scaled.length; i++) scaled[i] = finest.solution[i] / allowed[kinds[i]];
        return scaled;
      };
      const multiplyUnscaled = (scaled: Float64Array): void => {
        for (let i = 0; i < scaled.length; i++) direction[i] = scaled[i] * allowed[kinds[i]];
        finest.multiply(direction);
      };
      const apply = (scaled: Float64Array): Float64Array => {
        multiplyUnscaled(scaled);
        finest.load.set(finest.sums);
        finest.sums.fill(0);
        hierarchy.cycle();
        return scaledCorrection();
      };
      residual.set(finest.load);
      const start = scaledCorrection();
      const round = gmres(apply, start, { tolerance: norm(start) / (4 * excess), mostIterations: RESTART });
      this.underrating.noteRatio(norm(round.solution) / norm(start));
      finest.load.set(residual);
      multiplyUnscaled(round.solution);
      this.advance(1);
      progress.steps += round.iterations + 1;
    }
  }

  private basisVector(index: number): Float64Array {
    return (this.basis[index] ??= this.arena.allocate(Float64Array, this.x.length));
  }

  private advance(step: number): void {
    const { sums, load } = this.hierarchy.finest;
    this.run('advance', [step], [this.direction, sums, this.x, load]);
  }

  private measure({ relative, absolute }: Tolerance): Measure {
    const { parts, results, kindCount } = this;
    const { matrix, load, solution } = this.hierarchy.finest;
    const stride = results.length / parts;
    this.run('measure', [], [this.kinds, matrix.diagonal, this.x, load, solution, results], 8 * stride);
    const ofParts = (offset: number): number[] =>
      Array.from({ length: parts }, (_, part) => results[part * stride + offset]);
    const [values, corrections, residuals] = [1, 2, 3].map((offset) =>
      Array.from({ length: kindCount }, (_, kind) => Math.max(...ofParts(3 * kind + offset))),
    );
    const overlap = ofParts(0).reduce((total, share) => total + share);
    const wanted = values.map((value, kind) => Math.max(relative * (value || corrections[kind]), absolute[kind] ?? 0));
    // A kind that is all zero so far borrows the strictest of the others.
    const allowed = wanted.map((error) => error || Math.min(...wanted.filter((other) => other > 0), 1));
    const errors = corrections.map((error, kind) =>
      Math.max(this.underrating.factor * error, residuals[kind] / ROW_SUM),
    );
    const excess = Number.isFinite(overlap) ? Math.max(...errors.map((error, kind) => error / allowed[kind])) : NaN;
    return { overlap, excess, allowed };
  }

  private run(kernel: 'turn' | 'advance' | 'measure', numbers: number[], arrays: ArrayBufferView[], last = 0): void {
    const addresses = arrays.map((array) => array.byteOffset);
    this.arena.code.runParts(kernel, this.parts, this.parts, this.x.length, ...numbers, ...addresses, last);
  }
}
