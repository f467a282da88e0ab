import { operate, type Operation } from './operations.js';
import { constant, ONE, operationNode, ZERO, type Scalar } from './scalar.js';

const COMMUTATIVE = new Set<Operation>(['add', 'multiply', 'equal', 'and', 'or', 'min', 'max']);

/** The node for an operation, with constants folded and zeros and ones removed. */
export function apply(operation: Operation, ...operands: Scalar[]): Scalar {
  if (operands.every((operand) => operand.value !== undefined)) {
    const value = operate(
      operation,
      operands.map((operand) => operand.value ?? NaN),
    );
    // An undefined constant stays an operation, so that a later message can name its cause.
    if (Number.isFinite(value)) return constant(value);
  }
  if (COMMUTATIVE.has(operation)) operands.sort((a, b) => a.id - b.id);
  return simplified(operation, operands) ?? operationNode(operation, operands);
}

export const add = (a: Scalar, b: Scalar): Scalar => apply('add', a, b);
export const subtract = (a: Scalar, b: Scalar): Scalar => apply('subtract', a, b);
export const multiply = (a: Scalar, b: Scalar): Scalar => apply('multiply', a, b);
export const divide = (a: Scalar, b: Scalar): Scalar => apply('divide', a, b);
export const negate = (a: Scalar): Scalar => apply('negate', a);
export const power = (a: Scalar, exponent: number): Scalar => apply('pow', a, constant(exponent));
export const sum = (terms: readonly Scalar[]): Scalar => terms.reduce((a, b) => add(a, b), ZERO);

function simplified(operation: Operation, [a, b, c]: readonly Scalar[]): Scalar | undefined {
  switch (operation) {
    case 'add':
      return a === ZERO ? b : b === ZERO ? a : undefined;
    case 'subtract':
      return b === ZERO ? a : a === ZERO ? negate(b) : a === b ? ZERO : undefined;
    case 'multiply':
      return simplifiedProduct(a, b) ?? simplifiedProduct(b, a);
    case 'guardedProduct':
      if (a === ZERO || b === ZERO) return ZERO;
      return b === ONE ? a : undefined;
    case 'divide':
      return a === ZERO && b !== ZERO ? ZERO : b === ONE ? a : undefined;
    case 'negate':
    case 'not':
      return a.operation === operation ? a.operands[0] : undefined;
    case 'pow':
      return b.value === undefined ? undefined : simplifiedPower(a, b.value);
    case 'and':
      return a === ZERO || b === ZERO ? ZERO : a === ONE ? b : b === ONE ? a : undefined;
    case 'or':
      return a === ONE || b === ONE ? ONE : a === ZERO ? b : b === ZERO ? a : undefined;
    case 'select':
      return a === ONE || b === c ? b : a === ZERO ? c : undefined;
    default:
      return undefined;
  }
}

function simplifiedProduct(a: Scalar, b: Scalar): Scalar | undefined {
  if (a === ZERO) return ZERO;
  if (a === ONE) return b;
  if (a.value === -1) return negate(b);
  if (a === b) return power(a, 2);
  // A slope that may be infinite keeps its guard against every further factor: (u sqrt(u))' at 0.
  if (b.operation === 'guardedProduct') return apply('guardedProduct', a, b);
  return undefined;
}

/** Removes the kink from `norm(a)^p` and `abs(a)^2`, whose derivatives would be 0/0 at the origin. */
function simplifiedPower(base: Scalar, exponent: number): Scalar | undefined {
  if (exponent === 0) return ONE;
  if (exponent === 1) return base;
  const [inner, innerExponent] = base.operands;
  if (base.operation === 'sqrt' && isNonNegative(inner)) return power(inner, exponent / 2);
  if (base.operation === 'abs' && exponent % 2 === 0) return power(inner, exponent);
  if (base.operation === 'pow' && innerExponent.value !== undefined && isNonNegative(inner)) {
    return power(inner, innerExponent.value * exponent);
  }
  return undefined;
}

function isNonNegative(root: Scalar): boolean {
  const pending = new Set([root]);
  for (const { operation, operands, value } of pending) {
    if (operation === 'add' || operation === 'multiply') operands.forEach((operand) => pending.add(operand));
    else if (operation === 'pow' ? (operands[1].value ?? 1) % 2 !== 0 : !(value !== undefined && value >= 0)) {
      return false;
    }
  }
  return true;
}
