import { InputError, type Path, type Scalar } from '@x/expr';
import { constant, multiply, nodesOf, rewrite, variable, variablesOf } from '@x/expr/internal';
import { memo } from '../memo.js';
import { isRate, isUnknown, jet, rateName, fieldBehind } from '../problem/symbols.js';
import type { Term } from '../problem/terms.js';

/** Replaces every dt(u), also inside integrals, by a function of its own that is bound like data. */
export function withRates(root: Scalar, path: Path): Scalar {
  if (
    !nodesOf([root], true).some(({ variable: meaning }) => meaning && 'timeOrder' in meaning && meaning.timeOrder > 0)
  )
    return root;
  return rewrite([root], ({ variable: meaning }) => {
    if (meaning && 'operand' in meaning) return variable({ ...meaning, operand: withRates(meaning.operand, path) });
    if (!meaning || !('timeOrder' in meaning) || meaning.timeOrder === 0) return undefined;
    if (meaning.kind === 'test')
      throw new InputError('A test function has no derivative in time', { path }, 'Write dt(u) * v, not dt(u * v).');
    if (meaning.timeOrder > 1) {
      const suggestion = `Add a field w with the equation dt(${meaning.field}) = w, and write dt(w).`;
      throw new InputError(`"${meaning.field}" is differentiated twice in time`, { path }, suggestion);
    }
    return jet('field', rateName(meaning.field), meaning.component, meaning.axes);
  })[0];
}

export const hasRates = (root: Scalar): boolean => variablesOf([root]).some((node) => isRate(node.variable));

const exchanged = new WeakMap<Term, Term>();

/** With fields and rates in each other's place, so that its derivatives by the fields are those by the rates. */
export function withRolesExchanged(term: Term): Term {
  return memo(exchanged, term, () => {
    const [integrand] = rewrite([term.integrand], ({ variable: meaning }) => {
      if (meaning?.kind !== 'field' || !(isRate(meaning) || isUnknown(meaning))) return undefined;
      const name = isRate(meaning) ? fieldBehind(meaning.field) : rateName(meaning.field);
      return jet('field', name, meaning.component, meaning.axes);
    });
    return { ...term, integrand };
  });
}

/** The term as an implicit step sees it, with a multiple of each field for its rate. */
export function asInStep(term: Term): Term {
  const [integrand] = rewrite([term.integrand], ({ variable: meaning }) =>
    meaning?.kind === 'field' && isRate(meaning)
      ? multiply(constant(Math.E + Math.PI), jet('field', fieldBehind(meaning.field), meaning.component, meaning.axes))
      : undefined,
  );
  return { ...term, integrand };
}
