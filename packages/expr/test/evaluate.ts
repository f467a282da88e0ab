import { compile, createScope, type Declarations, type Scalar } from '../src/index.js';
import { variable } from '../src/internal.js';

export const coordinates = [0, 1].map((axis) => variable({ kind: 'coordinate', axis }));

export function valuesAt(nodes: readonly Scalar[], point: number[], inputs = coordinates) {
  const out = new Float64Array(nodes.length);
  compile(nodes, inputs)(1, Float64Array.from(point), new Float64Array(0), out);
  return [...out];
}

export function evaluate(text: string, point = [0.3, 0.7], declarations: Declarations = {}) {
  return valuesAt(createScope(declarations).tensor(text).items, point);
}
