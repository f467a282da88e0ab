/** A table that cannot be read, or not in one way only. Lines and columns count from 1, and a column is a cell. */
export class MeasurementTableError extends Error {
  override readonly name = 'MeasurementTableError';

  constructor(
    readonly line: number,
    readonly column: number,
    /** The cause and the mend, without the place. */
    readonly reason: string,
  ) {
    super(`Line ${line}, column ${column}: ${reason}`);
  }
}

/** A cell's text, fit for a message. */
export const quoted = (text: string): string => JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
