import { compile, differentiate, type Scalar, type Scope } from '@x/expr';
import { nodesOf, variablesOf } from '@x/expr/internal';
import { addVector, integrate, type Context } from '../assembly/integrate.js';
import { memo } from '../memo.js';
import { functionalsIn, type Quantity, type Summed } from '../problem/quantity.js';
import type { Term } from '../problem/terms.js';
import { explainNotFinite, notFiniteError } from './not-finite.js';

/** A context that also holds the values of functionals. */
export type Evaluated<Base = Context> = Base & {
  readonly numbers: ReadonlyMap<Scalar, number>;
  readonly magnitudes: ReadonlyMap<Scalar, number>;
};

/** Gives the value of a term, and the size of what was summed. */
type Integrator<Base> = (term: Term, context: Base) => { value: number; magnitude: number };

export const evaluateFunctionals = (functionals: readonly Summed[], context: Context): Evaluated =>
  evaluateWith(integrate, functionals, context);

export function evaluateWith<Base extends Pick<Context, 'numbers'>>(
  integrate: Integrator<Base>,
  functionals: readonly Summed[],
  context: Base,
): Evaluated<Base> {
  const evaluated = { ...context, numbers: new Map(context.numbers), magnitudes: new Map<Scalar, number>() };
  for (const { node, terms } of functionals) {
    const parts = terms.map((term) => integrate(term, evaluated));
    evaluated.numbers.set(
      node,
      parts.reduce((total, part) => total + part.value, 0),
    );
    evaluated.magnitudes.set(
      node,
      parts.reduce((total, part) => total + part.magnitude, 0),
    );
  }
  return evaluated;
}

const formulas = new WeakMap<Scalar, (numbers: ReadonlyMap<Scalar, number>) => number>();

export function evaluateFormula(root: Scalar, numbers: ReadonlyMap<Scalar, number>): number {
  if (root.value !== undefined) return root.value;
  if (root.variable) return numbers.get(root) ?? NaN;
  return memo(formulas, root, () => {
    const inputs = variablesOf([root]);
    const kernel = compile([root], [], inputs);
    const out = new Float64Array(1);
    return (given) => {
      kernel(
        1,
        out,
        Float64Array.from(inputs, (input) => given.get(input) ?? NaN),
        out,
      );
      return out[0];
    };
  })(numbers);
}

/** The value of a quantity whose functionals have been evaluated. Throws if it is not finite. */
export function valueOf(quantity: Quantity, evaluated: Evaluated, scope: Scope): number {
  const { label, expression } = quantity;
  const value = evaluateFormula(expression, evaluated.numbers);
  if (Number.isFinite(value)) return value;
  if (![...evaluated.numbers.values()].every(Number.isFinite)) throw explainNotFinite(quantity, evaluated, scope);
  const values = new Map(nodesOf([expression]).map((node) => [node, evaluateFormula(node, evaluated.numbers)]));
  throw notFiniteError(label, expression, (node) => values.get(node) ?? NaN, scope);
}

const termDerivatives = new WeakMap<Term, Map<Scalar, Term>>();

/** The derivative of a term with respect to a functional that stands in its integrand. */
export function termDerivative(term: Term, by: Scalar): Term {
  const known = memo(termDerivatives, term, () => new Map<Scalar, Term>());
  return memo(known, by, () => ({ ...term, integrand: differentiate(term.integrand, by) }));
}

export const sensitivities = (quantity: Quantity, evaluated: Evaluated): Map<Scalar, number> =>
  sensitivitiesWith(integrate, quantity, evaluated);

/** Reverse mode: the total derivative of the quantity with respect to each of its functionals. */
export function sensitivitiesWith<Base>(
  integrate: Integrator<Base>,
  { expression, functionals }: Quantity,
  evaluated: Evaluated<Base>,
): Map<Scalar, number> {
  const weights = new Map(
    functionals.map(({ node }) => [node, evaluateFormula(differentiate(expression, node), evaluated.numbers)]),
  );
  for (const { node, terms } of functionals.toReversed()) {
    for (const term of terms) {
      for (const inner of functionalsIn([term.integrand])) {
        const slope = integrate(termDerivative(term, inner), evaluated).value;
        weights.set(inner, (weights.get(inner) ?? 0) + (weights.get(node) ?? 0) * slope);
      }
    }
  }
  return weights;
}

/** Adds `factor` times the derivative of the quantity along each basis function. */
export function addGradient(
  { functionals }: Quantity,
  evaluated: Evaluated,
  weights: ReadonlyMap<Scalar, number>,
  factor: number,
  gradient: Float64Array,
): Float64Array {
  for (const { node, terms } of functionals) {
    for (const term of terms) addVector(term, evaluated, 'field', factor * (weights.get(node) ?? 0), gradient);
  }
  return gradient;
}

/** The derivative of the quantity along each basis function, in a vector of the given length. */
export function gradientOf(
  quantity: Quantity,
  evaluated: Evaluated,
  weights: ReadonlyMap<Scalar, number>,
  length: number,
): Float64Array {
  return addGradient(quantity, evaluated, weights, 1, new Float64Array(length));
}
