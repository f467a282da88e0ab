import type { Token } from './tokens.js';

const LOOKALIKES: readonly (readonly [RegExp, string])[] = [
  [/[−‐-―﹣－]/, 'This is a typographic dash. Use the plain minus sign "-".'],
  [/[×·⋅∙•∗]/, 'Write a product with "*", or with dot(a, b) for vectors.'],
  [/[÷∕⁄]/, 'Write a quotient with "/".'],
  [/[⁰¹²³⁴-⁹⁻ˆ]/, 'Write a power with "^", as in x^2.'],
  [/[≤≥≠]/, 'Compare with "<=", ">=" or "!=".'],
  [/[“”„‘’´`]/, 'Quote a name with plain quotes, as in "left wall".'],
  [/√/, 'Write a root as sqrt(a).'],
  [/[∇∂∆]/, 'Write derivatives with grad, div and dt.'],
  [/∫/, 'Write an integral as integral(e).'],
  [/°/, 'Numbers have no units here, and angles are in radians: 30 * pi / 180.'],
  [/%/, 'Write a percentage as a fraction, such as 0.05, and a remainder as a - b * floor(a / b).'],
  [/&/, 'Join conditions with "and".'],
  [/\|/, 'Join conditions with "or"; write abs(a) or norm(a) for a size.'],
  [/[!~]/, 'Negate a condition with "not".'],
  [/\?/, 'Choose between values with if(condition, a, b).'],
  [/:/, 'Choose between values with if(condition, a, b). If this is meant as a key, put a space after the colon.'],
  [/;/, 'Separate arguments with ",", and end an expression with nothing.'],
  [/#/, 'A comment needs a space before its "#", and cannot stand inside quotes or a block after ">" or "|".'],
  [/[\\$]/, 'Write plain text, not LaTeX: sin(pi * x) / 2.'],
  [/[{}]/, 'Group with round brackets.'],
  [/["']/, 'Close the quoted name. A derivative is grad(u) or dt(u).'],
  [/\./, 'Pick a component with brackets, as in u[0]. Functions and operators take no dot: sin(x) * y.'],
  [/[！-～]/, 'This is a full-width character. Type the plain one.'],
];

/** The cause and the mend for a character that no token starts with. */
export function explainCharacter(character: string): [message: string, suggestion: string] {
  const code = `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
  if (/[\p{C}\p{M}]/u.test(character)) return [`Unexpected invisible character ${code}`, 'Type this part again.'];
  const advice = LOOKALIKES.find(([pattern]) => pattern.test(character))?.[1] ?? 'Remove it.';
  return [`Unexpected character "${character}"${character > '~' ? ` (${code})` : ''}`, advice];
}

/** The mend for a token that cannot follow a complete value, whose last token is `before`. */
export function explainToken(before: Token, token: Token): string {
  if (token.text === '=') return 'Compare with "=="; a single "=" stands once, in an equation.';
  if (token.text === ',')
    return 'Write decimals with a point (0.5), large numbers without separators (1000), and vectors as [a, b].';
  if (token.kind === 'symbol' && token.text !== '(') return 'Check the brackets.';
  if (before.kind === 'number') {
    const touches = before.end === token.start;
    if (token.kind === 'number' || /^_\d/.test(token.text))
      return 'Write a number with one decimal point and no separators, as in 12000.5; or an operator is missing.';
    if (touches && /^[dDeE]\d*$/.test(token.text))
      return 'Write an exponent as in 1.5e-3, without spaces, and a product as 2 * x.';
    if (token.kind === 'name')
      return `An operator is missing; write a product as ${before.text} * ${token.text}. Numbers have no units here.`;
  }
  return 'An operator is missing; write a product as 2 * x, a call as sin(x), and a name with spaces as "left wall".';
}
