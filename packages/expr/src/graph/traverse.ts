import { apply } from './algebra.js';
import type { Operation } from './operations.js';
import type { Scalar, Variable } from './scalar.js';

/** Every node under the roots once, operands before their users. Not recursive, so depth is no limit. */
export function nodesOf(roots: readonly Scalar[], intoFunctionals = false): Scalar[] {
  const order: Scalar[] = [];
  const done = new Map<Scalar, boolean>();
  const stack = roots.toReversed();
  while (stack.length > 0) {
    const node = stack[stack.length - 1];
    const state = done.get(node);
    if (state === undefined) {
      done.set(node, false);
      const inner = intoFunctionals && node.variable && 'operand' in node.variable ? [node.variable.operand] : [];
      for (const operand of [...node.operands, ...inner].reverse()) if (!done.has(operand)) stack.push(operand);
    } else {
      stack.pop();
      if (!state) order.push(node);
      done.set(node, true);
    }
  }
  return order;
}

/** A leaf of the graph that is not a constant. */
export type VariableNode = Scalar & { readonly variable: Variable };

/** The variables that the roots depend on; with `intoFunctionals` also those inside integrals and point values. */
export function variablesOf(roots: readonly Scalar[], intoFunctionals = false): VariableNode[] {
  return nodesOf(roots, intoFunctionals).filter((node): node is VariableNode => node.variable !== undefined);
}

/** Computes a result per node from its operands' results, each node once, and returns those of the roots. */
export function fold<T>(roots: readonly Scalar[], visit: (node: Scalar, operands: T[]) => T): T[] {
  const results = new Map<Scalar, T>();
  const resultOf = (node: Scalar): T => results.get(node) as T;
  for (const node of nodesOf(roots)) results.set(node, visit(node, node.operands.map(resultOf)));
  return roots.map(resultOf);
}

/** Rebuilds the roots from the leaves up. `replace` sees each old node with its new operands. */
export function rewrite(
  roots: readonly Scalar[],
  replace: (node: Scalar, operands: readonly Scalar[]) => Scalar | undefined,
): Scalar[] {
  return fold<Scalar>(
    roots,
    (node, operands) =>
      replace(node, operands) ?? (operands.length === 0 ? node : apply(node.operation as Operation, ...operands)),
  );
}
