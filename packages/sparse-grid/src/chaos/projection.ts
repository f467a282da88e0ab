import { sparseGrid, type Design } from '../grid/sparse-grid.js';
import { IndexSet } from '../indices/index-set.js';
import { Trie } from '../indices/trie.js';
import type { Distribution } from '../inputs/distribution.js';
import { Surrogate } from '../surrogate/surrogate.js';
import { mergeTerms, termsOf, widthOf, type Expansion } from './expansion.js';

/** Keeps the terms whose degrees are in the set. */
export function truncate(expansion: Expansion, degrees: IndexSet): Expansion {
  const width = widthOf(expansion);
  const kept = termsOf(degrees.trie);
  const trie = new Trie(degrees.dimension);
  mergeTerms(trie, kept);
  const coefficients = new Float64Array(degrees.size * width);
  mergeTerms(trie, expansion).forEach((id, t) => {
    if (id < degrees.size) coefficients.set(expansion.coefficients.subarray(t * width, (t + 1) * width), id * width);
  });
  return { ...kept, coefficients };
}

/**
 * A polynomial chaos with the given degrees, by pseudospectral projection with Gauss rules. `tensor` uses one rule for all
 * coefficients (Bryant et al., 4.10). `sparse`, the default, combines the projections of small rules, which needs far
 * fewer points in many dimensions; both reproduce every polynomial of the set.
 */
export function projection(
  distributions: readonly Distribution[],
  degrees: IndexSet,
  { quadrature = 'sparse' }: { readonly quadrature?: 'sparse' | 'tensor' } = {},
): Design {
  if (quadrature === 'sparse') return sparseGrid(distributions, degrees, { rule: 'gauss' });
  if (quadrature !== 'tensor') throw new RangeError(`The quadrature is "sparse" or "tensor", not "${quadrature}"`);
  const highest = degrees.indices().reduce((top, index) => top.map((degree, k) => Math.max(degree, index[k])));
  const design = sparseGrid(distributions, IndexSet.below([highest]), { rule: 'gauss' });
  return {
    ...design,
    surrogate: (answers) => Surrogate.of(distributions, [truncate(design.surrogate(answers).pieces[0], degrees)]),
  };
}
