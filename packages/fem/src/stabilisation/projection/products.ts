import { differentiate, type Scalar } from '@x/expr';
import { variablesOf, ZERO, type Jet } from '@x/expr/internal';
import { memo } from '../../memo.js';
import { fluctuating, type JetNode } from '../../problem/symbols.js';
import type { Term } from '../../problem/terms.js';

/** One component of the solution, a test function, a direction or a lifting. */
export type Factor = Pick<Jet, 'kind' | 'field' | 'component'>;

/** The factor of one product of derivatives, as a term whose mean over a pair can be taken. */
export interface Weight {
  /** The axis of the derivative of each factor. */
  readonly axes: readonly [number, number];
  readonly term: Term;
}

/** Σ weight κ∂ₐ(first) κ∂_b(second). A test function comes first. */
export interface Product {
  readonly factors: readonly [Factor, Factor];
  readonly weights: Weight[];
}

const weightTerms = new WeakMap<Scalar, Term>();
const known = new WeakMap<Scalar, Product[]>();

const factorOf = ({ variable: { kind, field, component } }: JetNode): Factor => ({
  kind,
  field: fluctuating(field) ?? field,
  component,
});

/** Takes apart an integrand that is a sum of products of two fluctuations. */
export function productsOf({ integrand }: Term): readonly Product[] {
  return memo(known, integrand, () => {
    const slopes = variablesOf([integrand])
      .filter((node): node is JetNode => 'axes' in node.variable && fluctuating(node.variable.field) !== undefined)
      .sort(({ variable: a }, { variable: b }) => b.kind.localeCompare(a.kind) || a.field.localeCompare(b.field));
    const products = new Map<string, Product>();
    slopes.forEach((first, k) => {
      const partner = differentiate(integrand, first);
      for (const second of slopes.slice(k + 1)) {
        const weight = differentiate(partner, second);
        if (weight === ZERO) continue;
        const factors = [factorOf(first), factorOf(second)] as const;
        memo(products, JSON.stringify(factors), (): Product => ({ factors, weights: [] })).weights.push({
          axes: [first.variable.axes[0], second.variable.axes[0]],
          term: memo(weightTerms, weight, () => ({ domain: { place: undefined }, integrand: weight })),
        });
      }
    });
    return [...products.values()];
  });
}
