import { InputError, type Path } from '../errors.js';
import { explainCharacter } from './slips.js';

export interface Token {
  readonly kind: 'number' | 'name' | 'string' | 'symbol' | 'end';
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{Nd}_]*`;
const KEYWORDS = new Set(['and', 'or', 'not']);
const PATTERNS: readonly (readonly [Token['kind'], RegExp])[] = [
  ['number', /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y],
  ['name', new RegExp(NAME, 'uy')],
  ['string', /"[^"]*"|'[^']*'/y],
  ['symbol', /\*\*|[<>=!]=|[-+*/^<>=()[\],]/y],
];
const WORD = new RegExp(`"([^"]*)"|'([^']*)'|${NAME}`, 'gu');
const WHOLE_NAME = new RegExp(`^${NAME}$`, 'u');
const PHRASE = new RegExp(String.raw`^${NAME}(?:[ .-][\p{L}\p{M}\p{Nd}_]+)+$`, 'u');
const LONGEST_PHRASE = 200;

export function isName(text: string): boolean {
  return WHOLE_NAME.test(text) && !KEYWORDS.has(text);
}

/** Words that spaces, hyphens or dots join. In quotes they are a name. */
export const isPhrase = (text: string): boolean => text.length <= LONGEST_PHRASE && PHRASE.test(text);

/** The names that a text may use, quoted or not. It need not be a valid expression. */
export const wordsOf = (text: string): string[] =>
  Array.from(text.matchAll(WORD), ([word, double, single]) => double ?? single ?? word);

export function tokenise(text: string, path: Path): Token[] {
  const tokens: Token[] = [];
  let start = 0;
  while (start < text.length) {
    if (/\s/.test(text[start])) {
      start++;
      continue;
    }
    const token = tokenAt(text, start);
    if (!token) {
      const character = String.fromCodePoint(text.codePointAt(start) ?? 0);
      const [message, suggestion] = explainCharacter(character);
      throw new InputError(message, { path, start, end: start + character.length }, suggestion);
    }
    tokens.push(token);
    start = token.end;
  }
  const end = tokens.at(-1)?.end ?? 0;
  return [...tokens, { kind: 'end', text: '', start: end, end }];
}

function tokenAt(text: string, start: number): Token | undefined {
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = start;
    const match = pattern.exec(text)?.[0];
    if (match) return { kind: KEYWORDS.has(match) ? 'symbol' : kind, text: match, start, end: start + match.length };
  }
  return undefined;
}
