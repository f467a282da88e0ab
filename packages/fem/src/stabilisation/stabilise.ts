import { InputError, type Scalar } from '@x/expr';
import { suggestName, sum } from '@x/expr/internal';
import type { Stabilisation } from '../problem/definition.js';
import type { DirichletCondition } from '../problem/dirichlet.js';
import type { Field } from '../problem/fields.js';
import type { Term } from '../problem/terms.js';
import { cellEquations } from './cell-equations.js';
import { localProjectionIntegrand } from './local-projection.js';
import { leastSquaresIntegrand, supgIntegrand } from './residual-based.js';
import { transportsOf, type Transport } from './transport.js';

const INTEGRANDS = new Map<string, (transport: Transport) => Scalar>([
  ['supg', supgIntegrand],
  ['least-squares', leastSquaresIntegrand],
  ['local-projection', localProjectionIntegrand],
]);

/** The terms that a stabilisation adds to an equation, and the fields whose equations get any. */
export function stabilise(
  method: Stabilisation,
  terms: readonly Term[],
  fields: readonly Field[],
  dirichlet: readonly DirichletCondition[],
  dimension: number,
): { terms: Term[]; fields: Set<Field> } {
  if (method === 'none') return { terms: [], fields: new Set() };
  const integrandOf = INTEGRANDS.get(method);
  if (!integrandOf) {
    const suggestion = suggestName(method, ['none', ...INTEGRANDS.keys()]);
    throw new InputError(`Unknown stabilisation "${method}"`, { path: ['stabilisation'] }, suggestion);
  }
  const transports = transportsOf(cellEquations(terms, fields, dimension), dirichlet);
  const integrand = sum(transports.map(integrandOf));
  const stabilised = transports.flatMap(({ equation, constraints }) => [equation, ...constraints]);
  return {
    terms: transports.length > 0 ? [{ domain: { place: undefined }, integrand, stabilising: method }] : [],
    fields: new Set(stabilised.map(({ field }) => field)),
  };
}
