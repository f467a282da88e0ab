import type { Scalar } from '@x/expr';
import { constant, multiply, sum, variablesOf } from '@x/expr/internal';
import { isFunctional, parameter } from './symbols.js';
import { termOf, termsOfReaction, type Term } from './terms.js';

/** A variable of the graph whose value is a sum of terms. */
export interface Summed {
  readonly node: Scalar;
  readonly terms: readonly Term[];
}

/** An expression with the integrals, point values and reactions that it needs, inner ones first. */
export interface Quantity {
  /** Says in messages what this is, such as `the goal "drag"`. */
  readonly label: string;
  readonly expression: Scalar;
  readonly functionals: readonly Summed[];
}

export function functionalsIn(roots: readonly Scalar[]): Scalar[] {
  return variablesOf(roots).filter((node) => isFunctional(node.variable));
}

/** The functionals that the roots need, inner ones first. */
export function collectFunctionals(
  roots: readonly Scalar[],
  termsOf: (functional: Scalar) => readonly Term[],
): Summed[] {
  const found = new Map<Scalar, Summed>();
  const visit = (node: Scalar): void => {
    if (found.has(node)) return;
    const terms = termsOf(node);
    functionalsIn(terms.map((term) => term.integrand)).forEach(visit);
    found.set(node, { node, terms });
  };
  functionalsIn(roots).forEach(visit);
  return [...found.values()];
}

function collect(roots: readonly Scalar[], equation: readonly Term[], dimension: number): Summed[] {
  return collectFunctionals(roots, (node) =>
    node.variable?.kind === 'reaction'
      ? termsOfReaction(equation, node.variable, dimension)
      : [termOf(node) ?? []].flat(),
  );
}

export function quantity(label: string, expression: Scalar, equation: readonly Term[], dimension: number): Quantity {
  return { label, expression, functionals: collect([expression], equation, dimension) };
}

export function weightedSum(parts: readonly (readonly [Quantity, number])[]): Quantity {
  const functionals = new Map(parts.flatMap(([part]) => part.functionals.map((summed) => [summed.node, summed])));
  return {
    label: parts.map(([part]) => part.label).join(' or '),
    expression: sum(parts.map(([part, weight]) => multiply(constant(weight), part.expression))),
    functionals: [...functionals.values()],
  };
}

/** The equation as a number: its value when the test functions are given. Its own terms come last. */
export function equationQuantity(terms: readonly Term[], dimension: number): Quantity {
  const node = parameter('equation');
  const integrands = terms.map((term) => term.integrand);
  return {
    label: 'the equation',
    expression: node,
    functionals: [...collect(integrands, [], dimension), { node, terms }],
  };
}
