import type { Syntax } from './parser.js';

/** The number with which a formula starts or ends, if it does. */
function numberAt(syntax: Syntax, side: 'start' | 'end'): string | undefined {
  if (syntax.kind === 'number') return syntax.text;
  const outermost = syntax.children.at(side === 'start' ? 0 : -1);
  return outermost?.[side] === syntax[side] ? numberAt(outermost, side) : undefined;
}

/** Finds arguments that may be one, split at a decimal comma as in `max(u, 0,5)`. */
export function splitNumber(items: readonly Syntax[]): { whole: string; fraction: string; rest: Syntax } | undefined {
  for (let k = 1; k < items.length; k++) {
    const [whole = '', fraction = ''] = [numberAt(items[k - 1], 'end'), numberAt(items[k], 'start')];
    if (items[k].start === items[k - 1].end + 1 && /^\d+,\d+(e|$)/i.test(`${whole},${fraction}`))
      return { whole, fraction, rest: items[k] };
  }
  return undefined;
}
