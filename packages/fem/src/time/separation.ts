import type { Scalar } from '@x/expr';
import { add, apply, ONE, subtract, variablesOf, ZERO, type Operation } from '@x/expr/internal';
import { memo } from '../memo.js';
import { dependsOnTime, TIME } from '../problem/symbols.js';

const MOST_PRODUCTS = 32;

type Products = Map<Scalar, Scalar>;

function collected(pairs: readonly (readonly [Scalar, Scalar])[]): Products | undefined {
  const products: Products = new Map();
  for (const [factor, rest] of pairs) products.set(factor, add(products.get(factor) ?? ZERO, rest));
  return products.size > MOST_PRODUCTS ? undefined : products;
}

function combine({ operation, operands }: Scalar, [a, b, c]: readonly Products[]): Products | undefined {
  const negated = (products: Products): [Scalar, Scalar][] =>
    Array.from(products, ([factor, rest]) => [factor, subtract(ZERO, rest)]);
  const crossed = (): Products | undefined =>
    collected(
      [...a].flatMap((x) =>
        Array.from(b, (y) => [0, 1].map((k) => apply(operation as Operation, x[k], y[k])) as [Scalar, Scalar]),
      ),
    );
  if (operation === 'add') return collected([...a, ...b]);
  if (operation === 'subtract') return collected([...a, ...negated(b)]);
  if (operation === 'negate') return collected(negated(a));
  if (operation === 'multiply' || (operation === 'divide' && b.size === 1)) return crossed();
  if (operation !== 'select') return undefined;
  const [condition] = operands;
  const slot = dependsOnTime(condition) ? 0 : 1;
  if (slot === 0 && variablesOf([condition]).length > 1) return undefined;
  return collected(
    [b, c].flatMap((branch, side) =>
      Array.from(branch, (pair): [Scalar, Scalar] => {
        pair[slot] =
          side === 0 ? apply('select', condition, pair[slot], ZERO) : apply('select', condition, ZERO, pair[slot]);
        return pair;
      }),
    ),
  );
}

/** A formula as a sum of functions of the time, each times a factor that is free of it; if it has that form. */
export function separate(root: Scalar): ReadonlyMap<Scalar, Scalar> | undefined {
  const known = new Map<Scalar, Products | undefined>();
  const visit = (node: Scalar): Products | undefined =>
    memo(known, node, () => {
      if (!dependsOnTime(node)) return new Map([[ONE, node]]);
      if (variablesOf([node]).every((leaf) => leaf === TIME)) return new Map([[node, ONE]]);
      const parts = node.operands.map(visit);
      return parts.length > 0 && parts.every((part) => part !== undefined) ? combine(node, parts) : undefined;
    });
  return visit(root);
}
