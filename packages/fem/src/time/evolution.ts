import { InputError, type Scalar, type Scope } from '@x/expr';
import { constant, multiply, rewrite, sum, suggestName, variable, variablesOf, ZERO } from '@x/expr/internal';
import type { ProblemDefinition } from '../problem/definition.js';
import { readFieldValue, type DirichletCondition } from '../problem/dirichlet.js';
import type { Field } from '../problem/fields.js';
import { quantity, type Quantity } from '../problem/quantity.js';
import { degreeInSolution } from '../problem/structure.js';
import { fieldBehind, isFunctional, isRate, jet, TIME } from '../problem/symbols.js';
import type { Term } from '../problem/terms.js';
import { hasRates } from './rates.js';
import { isReduction, reduceGoals, type ReducedGoals } from './reductions.js';

/** What a problem in time has beyond a stationary one. */
export interface Evolution {
  readonly start: number;
  readonly end: number;
  /** The fields that stand under `dt`. The others follow from them at each instant. */
  readonly differential: readonly string[];
  /** With `linear` only if the quantities that they reduce are linear too. */
  readonly goals: ReducedGoals;
  /** @internal */
  readonly initial: readonly Omit<DirichletCondition, 'place'>[];
  /** @internal The integral of the initial values times the test functions. */
  readonly initialLoad: Quantity;
}

function readHorizon({ time }: ProblemDefinition, scope: Scope): [start: number, end: number] {
  const [start, end] = (['start', 'end'] as const).map((key) => {
    const { value } = scope.scalar(time?.[key] ?? 0, ['time', key]);
    if (value !== undefined && Number.isFinite(value)) return value;
    throw new InputError(`"time.${key}" must be a fixed number`, { path: ['time', key] }, 'Write it without a unit.');
  });
  if (end - start > 1e-9 * Math.abs(end)) return [start, end];
  const suggestion = end > start ? 'Count the time from the start.' : 'For a stationary problem, leave "time" out.';
  throw new InputError('The run must end clearly after it starts', { path: ['time', 'end'] }, suggestion);
}

function checkTerms(terms: readonly Term[]): void {
  const inner = variablesOf(
    terms.map((term) => term.integrand),
    true,
  ).filter((node) => isFunctional(node.variable));
  if (inner.some(isReduction))
    throw new InputError(
      'A reduction over time belongs in a goal',
      { path: ['equation'] },
      'Add a field w with dt(w) = … for a memory.',
    );
  if (inner.some(({ variable }) => 'operand' in variable && hasRates(variable.operand)))
    throw new InputError(
      'An integral or point value of dt(…) cannot be a coefficient',
      { path: ['equation'] },
      'Add a field for the rate.',
    );
}

function readInitial(
  { initial = {}, dimension = 2, ...definition }: ProblemDefinition,
  fields: readonly Field[],
  differential: readonly string[],
  start: number,
  scope: Scope,
): Evolution['initial'] {
  const names = fields.map(({ name }) => name);
  const unknown = Object.keys(initial).find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new InputError(
      `Unknown field "${unknown}"`,
      { path: ['initial', unknown], onKey: true },
      suggestName(unknown, names),
    );
  return fields.flatMap((field) => {
    const { name } = field;
    const guess = definition.fields[name].initial;
    if (!Object.hasOwn(initial, name) && differential.includes(name)) {
      const hint = guess === undefined ? '' : ' The key of that name inside a field is only a first guess.';
      throw new InputError(
        `The initial value of "${name}" is missing`,
        { path: Object.keys(initial).length > 0 ? ['initial'] : ['time'], onKey: true },
        `It stands under dt(…), so it needs one: add "initial: { ${name}: 0 }" beside "time".${hint}`,
      );
    }
    const [given, path] = Object.hasOwn(initial, name)
      ? [initial[name], ['initial', name]]
      : [guess ?? 0, ['fields', name, 'initial']];
    return readFieldValue(scope, field, given, path).flatMap((formula, component) => {
      const [value] = rewrite([formula ?? ZERO], (node) => (node === TIME ? constant(start) : undefined));
      return { field: name, component, value: quantity(`the initial value of "${name}"`, value, [], dimension) };
    });
  });
}

export function readEvolution(
  definition: ProblemDefinition,
  fields: readonly Field[],
  terms: readonly Term[],
  goals: ReadonlyMap<string, Scalar>,
  scope: Scope,
): Evolution {
  const [start, end] = readHorizon(definition, scope);
  checkTerms(terms);
  const rates = variablesOf(terms.map((term) => term.integrand)).flatMap(({ variable }) =>
    variable.kind === 'field' && isRate(variable) ? fieldBehind(variable.field) : [],
  );
  const differential = fields.map(({ name }) => name).filter((name) => rates.includes(name));
  const initial = readInitial(definition, fields, differential, start, scope);
  const operand = sum(
    initial.map(({ field, component, value }) => multiply(value.expression, jet('test', field, component))),
  );
  const load = variable({ kind: 'integral', operand, place: undefined });
  const reduced = reduceGoals(goals, start, end);
  return {
    start,
    end,
    differential,
    goals: {
      ...reduced,
      linear: reduced.linear && reduced.reductions.every((each) => degreeInSolution(each.quantity) <= 1),
    },
    initial,
    initialLoad: quantity('the initial values', load, [], definition.dimension ?? 2),
  };
}
