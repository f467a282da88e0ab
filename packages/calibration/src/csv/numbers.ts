import { MeasurementTableError, quoted } from './error.js';

export interface Cell {
  line: number;
  column: number;
  text: string;
}

type Mark = '.' | ',';
const MARKS = ['.', ','] as const;
const NAMES = { '.': 'point', ',': 'comma' };

const patternOf = (mark: Mark, other: Mark): RegExp =>
  new RegExp(
    `^([+-]?)(?=[${mark}]?\\d)(\\d*|[1-9]\\d{0,2}([${other} '’])\\d{3}(?:\\3\\d{3})*)(?:[${mark}](\\d*))?(e[+-]?\\d+)?$`,
    'i',
  );
const PATTERNS = { '.': patternOf('.', ','), ',': patternOf(',', '.') };

/** The number that the text is with this decimal mark. The other mark may group thousands. */
function readWith(mark: Mark, text: string): number | undefined {
  const plain = text.replace(/[−‐‑‒–]/g, '-').replace(/[\u00a0\u2007\u2009\u202f]/g, ' ');
  const match = PATTERNS[mark].exec(plain);
  if (!match) return undefined;
  const [, sign, whole, grouping, fraction = '', exponent = ''] = match;
  return grouping && exponent ? undefined : Number(`${sign}${whole.replace(/\D/g, '')}.${fraction}${exponent}`);
}

export const isNumber = (text: string): boolean => MARKS.some((mark) => readWith(mark, text) !== undefined);

/** Reads all cells with one decimal mark, which those that can be read in one way only must agree on. */
export function numbersOf(cells: readonly Cell[], delimiter: string): number[] {
  const readings = {
    '.': cells.map(({ text }) => readWith('.', text)),
    ',': cells.map(({ text }) => readWith(',', text)),
  };
  const refuse = (k: number, why: string): never => {
    throw new MeasurementTableError(cells[k].line, cells[k].column, `${quoted(cells[k].text)} ${why}`);
  };
  const text = cells.findIndex((_, k) => MARKS.every((mark) => readings[mark][k] === undefined));
  if (text >= 0) refuse(text, 'is not a number. Write a plain number, with any unit in the header, or remove the row.');

  const [point, comma] = [readings[','].indexOf(undefined), readings['.'].indexOf(undefined)];
  const witness = point < 0 || comma < 0 ? Math.max(point, comma) : Math.min(point, comma);
  const mark = witness >= 0 && witness === comma ? ',' : '.';
  const other = mark === '.' ? ',' : '.';
  const because =
    witness < 0 ? '' : `${quoted(cells[witness].text)} in line ${cells[witness].line} has a decimal ${NAMES[mark]}`;
  if (point >= 0 && comma >= 0)
    refuse(Math.max(point, comma), `has a decimal ${NAMES[other]}, but ${because}. Use one decimal mark throughout.`);

  // 1.234 beside 0,5 is a thousand or a slip, unless a number such as 1.234,5 shows that the file groups digits.
  const grouped = cells.some(({ text }, k) => text.includes(other) && readings[other][k] === undefined);
  const settled = witness >= 0 || delimiter === ',';
  const unclear = cells.findIndex(
    ({ text }) => (text.includes(other) && !grouped) || (text.includes(mark) && !settled),
  );
  if (unclear >= 0) {
    const [small, large] = MARKS.map((each) => readings[each][unclear] ?? NaN).sort(
      (a, b) => Math.abs(a) - Math.abs(b),
    );
    const mend = because
      ? `Since ${because}, write ${String(small).replace('.', mark)} or ${large}.`
      : `Save the file without thousands separators, or with a fourth decimal, as in ${cells[unclear].text}0.`;
    refuse(unclear, `may be ${small} or ${large}. ${mend}`);
  }
  return readings[mark].map((value = NaN, k) =>
    Number.isFinite(value) ? value : refuse(k, 'is too large. Choose a larger unit.'),
  );
}
