import type { Scalar } from '@x/expr';
import { nodesOf, type Operation } from '@x/expr/internal';
import { Code } from './format.js';
import type { Recorder, Register } from './recorder.js';

/** A few products and a root are many times faster than a general power. In the order of `compile`, for the same bits. */
function recordPower(recorder: Recorder, count: number, base: Register, exponent: number): Register | undefined {
  const size = Math.abs(exponent);
  if (!Number.isInteger(2 * size) || size > 8 || exponent === 0 || exponent === 1) return undefined;
  const factors = new Array<Register>(Math.floor(size)).fill(base);
  if (!Number.isInteger(size)) factors.push(recorder.operate(Code.sqrt, count, base));
  const power = factors.reduce((product, factor) => recorder.operate(Code.multiply, count, product, factor));
  return exponent > 0 ? power : recorder.operate(Code.divide, count, recorder.constant(1), power);
}

/** Evaluates the roots at `count` points. The register of a variable is given up once it has been used. */
export function recordFormulas(
  recorder: Recorder,
  count: number,
  roots: readonly Scalar[],
  registerOf: (variable: Scalar) => Register,
): Register[] {
  const nodes = nodesOf(roots);
  const lastUser = new Map<Scalar, Scalar>();
  for (const node of nodes) for (const operand of node.operands) lastUser.set(operand, node);
  for (const root of roots) lastUser.delete(root);
  const registers = new Map<Scalar, Register>();
  const record = (node: Scalar): Register => {
    if (node.value !== undefined) return recorder.constant(node.value);
    if (node.variable) return registerOf(node);
    const [a, b, c] = node.operands.map((operand) => registers.get(operand) as Register);
    const power = node.operation === 'pow' && recordPower(recorder, count, a, node.operands[1].value ?? NaN);
    return power || recorder.operate(Code[node.operation as Operation], count, a, b, c);
  };
  for (const node of nodes) {
    registers.set(node, record(node));
    for (const operand of node.operands)
      if (lastUser.get(operand) === node) recorder.release(registers.get(operand) as Register);
  }
  return roots.map((root) => registers.get(root) as Register);
}
