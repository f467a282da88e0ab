import { splitNumber } from '../syntax/decimal-comma.js';
import type { Syntax } from '../syntax/parser.js';
import type { Reject } from './operators.js';

/** Checks how many arguments a call has, and that no decimal comma has made one more. */
export function checkArguments(
  { text: name, children }: Syntax,
  [least, most]: readonly number[],
  reject: Reject,
): void {
  const split = children.length > least ? splitNumber(children) : undefined;
  // A place may be a Gmsh tag, as in integral(1,5).
  const mayBePlace = children.length === most && split?.rest.kind === 'number';
  if (split && !mayBePlace) {
    const { whole, fraction } = split;
    const suggestion = `Write one number as ${whole}.${fraction}, and two with a space after the comma.`;
    reject(`${whole},${fraction} looks like a number with a decimal comma`, suggestion);
  }
  if (children.length >= least && children.length <= most) return;
  const count = least === most ? `${least}` : most === Infinity ? `${least} or more` : `${least} or ${most}`;
  const suggestion =
    most === Infinity
      ? `It compares its arguments point by point. The ${name}imum over the domain is not available; use at(…) where it lies.`
      : 'Check the commas; a point or vector is one argument, [a, b].';
  reject(`${name} takes ${count} argument${most > 1 ? 's' : ''}, but got ${children.length}`, suggestion);
}
