import { InputError, type Path } from '../errors.js';
import { DEEPEST_EXPRESSION } from '../limits.js';
import { explainToken } from './slips.js';
import { tokenise, type Token } from './tokens.js';

/** A node of the syntax tree. `text` is the literal, the name, the operator or the called function. */
export interface Syntax {
  readonly kind: 'number' | 'name' | 'string' | 'unary' | 'binary' | 'call' | 'list' | 'index';
  readonly text: string;
  readonly children: readonly Syntax[];
  readonly start: number;
  readonly end: number;
  readonly depth: number;
}

const NOT = 3;
const COMPARISON = 4;
const SIGN = 7;
const POWER = 8;
const BINDING = new Map<string, number>([
  ['or', 1],
  ['and', 2],
  ...['<', '<=', '>', '>=', '==', '!='].map((operator) => [operator, COMPARISON] as const),
  ['+', 5],
  ['-', 5],
  ['*', 6],
  ['/', 6],
  ['^', POWER],
  ['**', POWER],
]);

/** Precedence climbing over the tokens of one formula. */
class Parser {
  private readonly tokens: Token[];
  private readonly path: Path;
  private position = 0;
  private nesting = 0;

  constructor(text: string, path: Path) {
    this.tokens = tokenise(text, path);
    this.path = path;
  }

  expression(weakest = 0): Syntax {
    if (++this.nesting > DEEPEST_EXPRESSION) throw this.tooDeep(this.next);
    let left = this.prefixed();
    let compared: Syntax | undefined;
    for (;;) {
      const operator = this.next.kind === 'symbol' ? this.next.text : '';
      const binding = BINDING.get(operator) ?? 0;
      if (binding <= weakest) break;
      this.position++;
      const right = this.expression(binding === POWER ? SIGN : binding);
      if (binding === COMPARISON && compared) {
        // a < b < c reads as in mathematics.
        left = this.binary('and', left, this.binary(operator, compared, right));
      } else {
        left = this.binary(binding === POWER ? '^' : operator, left, right);
      }
      compared = binding === COMPARISON ? right : undefined;
    }
    this.nesting--;
    return left;
  }

  accept(symbol: string): boolean {
    const found = this.next.kind === 'symbol' && this.next.text === symbol;
    if (found) this.position++;
    return found;
  }

  finish(): void {
    if (this.next.kind !== 'end') throw this.unexpected();
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private prefixed(): Syntax {
    const token = this.next;
    if (this.accept('-') || this.accept('+') || this.accept('not')) {
      const operand = this.expression(token.text === 'not' ? NOT : SIGN);
      return this.node('unary', token.text, [operand], token.start);
    }
    let value = this.primary();
    for (let bracket = this.next; this.accept('['); bracket = this.next) {
      for (const index of this.items(bracket, ']')) value = this.node('index', '', [value, index], token.start);
    }
    return value;
  }

  private primary(): Syntax {
    const token = this.next;
    if (this.accept('(')) {
      const inner = this.expression();
      this.close(token, ')');
      return { ...inner, start: token.start, end: this.tokens[this.position - 1].end };
    }
    if (this.accept('[')) return this.node('list', '', this.items(token, ']'), token.start);
    if (token.kind === 'end' || token.kind === 'symbol') {
      const found = token.kind === 'end' ? 'the expression ends' : `found "${token.text}"`;
      const isComment = token.text === '/' && this.tokens[this.position - 1]?.text === '/';
      const suggestion = isComment ? 'Start a comment with " #".' : 'Put a number, a name or a bracket here.';
      throw this.error(`Expected a value, but ${found}`, token, suggestion);
    }
    this.position++;
    const bracket = this.next;
    if (token.kind === 'name' && this.accept('(')) {
      return this.node('call', token.text, this.accept(')') ? [] : this.items(bracket, ')'), token.start);
    }
    return this.node(token.kind, token.kind === 'string' ? token.text.slice(1, -1) : token.text, [], token.start);
  }

  private items(opening: Token, closing: string): Syntax[] {
    const items = [this.expression()];
    while (this.accept(',')) items.push(this.expression());
    this.close(opening, closing);
    return items;
  }

  private close(opening: Token, closing: string): void {
    if (this.accept(closing)) return;
    if (this.next.kind !== 'end' && !(this.next.text === '=' && this.path[0] === 'equation')) throw this.unexpected();
    const suggestion = `Add "${closing}". Inside YAML's [ ] or { }, put an expression that holds a comma in quotes.`;
    throw this.error(`This "${opening.text}" is never closed`, opening, suggestion);
  }

  private binary(operator: string, left: Syntax, right: Syntax): Syntax {
    return this.node('binary', operator, [left, right], left.start);
  }

  private node(kind: Syntax['kind'], text: string, children: Syntax[], start: number): Syntax {
    const last = this.tokens[this.position - 1];
    const depth = 1 + children.reduce((deepest, child) => Math.max(deepest, child.depth), 0);
    if (depth > DEEPEST_EXPRESSION) throw this.tooDeep(last);
    return { kind, text, children, start, end: last.end, depth };
  }

  private unexpected(): InputError {
    const token = this.next;
    return this.error(`Unexpected "${token.text}"`, token, explainToken(this.tokens[this.position - 1], token));
  }

  private tooDeep(token: Token): InputError {
    const message = `The expression is more than ${DEEPEST_EXPRESSION} operations deep`;
    return this.error(message, token, 'Split it into named parts under "define".');
  }

  private error(message: string, { start, end }: Token, suggestion: string): InputError {
    return new InputError(message, { path: this.path, start, end }, suggestion);
  }
}

export function parse(text: string, path: Path = []): Syntax {
  const parser = new Parser(text, path);
  const syntax = parser.expression();
  parser.finish();
  return syntax;
}

/** The sides of `left = right`, or the left alone where `= 0` is left out. */
export function parseEquation(text: string, path: Path = []): Syntax[] {
  const parser = new Parser(text, path);
  const sides = [parser.expression()];
  if (parser.accept('=')) sides.push(parser.expression());
  parser.finish();
  return sides;
}
