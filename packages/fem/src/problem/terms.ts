import { differentiate, type Scalar } from '@x/expr';
import { add, multiply, rewrite, subtract, sum, variable, variablesOf, ZERO } from '@x/expr/internal';
import type { Stabilisation } from './definition.js';
import { fluctuationOf, jet, jetsOf, LIFTING } from './symbols.js';

/** A named place, the whole domain (`place` undefined), or a point. */
export type Domain = { readonly place: string | undefined } | { readonly point: readonly number[] | string };

/** The reaction to which a term belongs. A `leak` term runs over the neighbouring Dirichlet facets. */
export interface ReactionPart {
  readonly place: string;
  readonly field: string;
  readonly component: number;
  readonly leak: boolean;
}

/** One integral or point value. */
export interface Term {
  readonly domain: Domain;
  readonly integrand: Scalar;
  readonly reaction?: ReactionPart;
  /** For Dirichlet data, which are not integrated: the degree of the nodes at which they are interpolated. */
  readonly nodalDegree?: number;
  /** Per axis, where the problem fixes the rule. */
  readonly gaussPoints?: number;
  /** The term that this is a derivative of. They share a rule, so the discrete derivative is exact. */
  readonly origin?: Term;
  /** With discontinuous elements: it runs over the faces between cells, or over the sides with Dirichlet data. */
  readonly over?: 'faces' | 'dirichlet';
  /** The method that added the term to what the user wrote. */
  readonly stabilising?: Exclude<Stabilisation, 'none'>;
}

/** Whether the term holds fluctuations, and so runs over pairs of cells. */
export const isProjected = ({ stabilising }: Term): boolean => stabilising === 'local-projection';

/** The points of those terms that give one by its coordinates. */
export const pointsOf = (terms: readonly Term[]): (readonly number[])[] =>
  terms.flatMap(({ domain }) => ('point' in domain && typeof domain.point !== 'string' ? [domain.point] : []));

/** The term that an integral or a point value stands for. */
export function termOf({ variable: meaning }: Scalar): Term | undefined {
  if (meaning?.kind === 'integral') return { domain: { place: meaning.place }, integrand: meaning.operand };
  if (meaning?.kind === 'at') return { domain: { point: meaning.point }, integrand: meaning.operand };
  return undefined;
}

/** Writes a form that is linear in the test functions as one term per domain, with all factors moved inside. */
export function termsOfForm(form: Scalar): Term[] {
  const byDomain = new Map<string, Term>();
  for (const node of variablesOf([form])) {
    const term = termOf(node);
    if (!term || jetsOf(term.integrand, 'test').length === 0) continue;
    const key = JSON.stringify(term.domain);
    const integrand = multiply(differentiate(form, node), term.integrand);
    byDomain.set(key, { domain: term.domain, integrand: add(byDomain.get(key)?.integrand ?? ZERO, integrand) });
  }
  return [...byDomain.values()].filter((term) => term.integrand !== ZERO);
}

/**
 * A reaction is the equation tested with a function w that is 1 on the place. Where the place meets other Dirichlet
 * facets, w reaches onto them; the flux through those, weighted with w, is taken off, or the error would be O(h).
 */
export function termsOfReaction(
  equation: readonly Term[],
  part: Omit<ReactionPart, 'leak'>,
  dimension: number,
): Term[] {
  const { place, field, component } = part;
  const liftings = new Map([
    [field, LIFTING],
    [fluctuationOf(field), fluctuationOf(LIFTING)],
  ]);
  return equation
    .flatMap(({ domain, integrand, stabilising }): Term[] => {
      const [tested] = rewrite([integrand], ({ variable: meaning }) => {
        if (meaning?.kind !== 'test') return undefined;
        const lifting = liftings.get(meaning.field);
        return lifting && meaning.component === component ? jet('field', lifting, 0, meaning.axes) : ZERO;
      });
      const own = { domain, integrand: tested, stabilising, reaction: { place, field, component, leak: false } };
      // A stabilising term has no flux in the limit.
      if (stabilising) return [own];
      const flux = Array.from({ length: dimension }, (_, axis) =>
        multiply(differentiate(integrand, jet('test', field, component, [axis])), variable({ kind: 'normal', axis })),
      );
      const leaked = subtract(ZERO, multiply(sum(flux), jet('field', LIFTING, 0)));
      return [own, { domain, integrand: leaked, reaction: { place, field, component, leak: true } }];
    })
    .filter((term) => term.integrand !== ZERO);
}
