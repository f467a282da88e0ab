import {
  Composer,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  Parser,
  type CST,
  type Document,
  type Scalar,
} from 'yaml';
import { ProblemError, type Place } from '../errors.js';
import { DEEPEST_NESTING, MOST_TOKENS } from './limits.js';
import { decimalCommaNote, yamlAdvice } from './yaml-slips.js';
import { keyText, TOO_DEEP, YamlValues, type RefuseAt } from './yaml-values.js';

/** A problem as it was read, not yet validated. */
export interface Source {
  readonly problem: unknown;
  /** Gives an error about the problem its file, line and column. Other errors pass through. */
  locate(error: unknown): unknown;
}

export function placeAt(text: string, offset: number, file: string): Place {
  const lines = text.slice(0, offset).split('\n');
  const column = (lines.at(-1)?.length ?? 0) + 1;
  const [excerpt] = text.slice(offset - column + 1).split(/\r?\n/, 1);
  return { file, line: lines.length, column, excerpt };
}

export function createSource(problem: unknown, text: string, file: string, offsetOf: (place: Place) => number): Source {
  return {
    problem,
    locate(error) {
      if (!(error instanceof ProblemError) || !error.place.path) return error;
      const place = { ...error.place, ...placeAt(text, offsetOf(error.place), file) };
      return new ProblemError(error.message, place, error.suggestion + decimalCommaNote(place.excerpt ?? ''));
    },
  };
}

/** Folding and quoting change only white space and escapes, so the visible characters of value and source line up. */
function offsetInScalar(text: string, { value, type, range }: Scalar, index: number): number {
  const [start, end] = range ?? [0, 0];
  const visible = (part: string): number => part.replace(/\s/g, '').length;
  let remaining = visible(String(value).slice(0, index));
  let offset = type?.startsWith('BLOCK') ? text.indexOf('\n', start) : type === 'PLAIN' ? start : start + 1;
  let afterLast = offset;
  while (offset < end) {
    const escape = type === 'QUOTE_DOUBLE' ? /^\\(u.{4}|x..|[^])/ : type === 'QUOTE_SINGLE' ? /^''/ : undefined;
    const piece = escape?.exec(text.slice(offset, offset + 6))?.[0] ?? text[offset];
    if (!/^(\s|\\[ntr\s])$/.test(piece)) {
      if (remaining-- === 0) return offset;
      afterLast = offset + piece.length;
    }
    offset += piece.length;
  }
  return afterLast;
}

function offsetInDocument(document: Document, text: string, { path = [], onKey, start }: Place): number {
  let node: unknown = document.contents;
  let key: unknown = node;
  const startOf = (found: unknown): number => (isNode(found) ? (found.range?.[0] ?? 0) : 0);
  for (const step of path) {
    if (isAlias(node)) node = node.resolve(document);
    const name = String(step).normalize();
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && keyText(item.key).normalize() === name)
      : undefined;
    const item = isSeq(node) ? node.items[Number(step)] : undefined;
    if (!pair && !item) return startOf(key);
    [key, node] = pair ? [pair.key, pair.value] : [item, item];
  }
  if (isAlias(node)) node = node.resolve(document);
  if (onKey || !isNode(node) || (isScalar(node) && node.value === null)) return startOf(key);
  return isScalar(node) ? offsetInScalar(text, node, start ?? 0) : startOf(node);
}

/** The first two. It stops at a stray token and at too deep a nesting, which would keep the parser busy for long. */
function parseDocuments(text: string, refuse: RefuseAt): Document.Parsed[] {
  const parser = new Parser();
  const tokens: CST.Token[] = [];
  const lexemes: string[] = [];
  for (const lexeme of new Lexer().lex(text)) {
    if (lexemes.push(lexeme) > MOST_TOKENS)
      refuse(
        0,
        `The file has more than ${MOST_TOKENS} words, marks and gaps`,
        'Keep data in Gmsh, GasLib or CSV files.',
      );
  }
  for (const lexeme of lexemes) {
    tokens.push(...parser.next(lexeme));
    if (parser.stack.length > 2 * DEEPEST_NESTING) refuse(parser.offset, ...TOO_DEEP);
    if (tokens.at(-1)?.type === 'error') break;
  }
  tokens.push(...parser.end());
  const [first, second] = new Composer({ uniqueKeys: false, version: '1.2', schema: 'core' }).compose(
    tokens,
    true,
    text.length,
  );
  return second ? [first, second] : [first];
}

/** Reads YAML, or JSON, which is a part of it. */
export function parseSource(text: string, file: string): Source {
  const refuse: RefuseAt = (offset, message, suggestion) => {
    throw new ProblemError(message, placeAt(text, offset, file), suggestion);
  };
  const [document, another] = parseDocuments(text, refuse);
  const fault = document.errors.at(0);
  if (fault) {
    const place = placeAt(text, fault.pos[0], file);
    const advice = yamlAdvice(fault, place.excerpt ?? '', file);
    throw new ProblemError(`Not valid YAML or JSON: ${fault.message}`, place, advice);
  }
  if (another) refuse(another.range[0], 'A second YAML document starts here', 'Keep one problem per file.');
  const problem = new YamlValues(refuse).read(document.contents).value;
  return createSource(problem, text, file, (place) => offsetInDocument(document, text, place));
}
