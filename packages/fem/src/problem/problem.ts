import { createScope, InputError, type Scalar, type Scope } from '@x/expr';
import { sum, variablesOf } from '@x/expr/internal';
import { checkSuitsMultigrid } from '../multigrid/suitability.js';
import { stabilise } from '../stabilisation/stabilise.js';
import { readEvolution, type Evolution } from '../time/evolution.js';
import { asInStep, withRates } from '../time/rates.js';
import { splitByKind } from '../time/term-kinds.js';
import type { ProblemDefinition } from './definition.js';
import { readDirichlet, readFieldValue, type DirichletCondition } from './dirichlet.js';
import { checkEquation, checkFieldDefinitions, settleFields, type Field } from './fields.js';
import { equationQuantity, functionalsIn, quantity, type Quantity } from './quantity.js';
import { isLinear, isSymmetric } from './structure.js';
import { dependsOnSolution, dependsOnTime } from './symbols.js';
import { termsOfForm, type Term } from './terms.js';

const DEFAULT_MEMORY = 16e9;

/** A checked problem in symbolic form, good for any mesh that has the places it names. */
export interface Problem {
  readonly dimension: number;
  readonly fields: readonly Field[];
  /** Whether the equation is linear in the fields, and whether its Jacobian is symmetric. */
  readonly linear: boolean;
  readonly symmetric: boolean;
  readonly goalNames: readonly string[];
  /** Absent if the problem is stationary. `differential` names the fields that stand under `dt`. */
  readonly time?: { readonly start: number; readonly end: number; readonly differential: readonly string[] };
  /** The bytes beyond which a solve is refused. */
  readonly memory: number;
  /** @internal `time`, with all that stepping needs. */
  readonly evolution?: Evolution;
  /** @internal */
  readonly solver?: ProblemDefinition['solver'];
  /** @internal */
  readonly scope: Scope;
  /** @internal The values of the parameters, in a member of a family. */
  readonly numbers?: ReadonlyMap<Scalar, number>;
  /** @internal The terms of the equation as it was stated. */
  readonly terms: readonly Term[];
  /** @internal Those, and the stabilising ones. */
  readonly discreteTerms: readonly Term[];
  /** @internal The sum of the discrete terms. */
  readonly equation: Quantity;
  /** @internal Integrals and point values of the solution that act as coefficients in the equation. */
  readonly nonlocal: readonly Quantity[];
  /** @internal */
  readonly dirichlet: readonly DirichletCondition[];
  /** @internal Every place under `dirichlet`, also one that leaves all components free. */
  readonly dirichletPlaces: readonly string[];
  /** @internal */
  readonly initial: readonly Omit<DirichletCondition, 'place'>[];
  /** @internal In time, the quantities of the reductions, by their numbers. */
  readonly goals: ReadonlyMap<string, Quantity>;
  /** @internal */
  readonly boundaries: ReadonlyMap<string, Scalar>;
}

/** @internal What follows from the terms of the equation alone. */
export function equationParts(
  terms: readonly Term[],
  dimension: number,
  stabilising: readonly Term[] = [],
): Pick<Problem, 'terms' | 'discreteTerms' | 'equation' | 'nonlocal' | 'linear' | 'symmetric'> {
  const discreteTerms = [...terms, ...stabilising];
  const nonlocal = functionalsIn(discreteTerms.map((term) => term.integrand))
    .filter(dependsOnSolution)
    .map((node) => quantity('the equation', node, [], dimension));
  const equation = equationQuantity(discreteTerms, dimension);
  return {
    terms,
    discreteTerms,
    equation,
    nonlocal,
    linear: discreteTerms.every(isLinear),
    symmetric: discreteTerms.every(isSymmetric),
  };
}

function readGoal(scope: Scope, name: string, text: string): Scalar {
  const path = ['goals', name];
  const goal = scope.scalar(text, path, 'goal');
  const variables = variablesOf([goal], true).map((node) => node.variable);
  if (variables.some((meaning) => meaning.kind === 'field' && meaning.axes.length > 2)) {
    throw new InputError('A goal can hold derivatives of a field up to the second', { path }, 'Integrate by parts.');
  }
  return withRates(goal, path);
}

function readBoundary(scope: Scope, name: string, text: string): Scalar {
  const path = ['boundaries', name];
  const condition = scope.condition(text, path);
  if (functionalsIn([condition]).length > 0 || dependsOnTime(condition)) {
    throw new InputError('A boundary is named by a condition on the coordinates', { path }, 'Write the number out.');
  }
  return condition;
}

