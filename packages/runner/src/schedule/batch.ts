import { RunnerError, SampleError } from '../errors.js';
import { countMismatch } from '../outcome.js';
import type { EvaluateOptions, Outcome } from '../types.js';
import type { Report } from './chunk.js';

/** The samples from `start` up to, but without, `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
  readonly sentBefore?: boolean;
  /** One of them crashed a chunk; sending them singly shows which. */
  readonly suspect?: boolean;
}

/** What the calls of one runner share. */
export interface Rules {
  readonly retries: number;
  outputCount?: number;
}

/** The books of one call of `evaluate`: which samples are done, which are due, and which failure to report. */
export class Batch {
  readonly outcomes: Outcome[];
  /** The failure of the lowest index so far. */
  error?: Error;
  /** Samples from here on are not started. Earlier ones are, since one of them may fail too. */
  limit: number;
  private ownWidth: { outputCount?: number } | undefined;
  private readonly due: Range[];
  private readonly attempts = new Map<number, number>();

  constructor(
    readonly points: readonly (readonly number[])[],
    readonly options: EvaluateOptions,
    private readonly rules: Rules,
  ) {
    this.outcomes = new Array<Outcome>(points.length);
    this.limit = points.length;
    this.due = [{ start: 0, end: points.length }];
  }

  /** At least the number of samples that are still to be sent, and zero if there are none. */
  get remaining(): number {
    return this.due.length > 0 ? Math.max(0, this.limit - this.due[0].start) : 0;
  }

  /** Up to `size` of the lowest samples that are due. */
  take(size: number): Range {
    const first = this.due[0];
    const end = Math.min(first.start + (first.suspect ? 1 : size), first.end, this.limit);
    if (end === first.end) this.due.shift();
    else this.due[0] = { ...first, start: end };
    return { ...first, end };
  }

  record(range: Range, { outcomes, failure, fatal }: Report): void {
    outcomes.forEach((outcome, offset) => this.accept(range.start + offset, outcome));
    const start = range.start + outcomes.length;
    if (fatal) this.fail(-1, new RunnerError(fatal.message, fatal.suggestion));
    if (start === range.end) return;
    const suspect = failure?.crash === true && range.end - start > 1;
    if (failure && !suspect) {
      const attempts = (this.attempts.get(start) ?? 0) + failure.attempts;
      this.attempts.set(start, attempts);
      if (attempts > this.rules.retries) this.failSample(start, attempts, failure.reason);
    }
    const place = this.due.findIndex((other) => other.start > start);
    this.due.splice(place < 0 ? this.due.length : place, 0, { start, end: range.end, sentBefore: true, suspect });
  }

  private accept(index: number, outcome: Outcome): void {
    // The first sample sets the count, not the first to finish: timing must not decide which one is blamed.
    if (index === 0) {
      this.width.outputCount ??= outcome.outputs.length;
      this.outcomes.forEach((earlier, other) => this.checkCount(other, earlier));
    }
    if (!this.checkCount(index, outcome)) return;
    this.outcomes[index] = outcome;
    this.options.onSample?.(index, outcome);
  }

  /** Holds the number of outputs. A call with a setting may have its own. */
  private get width(): { outputCount?: number } {
    return this.options.setting === undefined ? this.rules : (this.ownWidth ??= {});
  }

  private checkCount(index: number, { outputs }: Outcome): boolean {
    const expected = this.width.outputCount ?? outputs.length;
    if (outputs.length === expected) return true;
    this.failSample(index, (this.attempts.get(index) ?? 0) + 1, countMismatch(outputs.length, expected));
    return false;
  }

  private failSample(index: number, attempts: number, reason: string): void {
    this.fail(index, new SampleError([...this.points[index]], attempts, reason));
  }

  private fail(index: number, error: Error): void {
    if (index >= this.limit) return;
    this.limit = index;
    this.error = error;
  }
}
