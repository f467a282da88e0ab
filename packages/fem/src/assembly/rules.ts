import { polynomialDegree } from '@x/expr/internal';
import { referenceCell, type Mesh } from '@x/mesh';
import { quadrature, type Rule } from '../elements/quadrature.js';
import { fieldBehind, usesCellSize } from '../problem/symbols.js';
import type { Term } from '../problem/terms.js';
import type { Patch } from './patches.js';

/** What decides the quadrature: the degree that each field is assumed to have. */
export interface Integration {
  readonly mesh: Mesh;
  readonly degrees: ReadonlyMap<string, number>;
  /** By how much one factor of a polynomial integrand may exceed that. */
  readonly excess: number;
}

export function degreeNeeded(
  { mesh, degrees, excess }: Integration,
  term: Term,
  patch: Pick<Patch, 'affine'>,
): { degree: number; exact: boolean } {
  if (term.gaussPoints) return { degree: 2 * term.gaussPoints - 1, exact: true };
  const highest = Math.max(...degrees.values());
  const { simplex } = referenceCell(mesh.shape);
  const degree = polynomialDegree((term.origin ?? term).integrand, (meaning) => {
    if (meaning.kind === 'coordinate') return 1;
    if (meaning.kind !== 'field' && meaning.kind !== 'test') return 0;
    // A reaction's lifting counts as the test function it stands for, so that it gets the equation's rule.
    const own = degrees.get(fieldBehind(meaning.field)) ?? degrees.get(term.reaction?.field ?? '') ?? 1;
    return simplex ? Math.max(own - meaning.axes.length, 0) : own;
  });
  const affordable = degree <= Math.max(3 * highest, 2 * highest + 4);
  const chosen = affordable ? degree : 2 * highest + 2;
  if (patch.affine) return { degree: affordable ? degree + excess : chosen, exact: affordable };
  return { degree: Math.max(chosen, 2 * highest) + 2, exact: false };
}

/** The rule for a term on a patch: exact where the integrand is a polynomial of moderate degree. */
export function ruleFor(integration: Integration, term: Term, patch: Patch, extra = 0, closer = false): Rule {
  if (patch.rule) return patch.rule;
  const { degree } = degreeNeeded(integration, term, patch);
  return quadrature(referenceCell(integration.mesh.shape), patch.facet, degree, extra, closer);
}

/** Gauss's rule with about twice the ordinary points per axis, and `extra` more. */
export function doubledRuleFor(integration: Integration, term: Term, patch: Patch, extra: number): Rule {
  const { degree } = degreeNeeded(integration, term, patch);
  return patch.rule ?? quadrature(referenceCell(integration.mesh.shape), patch.facet, 2 * (degree + extra));
}

/** Whether the computed value of a term is the exact one of the continuous problem, for any discrete function. */
export function isExact(integration: Integration, term: Term, patch: Patch): boolean {
  return !usesCellSize(term.integrand) && (patch.rule !== undefined || degreeNeeded(integration, term, patch).exact);
}
