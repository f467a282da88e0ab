import { add, apply, divide, multiply, negate, power, subtract } from './algebra.js';
import { constant, ONE, variable, ZERO, type Scalar, type Variable } from './scalar.js';
import { fold } from './traverse.js';

const guarded = (factor: Scalar, slope: Scalar): Scalar => apply('guardedProduct', factor, slope);

/** The chain rule: the derivative of `node` from those of its operands. Jumps are differentiated piecewise. */
function chain(node: Scalar, [da, db, dc]: readonly Scalar[]): Scalar {
  const [a, b] = node.operands;
  switch (node.operation) {
    case 'add':
    case 'subtract':
      return apply(node.operation, da, db);
    case 'multiply':
    case 'guardedProduct':
      return add(apply(node.operation, da, b), apply(node.operation, a, db));
    case 'divide':
      return divide(subtract(da, multiply(node, db)), b);
    case 'negate':
      return negate(da);
    case 'pow': {
      const slope = multiply(b, apply('pow', a, subtract(b, ONE)));
      if (b.value !== undefined && Number.isInteger(b.value) && b.value > 0) return multiply(da, slope);
      return add(guarded(da, slope), guarded(db, guarded(node, apply('log', a))));
    }
    case 'sqrt':
      return guarded(da, divide(constant(0.5), node));
    case 'sin':
      return multiply(da, apply('cos', a));
    case 'cos':
      return negate(multiply(da, apply('sin', a)));
    case 'tan':
      return multiply(da, add(ONE, power(node, 2)));
    case 'asin':
      return guarded(da, power(subtract(ONE, power(a, 2)), -0.5));
    case 'acos':
      return guarded(negate(da), power(subtract(ONE, power(a, 2)), -0.5));
    case 'atan':
      return divide(da, add(ONE, power(a, 2)));
    case 'atan2':
      return guarded(subtract(multiply(da, b), multiply(a, db)), power(add(power(a, 2), power(b, 2)), -1));
    case 'sinh':
      return multiply(da, apply('cosh', a));
    case 'cosh':
      return multiply(da, apply('sinh', a));
    case 'tanh':
      return multiply(da, subtract(ONE, power(node, 2)));
    case 'exp':
      return multiply(da, node);
    case 'log':
      return divide(da, a);
    case 'abs':
      return multiply(da, apply('sign', a));
    case 'min':
      return apply('select', apply('less', a, b), da, db);
    case 'max':
      return apply('select', apply('less', a, b), db, da);
    case 'select':
      return apply('select', a, db, dc);
    default:
      return ZERO;
  }
}

/** Forward mode: the derivative of `root` when each variable changes at the given rate. */
function derivativeAlong(root: Scalar, rateOf: (meaning: Variable, node: Scalar) => Scalar): Scalar {
  return fold<Scalar>([root], (node, rates) => {
    if (node.variable) return rateOf(node.variable, node);
    return rates.every((rate) => rate === ZERO) ? ZERO : chain(node, rates);
  })[0];
}

/** The partial derivative with respect to one variable, all others held fixed. */
export function differentiate(root: Scalar, by: Scalar): Scalar {
  return derivativeAlong(root, (_, node) => (node === by ? ONE : ZERO));
}

/** The total derivative along a coordinate axis: fields and test functions gain a derivative. */
export function differentiateInSpace(root: Scalar, axis: number): Scalar {
  return derivativeAlong(root, (meaning) => {
    if (meaning.kind === 'coordinate') return meaning.axis === axis ? ONE : ZERO;
    if (meaning.kind !== 'field' && meaning.kind !== 'test') return ZERO;
    return variable({ ...meaning, axes: [...meaning.axes, axis].sort() });
  });
}

/** The total derivative in time, which passes under integrals and point values. */
export function differentiateInTime(root: Scalar): Scalar {
  return derivativeAlong(root, (meaning) => {
    if (meaning.kind === 'time') return ONE;
    if (meaning.kind === 'field' || meaning.kind === 'test') {
      return variable({ ...meaning, timeOrder: meaning.timeOrder + 1 });
    }
    if (meaning.kind !== 'integral' && meaning.kind !== 'at') return ZERO;
    const operand = differentiateInTime(meaning.operand);
    return operand === ZERO ? ZERO : variable({ ...meaning, operand });
  });
}
