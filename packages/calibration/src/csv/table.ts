import { MeasurementTableError, quoted } from './error.js';
import { findHeader, resembles, type MeasurementColumns } from './header.js';
import { numbersOf } from './numbers.js';
import { linesOf, recordsFrom } from './records.js';
import { checkRow, checkTitle } from './shape.js';

/** The numbers of one row. */
export interface MeasurementRow {
  /** In the file, from 1. */
  line: number;
  /** By the names asked for. An optional column is in every row or in none. */
  values: Record<string, number>;
}

/** What a file holds, and what was ignored in it. */
export interface MeasurementTable {
  rows: MeasurementRow[];
  /** What stood in brackets after the headings. Nothing is converted. */
  units: Record<string, string>;
  warnings: string[];
}

/** Reads columns of numbers from CSV as spreadsheets save it, or throws a `MeasurementTableError`. */
export function readMeasurementTable(text: string, { required, optional = [] }: MeasurementColumns): MeasurementTable {
  if (required.length === 0) throw new RangeError('At least one column must be required.');
  const wanted = [...required, ...optional];
  const lines = linesOf(text);
  const header = findHeader(lines, required, wanted);
  checkTitle(lines, header, required);
  const records = recordsFrom(lines, header.index, header.delimiter).slice(1);
  if (records.length === 0)
    throw new MeasurementTableError(header.index + 1, 1, 'No rows follow the header. Add the measurements below it.');
  for (const record of records) checkRow(record, header, required);

  const warnings: string[] = [];
  const isFilled = (k: number): boolean => records.some(({ cells }) => cells[k]);
  const absent = optional.filter((name) => !header.headings.some((heading, k) => heading.name === name && isFilled(k)));
  const columns = header.headings.flatMap((heading, k) => {
    const { name, text, unit } = heading;
    if (name && !absent.includes(name)) {
      if (unit === '%')
        warnings.push(`The numbers in column ${quoted(text)} are taken as they stand, not as percentages of anything.`);
      return [{ name, unit, k }];
    }
    const meant = absent.find((other) => resembles(heading, other));
    if (name) warnings.push(`Column ${quoted(text)} is empty, and is ignored.`);
    else if (meant) warnings.push(`Column ${quoted(text)} is ignored. If it is meant as "${meant}", rename it.`);
    else if (!text && isFilled(k)) warnings.push(`Column ${k + 1} has no heading, and is ignored.`);
    return [];
  });

  const cells = records.flatMap(({ line, cells }) =>
    columns.map(({ name, k }) => {
      if (cells[k]) return { line, column: k + 1, text: cells[k] };
      const mend = required.includes(name) ? 'Fill it in, or remove the row.' : 'Give it in every row, or in none.';
      throw new MeasurementTableError(line, k + 1, `"${name}" is missing. ${mend}`);
    }),
  );
  const numbers = numbersOf(cells, header.delimiter);
  const rows = records.map(({ line }, row) => ({
    line,
    values: Object.fromEntries(columns.map(({ name }, k) => [name, numbers[row * columns.length + k]])),
  }));
  return {
    rows,
    units: Object.fromEntries(columns.flatMap(({ name, unit }) => (unit ? [[name, unit]] : []))),
    warnings,
  };
}
