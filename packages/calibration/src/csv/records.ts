import Papa from 'papaparse';
import { MeasurementTableError } from './error.js';

export interface CsvRecord {
  line: number;
  cells: string[];
}

const tidy = (cell: string): string =>
  cell
    .trim()
    .replace(/^"(.*)"$/, '$1')
    .trim();

/** Without byte-order marks, invisible marks of direction, and the end-of-file mark of DOS. */
export function linesOf(text: string): string[] {
  if (text.includes('\0') || text.startsWith('PK\x03\x04'))
    throw new MeasurementTableError(1, 1, 'This is not plain text. Save the sheet as CSV.');
  const body = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  return body.replace(/[\ufeff\u200b\u200e\u200f]/g, '').split(/\r\n|\r|\n/);
}

/** The record that starts at an index. A heading may be wrapped over a few lines. */
export function cellsAt(lines: readonly string[], index: number, delimiter: string): string[] {
  const text = lines.slice(index, index + (lines[index].includes('"') ? 10 : 1)).join('\n');
  return Papa.parse<string[]>(text, { delimiter, newline: '\n', preview: 1 }).data[0]?.map(tidy) ?? [];
}

/** The records from an index on, but for the empty ones. */
export function recordsFrom(lines: readonly string[], index: number, delimiter: string): CsvRecord[] {
  const { data, errors } = Papa.parse<string[]>(lines.slice(index).join('\n') + '\n', { delimiter, newline: '\n' });
  let next = index + 1;
  const records = data.map((cells, row) => {
    const line = next;
    // Two stray quotes make one cell of the rows between them.
    const swallowing = cells.findIndex((cell) => {
      const parts = cell.split('\n');
      next += parts.length - 1;
      const around = parts.length > 1 ? cell.split(delimiter).length : 0;
      return row > 0 && around >= Math.max(2, cells.findLastIndex(Boolean) + 1);
    });
    if (swallowing >= 0 || errors[0]?.row === row) {
      const column = swallowing >= 0 ? swallowing + 1 : cells.length;
      throw new MeasurementTableError(
        line,
        column,
        'A quotation mark is not closed where its cell ends. Close or remove it.',
      );
    }
    next++;
    return { line, cells: cells.map(tidy) };
  });
  return records.filter(({ cells }) => cells.some(Boolean));
}
