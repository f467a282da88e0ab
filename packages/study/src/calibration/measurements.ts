import { MeasurementTableError, readMeasurementTable, type Measurement, type MeasurementTable } from '@x/calibration';
import { ProblemError, type Place } from '../errors.js';
import { decodeText } from '../input/decode.js';
import { readNamedFile, type FileOptions } from '../input/files.js';
import type { MeasurementEntry } from '../problem.js';
import { Template } from './template.js';

/** A measurement with the entry that it comes from, and for a row of a file with its line. */
export interface PlacedMeasurement extends Measurement {
  readonly entry: number;
  readonly row?: Pick<Place, 'file' | 'line' | 'column' | 'excerpt'>;
}

export interface Measurements {
  readonly measurements: readonly PlacedMeasurement[];
  readonly warnings: readonly string[];
}

async function readRows(
  { of, file = '', sigma }: MeasurementEntry,
  entry: number,
  options: FileOptions,
  taken: ReadonlySet<string>,
): Promise<Measurements> {
  const { path, bytes } = await readNamedFile(file, ['measurements', entry, 'file'], options);
  const text = decodeText(bytes).normalize();
  const lines = text.split(/\r\n?|\n/);
  const placeOf = (line: number): PlacedMeasurement['row'] => ({
    file: path,
    line,
    column: 1,
    excerpt: lines[line - 1],
  });
  const template = new Template(of, taken);
  let table: MeasurementTable;
  try {
    table = readMeasurementTable(text, {
      required: [...template.coordinates, 'value'],
      optional: ['sigma', ...template.others],
    });
  } catch (error) {
    if (!(error instanceof MeasurementTableError)) throw error;
    const [, cause = error.reason, mend = 'Correct the file.'] = /^(.*)\. (\p{Lu}.*)$/su.exec(error.reason) ?? [];
    throw new ProblemError(
      error.column > 1 ? `In column ${error.column}: ${cause}` : cause,
      { ...placeOf(error.line) },
      mend,
    );
  }
  if (sigma !== undefined && 'sigma' in table.rows[0].values)
    throw new ProblemError(
      `"sigma" is given here, and is a column of ${file} too`,
      { path: ['measurements', entry, 'sigma'], onKey: true },
      'Remove one of the two.',
    );
  const units = Object.entries(table.units).filter(([, unit]) => !['%', '-', '1', ''].includes(unit));
  return {
    measurements: table.rows.map(({ line, values }) => ({
      of: template.filled(values),
      value: values.value,
      sigma: values.sigma ?? sigma,
      entry,
      row: placeOf(line),
    })),
    warnings: [
      ...table.warnings,
      ...(units.length > 0
        ? [`Units are not converted: ${units.map(([name, unit]) => `${name} in ${unit}`).join(', ')}.`]
        : []),
    ].map((warning) => `${file}: ${warning}`),
  };
}

/** One measurement per entry with a value, and per row of a file. No column stands for a name that is `taken`. */
export async function readMeasurements(
  entries: readonly MeasurementEntry[],
  options: FileOptions,
  taken: ReadonlySet<string>,
): Promise<Measurements> {
  const parts: Measurements[] = [];
  for (const [entry, given] of entries.entries()) {
    const { of, value, sigma } = given;
    parts.push(
      value === undefined
        ? await readRows(given, entry, options, taken)
        : { measurements: [{ of, value, sigma, entry }], warnings: [] },
    );
  }
  return { measurements: parts.flatMap((part) => part.measurements), warnings: parts.flatMap((part) => part.warnings) };
}
