/** Keys and list positions that lead to a value in the caller's input, such as `['define', 'inflow']`. */
export type Path = readonly (string | number)[];

/** Where in the input something stands. */
export interface Location {
  readonly path: Path;
  /** Characters `start` to `end` of the expression at `path`. */
  readonly start?: number;
  readonly end?: number;
  /** The last key of `path` is meant, not its value. */
  readonly onKey?: boolean;
}

/** A fault in what the user wrote: the cause as the message, where it stands, and how to mend it. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly location: Location;
  readonly suggestion: string;

  constructor(message: string, location: Location, suggestion: string) {
    super(message);
    this.location = location;
    this.suggestion = suggestion;
  }
}
