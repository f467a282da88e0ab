import { ZERO, type Scalar } from '../graph/scalar.js';

/** How an expression depends on the test functions. `mixed` adds a part without them to a linear one. */
export type TestDependence = 'zero' | 'none' | 'linear' | 'mixed' | 'nonlinear';

const known = new WeakMap<Scalar, TestDependence>();

function ofSum(a: TestDependence, b: TestDependence): TestDependence {
  if (a === 'zero' || a === b) return b;
  if (b === 'zero') return a;
  return a === 'nonlinear' || b === 'nonlinear' ? 'nonlinear' : 'mixed';
}

function derive(node: Scalar): TestDependence {
  if (node === ZERO) return 'zero';
  if (node.variable) {
    if ('operand' in node.variable) return testDependence(node.variable.operand);
    return node.variable.kind === 'test' ? 'linear' : 'none';
  }
  const operands = node.operands.map(testDependence);
  if (operands.every((operand) => operand === 'none' || operand === 'zero')) return 'none';
  const [a, b, c] = operands;
  switch (node.operation) {
    case 'add':
    case 'subtract':
      return ofSum(a, b);
    case 'negate':
      return a;
    case 'multiply':
    case 'guardedProduct':
      return a === 'none' ? b : b === 'none' ? a : 'nonlinear';
    case 'divide':
      return b === 'none' || b === 'zero' ? a : 'nonlinear';
    case 'select':
      return a === 'none' ? ofSum(b, c) : 'nonlinear';
    default:
      return 'nonlinear';
  }
}

/** Not recursive: one call such as max(…) or grad(…) may add thousands of levels. */
export function testDependence(node: Scalar): TestDependence {
  const stack = known.has(node) ? [] : [node];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const parts = top.variable && 'operand' in top.variable ? [top.variable.operand] : top.operands;
    const open = parts.find((part) => !known.has(part));
    if (open) stack.push(open);
    else known.set(stack.pop() as Scalar, derive(top));
  }
  return known.get(node) as TestDependence;
}
