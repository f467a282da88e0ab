import { InputError, type Formula, type Path, type Scalar, type Scope } from '@x/expr';
import { suggestName, ZERO } from '@x/expr/internal';
import { range } from '../vectors.js';
import type { DirichletValue, ProblemDefinition } from './definition.js';
import type { Field } from './fields.js';
import { quantity, type Quantity } from './quantity.js';

/** The prescribed value of one component on one place. */
export interface DirichletCondition {
  readonly place: string;
  readonly field: string;
  readonly component: number;
  readonly value: Quantity;
}

/** One entry per component of the field; `undefined` where it stays free. */
export function readFieldValue(
  scope: Scope,
  { name, components }: Field,
  value: DirichletValue | Formula,
  path: Path,
): (Scalar | undefined)[] {
  const entries =
    typeof value === 'object'
      ? value.map((entry, index) => (entry === null ? undefined : scope.scalar(entry, [...path, index], 'data')))
      : [...scope.tensor(value, path, 'data').items];
  // A plain zero has every shape.
  if (typeof value !== 'object' && entries.length === 1 && entries[0] === ZERO)
    return range(components).map(() => ZERO);
  if (entries.length === components) return entries;
  const count = (n: number): string => `${n} component${n === 1 ? '' : 's'}`;
  throw new InputError(
    `Mismatched shapes: the field "${name}" has ${count(components)}, but this value has ${count(entries.length)}`,
    { path },
    components === 1
      ? 'Give a single value.'
      : `Give a list of ${components} values, such as [${range(components).fill(0).join(', ')}].`,
  );
}

export function readDirichlet(
  { dirichlet = {}, dimension = 2 }: ProblemDefinition,
  fields: readonly Field[],
  scope: Scope,
): DirichletCondition[] {
  return Object.keys(dirichlet).flatMap((place) =>
    Object.entries(dirichlet[place]).flatMap(([name, given]) => {
      const path = ['dirichlet', place, name];
      const field = fields.find((candidate) => candidate.name === name);
      if (!field) {
        const names = fields.map((candidate) => candidate.name);
        throw new InputError(`Unknown field "${name}"`, { path, onKey: true }, suggestName(name, names));
      }
      if (field.zeroMean) {
        const message = `The field "${name}" has both a zero mean and Dirichlet data, which already fix its level`;
        throw new InputError(message, { path, onKey: true }, 'Remove one of the two.');
      }
      const label = `the Dirichlet value of "${name}" on "${place}"`;
      return readFieldValue(scope, field, given, path).flatMap((value, component) =>
        value ? [{ place, field: name, component, value: quantity(label, value, [], dimension) }] : [],
      );
    }),
  );
}
