import { InputError, type Path } from '../errors.js';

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
const WHOLE_NAME = new RegExp(`^${NAME}$`, 'u');

const LOOKALIKES: readonly (readonly [string, string])[] = [
  ['−–—', 'Use the plain minus sign "-".'],
  ['×·⋅', 'Write a product with "*", or with dot(a, b) for vectors.'],
  ['²³', 'Write a power with "^", as in x^2.'],
  ['&', 'Join conditions with "and".'],
  ['|', 'Join conditions with "or"; write abs(a) or norm(a) for a size.'],
  ['!', 'Negate a condition with "not".'],
  ['?:', 'Choose between values with if(condition, a, b).'],
  ['{}', 'Group with round brackets.'],
  ['"\'', 'Close the quoted name.'],
  ['.', 'Pick a component with brackets, as in u[0].'],
];

export function isName(text: string): boolean {
  return WHOLE_NAME.test(text) && !KEYWORDS.has(text);
}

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
      const advice = LOOKALIKES.find(([characters]) => characters.includes(character))?.[1];
      const location = { path, start, end: start + character.length };
      throw new InputError(`Unexpected character "${character}"`, location, advice ?? 'Remove it.');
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
