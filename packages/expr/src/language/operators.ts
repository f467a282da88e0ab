import { apply } from '../graph/algebra.js';
import { ONE, ZERO, type Scalar } from '../graph/scalar.js';
import { contract, describeShape, isScalar, mapTensor, outer, sameShape, scalarTensor, type Tensor } from './tensor.js';

/** Reports a fault at the piece of syntax being lowered. */
export type Reject = (message: string, suggestion: string) => never;

const CONDITIONS = new Set<Scalar['operation']>(['less', 'equal', 'and', 'or', 'not']);

function isCondition(node: Scalar): boolean {
  if (node.operation === 'select') return isCondition(node.operands[1]) && isCondition(node.operands[2]);
  return CONDITIONS.has(node.operation) || node === ZERO || node === ONE;
}

export function requireScalar(value: Tensor, user: string, reject: Reject): Scalar {
  if (isScalar(value)) return value.items[0];
  return reject(
    `${user} needs a scalar, but got ${describeShape(value)}`,
    'Pick a component with [0], or reduce it with dot, inner or norm.',
  );
}

export function requireCondition(value: Tensor, user: string, reject: Reject): Scalar {
  if (isScalar(value) && isCondition(value.items[0])) return value.items[0];
  return reject(`${user} needs a condition`, 'Write a comparison, such as x < 0.5.');
}

function compare(operator: string, a: Scalar, b: Scalar): Scalar {
  if (operator === '<') return apply('less', a, b);
  if (operator === '>') return apply('less', b, a);
  if (operator === '==') return apply('equal', a, b);
  return apply('not', compare(operator === '<=' ? '>' : operator === '>=' ? '<' : '==', a, b));
}

function product(a: Tensor, b: Tensor, reject: Reject): Tensor {
  if (isScalar(a) || isScalar(b)) return outer(a, b);
  if (a.shape.length === 2 && b.shape.length <= 2 && a.shape[1] === b.shape[0]) return contract(a, b);
  return reject(
    `Mismatched shapes: cannot multiply ${describeShape(a)} by ${describeShape(b)} with "*"`,
    'Say which product you mean: dot(a, b), inner(a, b) or outer(a, b).',
  );
}

export function binaryOperation(operator: string, a: Tensor, b: Tensor, reject: Reject): Tensor {
  const user = `"${operator}"`;
  switch (operator) {
    case '+':
    case '-':
      if (!sameShape(a, b)) {
        reject(
          `Mismatched shapes: ${user} joins ${describeShape(a)} and ${describeShape(b)}`,
          'Give both sides the same shape; write s * I to add a scalar to a matrix.',
        );
      }
      return mapTensor(a, (item, k) => apply(operator === '+' ? 'add' : 'subtract', item, b.items[k]));
    case '*':
      return product(a, b, reject);
    case '/': {
      const divisor = requireScalar(b, 'A divisor', reject);
      return mapTensor(a, (item) => apply('divide', item, divisor));
    }
    case '^':
      return scalarTensor(apply('pow', requireScalar(a, user, reject), requireScalar(b, user, reject)));
    case 'and':
    case 'or':
      return scalarTensor(apply(operator, requireCondition(a, user, reject), requireCondition(b, user, reject)));
    default:
      return scalarTensor(compare(operator, requireScalar(a, user, reject), requireScalar(b, user, reject)));
  }
}

export function unaryOperation(operator: string, a: Tensor, reject: Reject): Tensor {
  if (operator === 'not') return scalarTensor(apply('not', requireCondition(a, '"not"', reject)));
  return operator === '-' ? mapTensor(a, (item) => apply('negate', item)) : a;
}
