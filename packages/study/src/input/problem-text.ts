import { ProblemError } from '../errors.js';
import { decode } from './decode.js';
import { placeAt } from './source.js';

const OTHER_INPUTS: readonly (readonly [RegExp, string, string])[] = [
  [/^\$MeshFormat/, 'a mesh', 'Name it in a problem file, under "mesh.file".'],
  [/^\s*<[?!a-z]/i, 'XML or HTML', 'Name a GasLib file in a problem file, under "network".'],
];

/** Western words never hold four accented letters in a row; those of other scripts, misread, are nothing else. */
const MISREAD = /^[^#\n]*?(?=\P{ASCII}{4})/mu;

/** The text of a problem file, without what editors and copying from a page leave in it. */
export function tidyProblem(given: string, file: string): string {
  const text = (given.endsWith('\x1a') ? given.slice(0, -1) : given)
    .replace(/\r(?!\n)/g, '\n')
    .replace(/[\u00a0\u2000-\u200a\u202f\u3000]/g, ' ')
    .replace(/[\u00ad\u200b\u200e\u200f\u2060\ufeff]/g, '');
  const other = OTHER_INPUTS.find(([start]) => start.test(text));
  if (other) throw new ProblemError(`This is ${other[1]}, not a problem`, { file, line: 1, column: 1 }, other[2]);
  if (text.includes('\0'))
    throw new ProblemError('This is not plain text', placeAt(text, text.indexOf('\0'), file), 'Save it as UTF-8.');
  return text;
}

export function problemText(bytes: Uint8Array, file: string): string {
  const { text: given, isGuess } = decode(bytes);
  const text = tidyProblem(given, file);
  const damaged = /^[^#\n\ufffd]*(?=\ufffd)/m.exec(text);
  if (damaged) {
    const place = placeAt(text, damaged.index + damaged[0].length, file);
    throw new ProblemError(
      'A character here is damaged or in another encoding',
      place,
      'Type it again, and save as UTF-8.',
    );
  }
  const misread = isGuess && MISREAD.exec(text);
  if (misread) {
    const place = placeAt(text, misread.index + misread[0].length, file);
    throw new ProblemError('The file is in a code page other than Windows-1252', place, 'Save it as UTF-8.');
  }
  return text;
}
