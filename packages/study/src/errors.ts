import type { Path } from '@x/expr';

/** Where a fault stands. A problem given as an object has only a `path`; a file adds the rest. */
export interface Place {
  readonly path?: Path;
  /** The last key of `path` is meant, not its value. */
  readonly onKey?: boolean;
  /** The characters at fault within the expression at `path`. */
  readonly start?: number;
  readonly end?: number;
  readonly file?: string;
  /** From 1. */
  readonly line?: number;
  readonly column?: number;
  /** The text of that line. */
  readonly excerpt?: string;
}

/** Bad input: the cause as the message, where it stands, and the likely mend. */
export class ProblemError extends Error {
  override readonly name = 'ProblemError';
  readonly place: Place;
  readonly suggestion: string;

  constructor(message: string, place: Place, suggestion: string) {
    super(message);
    this.place = place;
    this.suggestion = suggestion;
  }
}
