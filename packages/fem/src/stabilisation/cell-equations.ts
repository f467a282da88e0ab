import { differentiate, type Scalar } from '@x/expr';
import {
  apply,
  constant,
  differentiateInSpace,
  rewrite,
  subtract,
  sum,
  variable,
  variablesOf,
  ZERO,
} from '@x/expr/internal';
import type { Field } from '../problem/fields.js';
import { jet } from '../problem/symbols.js';
import type { Term } from '../problem/terms.js';
import { range } from '../vectors.js';

/** One scalar component of a field. */
export interface Unknown {
  readonly field: Field;
  readonly component: number;
}

/** The equation of one component inside a cell: `source` v + `flux` · ∇v. */
export interface CellEquation extends Unknown {
  readonly source: Scalar;
  readonly flux: readonly Scalar[];
}

const VANISHING_CELL_SIZE = constant(1e-30);

const trialJet = ({ field, component }: Unknown, ...axes: number[]): Scalar =>
  jet('field', field.name, component, axes.toSorted());
export const testJet = ({ field, component }: Unknown, ...axes: number[]): Scalar =>
  jet('test', field.name, component, axes.toSorted());

/** Second derivatives mark a stabilisation that the user wrote, which is no part of the strong form. */
function withoutOwnStabilisation(integrand: Scalar): Scalar {
  const isSecond = ({ variable: meaning }: Scalar): boolean =>
    !!meaning && 'axes' in meaning && meaning.axes.length > 1;
  if (!variablesOf([integrand]).some(isSecond)) return integrand;
  return rewrite([integrand], (node) =>
    isSecond(node) ? ZERO : node.variable?.kind === 'cellSize' ? VANISHING_CELL_SIZE : undefined,
  )[0];
}

/** Only the mesh knows whether a name is a region; for a boundary part the indicator is zero everywhere. */
function insideCells({ domain, integrand }: Term): Scalar {
  if ('point' in domain || variablesOf([integrand]).some((node) => node.variable.kind === 'normal')) return ZERO;
  const inside = withoutOwnStabilisation(integrand);
  if (domain.place === undefined) return inside;
  return apply('select', variable({ kind: 'region', name: domain.place, rivals: [] }), inside, ZERO);
}

export function cellEquations(terms: readonly Term[], fields: readonly Field[], dimension: number): CellEquation[] {
  const integrand = sum(terms.map(insideCells));
  return fields.flatMap((field) =>
    range(field.components).map((component) => ({
      field,
      component,
      source: differentiate(integrand, testJet({ field, component })),
      flux: range(dimension).map((axis) => differentiate(integrand, testJet({ field, component }, axis))),
    })),
  );
}

export const strongResidual = ({ source, flux }: CellEquation): Scalar =>
  subtract(source, sum(flux.map((entry, axis) => differentiateInSpace(entry, axis))));

/** The derivative by a value, without the part that grows with that field's gradient, such as k'(u) ∇u. */
function slopeAtRest(root: Scalar, by: Unknown): Scalar {
  const [atRest] = rewrite([root], ({ variable: meaning }) =>
    meaning?.kind === 'field' && meaning.field === by.field.name && meaning.axes.length > 0 ? ZERO : undefined,
  );
  return differentiate(atRest, trialJet(by));
}

/** The factor of `of` in the linearised strong form. */
export const zerothOrder = ({ source }: CellEquation, of: Unknown): Scalar => slopeAtRest(source, of);

/** The factors of the gradient of `of`, whether or not the term was integrated by parts. */
export const firstOrder = ({ source, flux }: CellEquation, of: Unknown): Scalar[] =>
  flux.map((entry, axis) => subtract(differentiate(source, trialJet(of, axis)), slopeAtRest(entry, of)));

/** The matrix K in -K : ∇∇`of`. */
export const secondOrder = ({ flux }: CellEquation, of: Unknown): Scalar[][] =>
  flux.map((entry) => flux.map((_, axis) => differentiate(entry, trialJet(of, axis))));
