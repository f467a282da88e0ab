import { operate } from './operations.js';
import type { Scalar, Variable } from './scalar.js';
import { fold } from './traverse.js';

/** The polynomial degree of `root` given that of each variable, or Infinity if it is no polynomial. */
export function polynomialDegree(root: Scalar, degreeOf: (meaning: Variable) => number): number {
  return fold<number>([root], (node, degrees) => {
    if (node.variable) return degreeOf(node.variable);
    if (degrees.every((degree) => degree === 0)) return 0;
    const [a, b, c] = degrees;
    switch (node.operation) {
      case 'add':
      case 'subtract':
      case 'negate':
        return Math.max(...degrees);
      case 'multiply':
      case 'guardedProduct':
        return a + b;
      case 'divide':
        return b === 0 ? a : Infinity;
      case 'pow': {
        const exponent = node.operands[1].value ?? NaN;
        return Number.isInteger(exponent) && exponent > 0 ? a * exponent : Infinity;
      }
      case 'select':
        return a === 0 ? Math.max(b, c) : Infinity;
      default:
        return Infinity;
    }
  })[0];
}

/**
 * Whether the rules of arithmetic alone make two expressions equal. They are compared at one generic point
 * (Schwartz-Zippel) at which every function value counts as a further unknown, so no branch is missed.
 */
export function areIdentical(first: Scalar, second: Scalar): boolean {
  if (first === second) return true;
  let unknowns = 0;
  const [one, other] = fold<number>([first, second], (node, values) => {
    const [a, b, c] = values;
    switch (node.operation) {
      case 'constant':
        return node.value ?? NaN;
      case 'add':
      case 'subtract':
      case 'negate':
      case 'multiply':
      case 'guardedProduct':
      case 'divide':
        return operate(node.operation, values);
      case 'select':
        return a * b + (1 - a) * c;
      default:
        if (node.operation === 'pow' && Number.isInteger(node.operands[1].value)) return a ** b;
        return 0.55 + 0.4 * Math.sin(++unknowns * unknowns);
    }
  });
  return Math.abs(one - other) <= 1e-13 * Math.abs(one);
}
