import { VANISHING } from './operations.js';
import type { Scalar } from './scalar.js';
import { fold } from './traverse.js';

/**
 * Evaluates expressions at `count` points. `varying` and `out` hold `count` numbers per input or output, one after
 * the other; `uniform` holds one number per input.
 */
export type Kernel = (count: number, varying: Float64Array, uniform: Float64Array, out: Float64Array) => void;

/** Math.pow is many times slower than a few products and a root. */
function powerSource(base: string, exponent: number): string | undefined {
  const size = Math.abs(exponent);
  if (!Number.isInteger(2 * size) || size > 8) return undefined;
  const factors = new Array<string>(Math.floor(size)).fill(base);
  if (!Number.isInteger(size)) factors.push(`Math.sqrt(${base})`);
  return exponent > 0 ? factors.join(' * ') : `1 / (${factors.join(' * ')})`;
}

/** Mirrors OPERATIONS. */
function operationSource(node: Scalar, operands: readonly string[]): string {
  const [a, b, c] = operands;
  switch (node.operation) {
    case 'add':
      return `${a} + ${b}`;
    case 'subtract':
      return `${a} - ${b}`;
    case 'multiply':
      return `${a} * ${b}`;
    case 'guardedProduct':
      return `Math.abs(${a}) < ${VANISHING} ? 0 : ${a} * ${b}`;
    case 'divide':
      return `${a} / ${b}`;
    case 'negate':
      return `-${a}`;
    case 'pow':
      return powerSource(a, node.operands[1].value ?? NaN) ?? `Math.pow(${a}, ${b})`;
    case 'less':
      return `${a} < ${b} ? 1 : ${a} >= ${b} ? 0 : NaN`;
    case 'equal':
      return `${a} === ${b} ? 1 : ${a} < ${b} || ${a} > ${b} ? 0 : NaN`;
    case 'and':
      return `${a} === 0 || ${b} === 0 ? 0 : ${a} * ${b}`;
    case 'or':
      return `${a} === 1 || ${b} === 1 ? 1 : ${a} + ${b}`;
    case 'not':
      return `1 - ${a}`;
    case 'select':
      return `${a} === 1 ? ${b} : ${a} === 0 ? ${c} : NaN`;
    default:
      return `Math.${node.operation}(${operands.join(', ')})`;
  }
}

/**
 * Generates a JavaScript function for `outputs`. Each shared node is computed once, and whatever depends on `uniform`
 * inputs alone is computed outside the loop. The source holds only numbers and generated names, never the user's text.
 */
export function compile(
  outputs: readonly Scalar[],
  varying: readonly Scalar[],
  uniform: readonly Scalar[] = [],
): Kernel {
  const beforeLoop: string[] = [];
  const inLoop: string[] = [];
  const declare = (source: string, varies: boolean): { source: string; varies: boolean } => {
    const name = `t${beforeLoop.length + inLoop.length}`;
    (varies ? inLoop : beforeLoop).push(`const ${name} = ${source};`);
    return { source: name, varies };
  };
  const results = fold<ReturnType<typeof declare>>(outputs, (node, operands) => {
    if (node.value !== undefined) return { source: `(${node.value})`, varies: false };
    if (!node.variable) {
      const sources = operands.map((operand) => operand.source);
      const varies = operands.some((operand) => operand.varies);
      return declare(operationSource(node, sources), varies);
    }
    if (varying.includes(node)) return declare(`varying[${varying.indexOf(node)} * count + point]`, true);
    if (uniform.includes(node)) return declare(`uniform[${uniform.indexOf(node)}]`, false);
    throw new Error(`The expression needs an input of kind "${node.variable.kind}" that was not listed`);
  });
  const stores = results.map(({ source }, slot) => `out[${slot} * count + point] = ${source};`);
  const loop = ['for (let point = 0; point < count; point++) {', ...inLoop, ...stores, '}'];
  return new Function('count', 'varying', 'uniform', 'out', [...beforeLoop, ...loop].join('\n')) as Kernel;
}
