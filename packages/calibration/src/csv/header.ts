import { MeasurementTableError, quoted } from './error.js';
import { cellsAt } from './records.js';

/** The names of the columns to read. */
export interface MeasurementColumns {
  required: readonly string[];
  optional?: readonly string[];
}

export interface Heading {
  text: string;
  /** The wanted column that this is, if any. */
  name?: string;
  unit?: string;
}

export interface Header {
  /** Of its line. */
  index: number;
  delimiter: string;
  headings: Heading[];
}

// The semicolon is first, so that a table of one column may have decimal commas.
const DELIMITERS = [';', ',', '\t', '|'];
const UNIT = /[([]([^]*)[)\]]$/;
const SYNONYMS = new Map([
  ['sigma', /σ|^(s|sd|se|sem|sig|noise|±|\+\/?-)$|std|stdev|deviation|(^|[^a-z])(err|unc)|error/],
  ['value', /^(val|measure|observ|reading)/],
]);

const bare = (text: string): string => text.replace(UNIT, '').replace(/^#/, '').trim();

export function headingOf(text: string, wanted: readonly string[]): Heading {
  const word = bare(text);
  const name = wanted.find((name) => name === word) ?? wanted.find((name) => name.toLowerCase() === word.toLowerCase());
  return { text, name, unit: UNIT.exec(text)?.[1].trim() };
}

/** Whether one slip turns a into b: a letter more, fewer or other, or two swapped. */
function isSlip(a: string, b: string): boolean {
  let k = 0;
  while (k < a.length && a[k] === b[k]) k++;
  const swapped = a[k] === b[k + 1] && a[k + 1] === b[k];
  return [[1, 1], [1, 0], [0, 1], ...(swapped ? [[2, 2]] : [])].some(([i, j]) => a.slice(k + i) === b.slice(k + j));
}

/** Whether an ignored heading may have been meant as a wanted one. */
export function resembles({ text }: Heading, name: string): boolean {
  const [word, target] = [bare(text).toLowerCase(), name.toLowerCase()];
  if (word.split(/[^\p{L}]+/u).includes(target) || SYNONYMS.get(target)?.test(word)) return true;
  return target.length > 3 && (word.includes(target) || isSlip(word, target));
}

/** The first line that names all required columns, whatever separates them. */
export function findHeader(lines: readonly string[], required: readonly string[], wanted: readonly string[]): Header {
  const declared = /^"?sep=([^"])/i.exec(lines[0])?.[1];
  const delimiters = [...new Set([declared ?? ';', ...DELIMITERS])].filter((mark) => !/[\d.+-]/.test(mark));
  const missingIn = ({ headings }: Header): string[] =>
    required.filter((name) => headings.every((h) => h.name !== name));
  const countIn = ({ headings }: Header): number => headings.filter(({ name }) => name).length;
  let nearest: Header = { index: 0, delimiter: ';', headings: [] };
  for (const [index, line] of lines.entries()) {
    if (!/\p{L}/u.test(line)) continue;
    const [best] = delimiters
      .map((delimiter) => ({
        index,
        delimiter,
        headings: cellsAt(lines, index, delimiter).map((cell) => headingOf(cell, wanted)),
      }))
      .sort((a, b) => countIn(b) - countIn(a));
    if (missingIn(best).length === 0) return checkedForDuplicates(best);
    if (countIn(best) > countIn(nearest)) nearest = best;
  }
  const [missing] = missingIn(nearest);
  const similar = nearest.headings.findIndex((heading) => !heading.name && resembles(heading, missing));
  const mend =
    similar >= 0
      ? `If ${quoted(nearest.headings[similar].text)} is meant, rename it.`
      : `A line above the numbers must name the columns ${required.join(', ')}, with commas, semicolons or tabs between them.`;
  throw new MeasurementTableError(
    nearest.index + 1,
    Math.max(1, similar + 1),
    `There is no column "${missing}". ${mend}`,
  );
}

function checkedForDuplicates(header: Header): Header {
  header.headings.forEach(({ name }, k) => {
    const first = header.headings.findIndex((other) => other.name === name);
    if (name && first < k)
      throw new MeasurementTableError(
        header.index + 1,
        k + 1,
        `Column ${first + 1} is called "${name}" too. Rename or remove one of them.`,
      );
  });
  return header;
}
