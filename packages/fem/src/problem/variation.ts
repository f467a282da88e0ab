import { differentiate, type Scalar } from '@x/expr';
import { multiply, ONE, sum, variable, variablesOf, ZERO } from '@x/expr/internal';
import { memo } from '../memo.js';
import type { Quantity, Summed } from './quantity.js';
import { directionJet, isUnknown, parameter } from './symbols.js';

/** A change of the solution or of the parameters, along which quantities are differentiated. */
export interface Variation {
  readonly name: string;
  /** Of a leaf that is no functional. */
  rateOf(leaf: Scalar): Scalar;
  readonly known: WeakMap<Quantity, Quantity>;
}

/** How fast a parameter changes in `alongDirection`. */
export const rateSymbol = (symbol: Scalar): Scalar => parameter(`rate ${symbol.id}`);

/** The solution moves with the bound `direction`, and each parameter with its `rateSymbol`. */
export const alongDirection = (symbols: readonly Scalar[]): Variation => ({
  name: 'direction',
  rateOf(leaf) {
    const { variable: meaning } = leaf;
    if (meaning?.kind === 'field') return isUnknown(meaning) ? directionJet(meaning) : ZERO;
    return symbols.includes(leaf) ? rateSymbol(leaf) : ZERO;
  },
  known: new WeakMap(),
});

export const alongParameter = (symbol: Scalar): Variation => ({
  name: `parameter ${symbol.id}`,
  rateOf: (leaf) => (leaf === symbol ? ONE : ZERO),
  known: new WeakMap(),
});

/** Only those functionals that the expression needs, in their order. */
function pruned(label: string, expression: Scalar, all: readonly Summed[]): Quantity {
  const needed = new Set<Scalar>(variablesOf([expression]));
  const functionals = all.toReversed().filter(({ node, terms }) => {
    if (!needed.has(node)) return false;
    for (const leaf of variablesOf(terms.map(({ integrand }) => integrand))) needed.add(leaf);
    return true;
  });
  return { label, expression, functionals: functionals.reverse() };
}

/** The derivative of a quantity, in forward mode. Its expression is ZERO if nothing changes. */
export function varied(quantity: Quantity, { name, rateOf, known }: Variation): Quantity {
  return memo(known, quantity, () => {
    const rates = new Map<Scalar, Scalar>();
    const derivative = (root: Scalar): Scalar =>
      sum(
        variablesOf([root]).flatMap((leaf) => {
          const rate = rates.get(leaf) ?? rateOf(leaf);
          return rate === ZERO ? [] : multiply(differentiate(root, leaf), rate);
        }),
      );
    const added = quantity.functionals.flatMap(({ node, terms }): Summed | [] => {
      const own = terms
        .map((term) => ({ ...term, integrand: derivative(term.integrand), origin: term.origin ?? term }))
        .filter(({ integrand }) => integrand !== ZERO);
      if (own.length === 0) return [];
      // It is a functional by its kind, and is known by its terms, so the place only tells it from others.
      const rate = variable({ kind: 'integral', place: `#${name}`, operand: node });
      rates.set(node, rate);
      return { node: rate, terms: own };
    });
    return pruned(quantity.label, derivative(quantity.expression), [...quantity.functionals, ...added]);
  });
}