const withRule = (terms: readonly Term[], gaussPoints: number | undefined): readonly Term[] =>
  gaussPoints ? terms.map((term) => ({ ...term, gaussPoints })) : terms;

/** Reads and checks every expression. Faults are thrown as `InputError`s whose paths lead into `definition`. */
export const defineProblem = (definition: ProblemDefinition): Problem => readProblem(definition, []);

/** @internal */
export function readProblem(definition: ProblemDefinition, parameters: readonly string[]): Problem {
  const { dimension = 2, equation, goals = {}, boundaries = {}, stabilisation = 'none', gaussPoints } = definition;
  const timeDependent = definition.time !== undefined;
  checkFieldDefinitions(definition.fields);
  const scope = createScope({
    dimension,
    fields: definition.fields,
    define: definition.define,
    timeDependent,
    parameters,
  });
  if (definition.initial && !timeDependent)
    throw new InputError(
      'Initial values need "time"',
      { path: ['initial'], onKey: true },
      'Add "time: { end: 1 }". A first guess goes under the field.',
    );
  const forms =
    typeof equation === 'string'
      ? [scope.equation(equation)]
      : equation.map((text, index) => scope.equation(text, ['equation', index]));
  const terms = termsOfForm(withRates(sum(forms), ['equation']));
  const implicit = timeDependent ? terms.map(asInStep) : terms;
  checkEquation(definition.fields, implicit, scope);
  const fields = settleFields(definition.fields, implicit, definition.degree);
  if (definition.solver === 'multigrid') checkSuitsMultigrid(fields);

  const initial = fields.flatMap((field) => {
    const given = definition.fields[field.name].initial;
    const values = given === undefined ? [] : readFieldValue(scope, field, given, ['fields', field.name, 'initial']);
    const label = `the first guess of "${field.name}"`;
    return values.flatMap((value, component) =>
      value ? [{ field: field.name, component, value: quantity(label, value, [], dimension) }] : [],
    );
  });
  const dirichlet = readDirichlet(definition, fields, scope);
  const added = stabilise(stabilisation, terms, fields, dirichlet, dimension);
  const stated = withRule(timeDependent ? terms.flatMap(splitByKind) : terms, gaussPoints?.equation);
  const parts = equationParts(stated, dimension, added.terms);
  const formulas = new Map(Object.keys(goals).map((name) => [name, readGoal(scope, name, goals[name])]));
  const evolution = timeDependent ? readEvolution(definition, fields, terms, formulas, scope) : undefined;
  const goalQuantity = (name: string, formula: Scalar): Quantity => {
    const { functionals, ...rest } = quantity(`the goal "${name}"`, formula, parts.discreteTerms, dimension);
    return {
      ...rest,
      functionals: functionals.map((each) => ({ ...each, terms: withRule(each.terms, gaussPoints?.goals) })),
    };
  };

  return {
    dimension,
    scope,
    fields: fields.map((field) => ({ ...field, stabilised: added.fields.has(field) })),
    ...parts,
    solver: definition.solver,
    memory: definition.memory ?? DEFAULT_MEMORY,
    dirichlet,
    dirichletPlaces: Object.keys(definition.dirichlet ?? {}),
    initial,
    goalNames: Object.keys(goals),
    ...(evolution && { time: evolution, evolution }),
    goals: new Map(
      evolution?.goals.reductions.map((reduction, k) => [
        String(k),
        goalQuantity(reduction.goal, reduction.quantity),
      ]) ?? Array.from(formulas, ([name, formula]) => [name, goalQuantity(name, formula)]),
    ),
    boundaries: new Map(Object.entries(boundaries).map(([name, text]) => [name, readBoundary(scope, name, text)])),
  };
}

/** @internal Every stated term of the equation, the goals and the data. */
export function allTerms({ equation, goals, dirichlet, fields, evolution }: Problem): Term[] {
  const initial = evolution ? [evolution.initialLoad] : [];
  const quantities = [equation, ...goals.values(), ...dirichlet.map((condition) => condition.value), ...initial];
  return [
    ...quantities
      .flatMap(({ functionals }) => functionals.flatMap((functional) => functional.terms))
      .filter((term) => !term.stabilising),
    ...dirichlet.map(({ place, field, value }) => ({
      domain: { place },
      integrand: value.expression,
      nodalDegree: fields.find(({ name }) => name === field)?.degree,
    })),
  ];
}

export function evolutionOf(problem: Problem): Evolution {
  if (!problem.evolution) throw new RangeError('The problem is stationary');
  return problem.evolution;
}

export const highestDegree = ({ fields }: Problem): number => Math.max(...fields.map(({ degree }) => degree));
