import { functionOfTime } from '@x/expr/internal';
import { addVector, type Context } from '../assembly/integrate.js';
import { memo } from '../memo.js';
import type { Term } from '../problem/terms.js';
import { addScaled } from '../vectors.js';
import { separate } from './separation.js';

type Product = { readonly factor: (time: number) => number; readonly term: Term };

const separated = new WeakMap<Term, { readonly products: readonly Product[] | undefined }>();

function productsOf(term: Term): readonly Product[] | undefined {
  return memo(separated, term, () => {
    const pairs = separate(term.integrand);
    const products =
      pairs &&
      Array.from(pairs, ([factor, integrand]) => ({ factor: functionOfTime(factor), term: { ...term, integrand } }));
    return { products };
  }).products;
}

/** The terms without an unknown. Those that only change their size are assembled once. */
export class Loads {
  private readonly vectors = new Map<Term, Float64Array>();

  constructor(private readonly terms: readonly Term[]) {}

  addTo(residual: Float64Array, time: number, context: () => Context): void {
    for (const whole of this.terms) {
      const products = productsOf(whole);
      if (!products) addVector(whole, context(), 'test', 1, residual);
      for (const { factor, term } of products ?? []) {
        const size = factor(time);
        if (size === 0) continue;
        const vector = memo(this.vectors, term, () => {
          const load = new Float64Array(residual.length);
          addVector(term, context(), 'test', 1, load);
          return load;
        });
        addScaled(residual, size, vector);
      }
    }
  }
}
