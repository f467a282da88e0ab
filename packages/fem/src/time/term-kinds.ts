import { differentiate, type Scalar } from '@x/expr';
import { multiply, ONE, polynomialDegree, rewrite, subtract, sum, variablesOf, ZERO } from '@x/expr/internal';
import { dependsOnSolution, dependsOnTime, isFunctional, isRate, isUnknown, jetsOf } from '../problem/symbols.js';
import type { Term } from '../problem/terms.js';

/** A `fixed` term is a matrix that never changes, a `load` holds no unknown, and the rest is `varying`. */
export type TermKind = 'fixed' | 'load' | 'varying';

function summandsOf(root: Scalar): Scalar[] {
  const summands: Scalar[] = [];
  const pending = [{ node: root, factor: ONE }];
  for (const { node, factor } of pending) {
    const [a, b] = node.operands;
    const negated = subtract(ZERO, factor);
    if (node.operation === 'add' || node.operation === 'subtract')
      pending.push({ node: a, factor }, { node: b, factor: node.operation === 'add' ? factor : negated });
    else if (node.operation === 'negate') pending.push({ node: a, factor: negated });
    else if (node.operation === 'multiply' && jetsOf(a, 'test').length === 0 && !dependsOnSolution(a))
      pending.push({ node: b, factor: multiply(factor, a) });
    else if (node.operation === 'multiply' && jetsOf(b, 'test').length === 0 && !dependsOnSolution(b))
      pending.push({ node: a, factor: multiply(factor, b) });
    else summands.push(multiply(factor, node));
  }
  return summands;
}

export function kindOf(integrand: Scalar): TermKind {
  if (!dependsOnSolution(integrand)) return 'load';
  const variables = variablesOf([integrand]);
  if (dependsOnTime(integrand) || variables.some((node) => isFunctional(node.variable) && dependsOnSolution(node)))
    return 'varying';
  const degree = polynomialDegree(integrand, (meaning) => Number(isUnknown(meaning) || isRate(meaning)));
  return degree === 1 && atZero(integrand) === ZERO ? 'fixed' : 'varying';
}

function atZero(integrand: Scalar): Scalar {
  return rewrite([integrand], ({ variable: meaning }) =>
    meaning && (isUnknown(meaning) || isRate(meaning)) ? ZERO : undefined,
  )[0];
}

/** Sorts the summands of a term by kind, so that a step assembles only what has changed. */
export function splitByKind(term: Term): Term[] {
  const parts = summandsOf(term.integrand).flatMap((summand) => {
    // As in (dt(u) - f) * v.
    const isAffine = polynomialDegree(summand, (meaning) => Number(isUnknown(meaning) || isRate(meaning))) === 1;
    if (!isAffine || kindOf(summand) === 'fixed') return [summand];
    const unknowns = variablesOf([summand]).filter(({ variable }) => isUnknown(variable) || isRate(variable));
    return [atZero(summand), ...unknowns.map((node) => multiply(differentiate(summand, node), node))];
  });
  return (['fixed', 'load', 'varying'] as const)
    .map((kind) => ({ ...term, integrand: sum(parts.filter((part) => kindOf(part) === kind)) }))
    .filter(({ integrand }) => integrand !== ZERO);
}
