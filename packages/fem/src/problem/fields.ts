import { differentiate, InputError, type Scope } from '@x/expr';
import { nodesOf, variablesOf } from '@x/expr/internal';
import { SolveError } from '../errors.js';
import type { FieldDefinition } from './definition.js';
import { couplingsOf, type Coupling } from './structure.js';
import { jetsOf, usesCellSize } from './symbols.js';
import type { Term } from './terms.js';

/** A field of a problem, with its degree settled. */
export interface Field {
  readonly name: string;
  readonly components: number;
  readonly degree: number;
  readonly zeroMean: boolean;
  /** @internal For a pressure, the field whose divergence it goes with. */
  readonly constrains: string | undefined;
  /** @internal Whether the equation holds a term that couples the field with its own test function. */
  readonly coercive: boolean;
  /** @internal Whether such a term holds the gradients of both. */
  readonly diffusive: boolean;
  /** Whether a stabilisation adds terms to its equation. */
  readonly stabilised: boolean;
}

/** From a coarse first mesh, neither 4 is faster at tight tolerances nor 2 at loose ones (docs/methods.md). */
const DEFAULT_DEGREE = 3;
const HIGHEST_DEGREE = 10;
const MOST_COMPONENTS = 64;

export function checkFieldDefinitions(fields: Readonly<Record<string, FieldDefinition>>): void {
  if (Object.keys(fields).length === 0) {
    throw new InputError('The problem has no fields', { path: ['fields'] }, 'Add one, such as "u: { test: v }".');
  }
  for (const [name, field] of Object.entries(fields)) {
    for (const [key, most] of [['degree', HIGHEST_DEGREE] as const, ['components', MOST_COMPONENTS] as const]) {
      const value = field[key] ?? 1;
      if (Number.isInteger(value) && value >= 1 && value <= most) continue;
      const location = { path: ['fields', name, key] };
      throw new InputError(`"${key}" cannot be ${value}`, location, `Use a whole number from 1 to ${most}.`);
    }
  }
}

/** Every component needs an equation, and continuous elements have first derivatives only. */
export function checkEquation(
  fields: Readonly<Record<string, FieldDefinition>>,
  terms: readonly Term[],
  scope: Scope,
): void {
  const integrands = terms.map((term) => term.integrand);
  const used = variablesOf(integrands, true).map((node) => node.variable);
  for (const [name, { test, components = 1 }] of Object.entries(fields)) {
    for (let component = 0; component < components; component++) {
      for (const kind of ['test', 'field'] as const) {
        if (used.some((jet) => jet.kind === kind && jet.field === name && jet.component === component)) continue;
        const written = (kind === 'test' ? test : name) + (components > 1 ? `[${component}]` : '');
        throw new InputError(
          `The equation does not contain ${written}, so nothing determines the field "${name}"`,
          { path: ['fields', name], onKey: true },
          `Add the terms with ${written} to the equation, or remove the field.`,
        );
      }
    }
  }
  const [second] = integrands.flatMap((integrand) =>
    [...jetsOf(integrand, 'field'), ...jetsOf(integrand, 'test')].filter(
      (node) => node.variable.axes.length > (usesCellSize(differentiate(integrand, node)) ? 2 : 1),
    ),
  );
  if (second) {
    const written = nodesOf(integrands).find((node) => scope.originOf(node) && nodesOf([node]).includes(second));
    throw new InputError(
      'The weak form holds a second derivative, which continuous elements do not have',
      scope.originOf(written ?? second)?.location ?? { path: ['equation'] },
      'Integrate by parts, as in dot(grad(u), grad(v)), or add a field for the derivative. Only stabilising terms, scaled with h, may keep it.',
    );
  }
}

const order = ({ test, trial }: Coupling): number => test.axes.length + trial.axes.length;
const ownCouplings = (name: string, couplings: readonly Coupling[]): Coupling[] =>
  couplings.filter(({ test, trial }) => test.field === name && trial.field === name);

/** The field of which `name` is the pressure: they meet through one derivative, and the other is the stronger. */
function constrainedBy(name: string, couplings: readonly Coupling[]): string | undefined {
  const strength = (field: string): number => Math.max(-1, ...ownCouplings(field, couplings).map(order));
  const partners = couplings.filter((c) => c.trial.field === name && c.test.field !== name);
  if (partners.some((c) => order(c) > 1)) return undefined;
  const isStronger = (other: string): boolean =>
    strength(name) < 0 ? strength(other) >= 0 : strength(name) < 2 && strength(other) >= 2;
  return partners.find((c) => order(c) === 1 && isStronger(c.test.field))?.test.field;
}

/** Settles the degrees that were left open. */
export function settleFields(
  definitions: Readonly<Record<string, FieldDefinition>>,
  terms: readonly Term[],
  fallback = DEFAULT_DEGREE,
): Field[] {
  const couplings = terms.flatMap((term) => couplingsOf(term.integrand));
  const names = Object.keys(definitions);
  const partners = new Map(names.map((name) => [name, constrainedBy(name, couplings)]));
  const degreeOf = (name: string): number => {
    const { degree } = definitions[name];
    if (degree !== undefined) return degree;
    const partner = partners.get(name);
    if (partner !== undefined) return Math.max(1, degreeOf(partner) - 1);
    const pressures = names.filter((other) => partners.get(other) === name);
    const given = pressures.flatMap((pressure) => definitions[pressure].degree ?? []);
    return given.length > 0 ? Math.max(...given) + 1 : fallback;
  };
  return names.map((name) => ({
    name,
    components: definitions[name].components ?? 1,
    degree: degreeOf(name),
    zeroMean: definitions[name].zeroMean ?? false,
    constrains: partners.get(name),
    coercive: ownCouplings(name, couplings).length > 0,
    diffusive: ownCouplings(name, couplings).some((coupling) => order(coupling) === 2),
    stabilised: false,
  }));
}

/** An unstable pair is not always singular to the solver, but its pressure is always wrong. */
export function checkStability(fields: readonly Field[]): void {
  for (const { name, degree, constrains, coercive, stabilised } of fields) {
    const partner = fields.find((field) => field.name === constrains);
    if (coercive || stabilised || !partner?.diffusive || degree < partner.degree) continue;
    throw new SolveError(
      'singular',
      `The system is singular or nearly so: degree ${partner.degree} for "${partner.name}" with degree ${degree} for "${name}" is an unstable element pair (it fails the inf-sup condition)`,
      `Give "${partner.name}" one degree more than "${name}" (Taylor-Hood), or set "method: { stabilisation: supg }".`,
    );
  }
}
