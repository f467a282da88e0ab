import { MeasurementTableError } from './error.js';
import { headingOf, type Header } from './header.js';
import { isNumber } from './numbers.js';
import { cellsAt, type CsvRecord } from './records.js';

const SUMMARY = /^((grand |sub)?totals?|sum|summe|gesamt|mean|average|mittelwert):?$/i;

/** What stands above the header is skipped as a title, so it must not be data. */
export function checkTitle(lines: readonly string[], { index, delimiter }: Header, required: readonly string[]): void {
  for (let above = 0; above < index; above++) {
    if (cellsAt(lines, above, delimiter).filter(isNumber).length >= required.length)
      throw new MeasurementTableError(
        above + 1,
        1,
        `These numbers stand above the header in line ${index + 1}. Move them below it, or remove them.`,
      );
  }
}

/** Refuses a row that is no measurement, or whose cells may not stand under their headings. */
export function checkRow(
  { line, cells }: CsvRecord,
  { delimiter, headings }: Header,
  required: readonly string[],
): void {
  if (!cells.some(isNumber) && required.every((name) => cells.some((cell) => headingOf(cell, required).name === name)))
    throw new MeasurementTableError(
      line,
      1,
      'This is a second header. Remove it if the columns are the same, or else keep one table per file.',
    );
  const summary = cells.findIndex((cell) => SUMMARY.test(cell));
  if (summary >= 0)
    throw new MeasurementTableError(
      line,
      summary + 1,
      `"${cells[summary]}" looks like a summary of other rows. Remove the row, or rename it if it is a measurement.`,
    );
  const named = headings.findLastIndex(({ text }) => text) + 1;
  const filled = cells.findLastIndex(Boolean) + 1;
  if (cells.length < named) {
    const counts = `The row ends after cell ${cells.length}, but the header has ${named} columns.`;
    throw new MeasurementTableError(
      line,
      cells.length + 1,
      `${counts} Complete it with the header's separator, or remove it.`,
    );
  }
  const split =
    delimiter === ',' &&
    cells.some((cell, k) => /^[+−-]?\d+$/.test(cell) && /^\d+(e[+-]?\d+)?$/i.test(cells[k + 1] ?? ''));
  // A decimal comma may also push a number into a last column that was empty.
  const pushed =
    cells.length > headings.length && filled === named && !required.includes(headings[named - 1].name ?? '');
  if (filled > headings.length || (split && (filled > named || pushed))) {
    const mend = split
      ? 'If commas are decimal marks here, save the file with semicolons, or use decimal points.'
      : 'Give every column a heading, and put quotes around text that holds the separator.';
    throw new MeasurementTableError(
      line,
      named + 1,
      `The row has ${Math.max(filled, pushed ? cells.length : 0)} cells, but the header has ${named} columns. ${mend}`,
    );
  }
}
