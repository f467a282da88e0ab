import { InputError, type Location, type Path } from '../errors.js';
import { apply } from '../graph/algebra.js';
import { constant, nodeCount, variable, type Scalar } from '../graph/scalar.js';
import { DEEPEST_CHAIN, DEEPEST_EXPRESSION } from '../limits.js';
import { parse, parseEquation, type Syntax } from '../syntax/parser.js';
import { wordsOf } from '../syntax/tokens.js';
import { definitionOrder } from './definition-order.js';
import type { Reference } from './functionals.js';
import { Lowering, stackRows, type Environment, type Lookup } from './lowering.js';
import { builtInNames, claimName, perComponent, reservedNames, type FieldDeclaration } from './names.js';
import { requireCondition, requireScalar, type Reject } from './operators.js';
import { Phrases } from './phrases.js';
import type { Role } from './roles.js';
import { mapTensor, scalarTensor, type Tensor } from './tensor.js';
import { testDependence } from './test-linearity.js';

/** An expression, a number, or a list of them that forms a vector or matrix. */
export type Formula = string | number | readonly Formula[];

/** A formula, or one per region. Of overlapping regions an inner one holds, else the first; `else` covers the rest. */
export type Definition = Formula | { readonly [region: string]: Formula };

/** The names that the formulas of a scope may use. */
export interface Declarations {
  /** Of space. Default 2; with 0 there are plain formulas, and `pi` is the only name that is taken. */
  readonly dimension?: number;
  readonly fields?: Readonly<Record<string, FieldDeclaration>>;
  readonly parameters?: readonly string[];
  /** Lists of parameters of any length: for `output`, `output[2]` is the parameter named so. */
  readonly lists?: readonly string[];
  /** Named expressions, in any order. */
  readonly define?: Readonly<Record<string, Definition>>;
  /** Further functions, each of one name. */
  readonly lookups?: Readonly<Record<string, Lookup>>;
  /** Allows `t`, `dt`, `overTime`, `atEnd`, `atTime`, `minOverTime` and `maxOverTime`. */
  readonly timeDependent?: boolean;
}

/** Reads formulas against one set of names. Faults are thrown as `InputError`s located at the given `path`. */
export interface Scope {
  /** The places and points that the formulas read so far have named. */
  readonly references: readonly Reference[];
  tensor(formula: Formula, path?: Path, role?: Role): Tensor;
  scalar(formula: Formula, path?: Path, role?: Role): Scalar;
  condition(formula: Formula, path?: Path): Scalar;
  /** Left side minus right side, checked to be linear in the test functions. */
  equation(text: string, path?: Path): Scalar;
  /** The piece of a formula that first produced the node. */
  originOf(node: Scalar): { readonly location: Location; readonly text: string } | undefined;
}

const isFormula = (definition: Definition): definition is Formula =>
  typeof definition !== 'object' || Array.isArray(definition);

const textsOf = (definition: Definition): string[] =>
  typeof definition === 'object' ? Object.values(definition).flatMap(textsOf) : [String(definition)];

function rejectAt(path: Path): Reject {
  return (message, suggestion) => {
    throw new InputError(message, { path }, suggestion);
  };
}

/** Checks the declarations and every definition, used or not. */
export function createScope(declarations: Declarations = {}): Scope {
  const { dimension = 2, timeDependent = false, parameters = [], lists = [] } = declarations;
  const fields = new Map(Object.entries(declarations.fields ?? {}));
  const definitions = new Map(Object.entries(declarations.define ?? {}));
  const values = builtInNames(dimension, timeDependent);
  const references: Reference[] = [];
  const origins = new Map<Scalar, { location: Location; text: string }>();
  /** With the depth of each one's own text, and that of the deepest definition that it uses. */
  const beingDefined: { readonly name: string; own: number; used: number }[] = [];
  const depths = new Map<string, number>();
  const fieldNames = [...fields].flatMap(([name, { test }]) => [name, test]);
  const phrases = new Phrases(
    [...fieldNames, ...parameters, ...definitions.keys()],
    (name) => values.has(name) || definitions.has(name),
  );
  let nodesBefore = nodeCount();

  const environment: Environment = {
    dimension,
    timeDependent,
    fields,
    lists,
    lookups: new Map(Object.entries(declarations.lookups ?? {})),
    phrases,
    operations: () => nodeCount() - nodesBefore,
    names: () => [...lists, ...definitions.keys(), ...[...values.keys()].reverse()],
    lookUp,
    refer: (reference) => references.push(reference),
    noteOrigin(node, location, text) {
      if (!origins.has(node)) origins.set(node, { location, text: text.slice(location.start, location.end) });
    },
  };

  /** A syntax error may come from a name that lacks its quotes. */
  function parsed<Tree>(text: string, path: Path, read: (text: string, path: Path) => Tree): Tree {
    try {
      return read(text, path);
    } catch (error) {
      if (error instanceof InputError) phrases.refuseBare(text, error.location.start ?? 0, path);
      throw error;
    }
  }

  function expression(text: string, path: Path, role: Role): Tensor {
    const syntax: Syntax = phrases.standsAlone(text)
      ? { kind: 'string', text: text.trim(), children: [], start: 0, end: text.length, depth: 1 }
      : parsed(text, path, parse);
    const current = beingDefined.at(-1);
    if (current) current.own = Math.max(current.own, syntax.depth);
    // Only a cycle of names leads one definition into another.
    if (beingDefined.reduce((sum, { own }) => sum + own, 0) > DEEPEST_EXPRESSION)
      rejectAt(path)(
        `These definitions lead in a circle, or more than ${DEEPEST_EXPRESSION} operations deep into one`,
        'Give one of them a value of its own.',
      );
    return new Lowering(environment, text, path, role).lower(syntax);
  }

  function tensor(formula: Formula, path: Path = [], role: Role = 'any'): Tensor {
    if (typeof formula === 'string') return expression(formula, path, role);
    if (typeof formula === 'number') {
      if (!Number.isFinite(formula)) rejectAt(path)(`${formula} is not a finite number`, 'Give a finite number.');
      return scalarTensor(constant(formula));
    }
    if (formula.length === 0) rejectAt(path)('The list is empty', 'Give one value per component.');
    const rows = formula.map((entry, index) => tensor(entry, [...path, index], role));
    return stackRows(rows, (index) => rejectAt([...path, index]));
  }

  function perRegion(name: string, cases: Readonly<Record<string, Formula>>): Tensor {
    const regions = Object.keys(cases);
    if (regions.length === 0) rejectAt(['define', name])(`"${name}" has no value`, 'Give one per region.');
    const branches = regions.map((region) => tensor(cases[region], ['define', name, region]));
    stackRows(branches, (index) => rejectAt(['define', name, regions[index]]));
    let value = branches[regions.indexOf('else')] ?? mapTensor(branches[0], () => variable({ kind: 'missing', name }));
    for (const [index, place] of [...regions.entries()].reverse()) {
      if (place === 'else') continue;
      references.push({ kind: 'region', place, location: { path: ['define', name, place], onKey: true } });
      const inside = variable({
        kind: 'region',
        name: place,
        rivals: regions.slice(index + 1).filter((other) => other !== 'else'),
      });
      value = mapTensor(value, (outside, k) => apply('select', inside, branches[index].items[k], outside));
    }
    if (value.items.some((item) => testDependence(item) === 'mixed')) {
      rejectAt(['define', name])(`In some regions "${name}" has no test function`, 'Use 0 there, with "else: 0".');
    }
    return value;
  }

  function define(name: string, definition: Definition, reject: Reject): void {
    const first = beingDefined.findIndex((other) => other.name === name);
    if (first >= 0) {
      const cycle = [...beingDefined.slice(first).map((other) => other.name), name].join(' → ');
      reject(`"${name}" is defined in terms of itself (${cycle})`, 'Give one of these a value of its own.');
    }
    const depth = { name, own: 1, used: 0 };
    beingDefined.push(depth);
    values.set(name, isFormula(definition) ? tensor(definition, ['define', name]) : perRegion(name, definition));
    beingDefined.pop();
    depths.set(name, depth.own + depth.used);
    if (depth.own + depth.used > DEEPEST_CHAIN)
      rejectAt(['define', name])(
        `With the definitions that it uses, "${name}" is more than ${DEEPEST_CHAIN} operations deep`,
        'Shorten the chain: add up a long sum in groups.',
      );
  }

  function lookUp(name: string, reject: Reject): Tensor | undefined {
    const definition = definitions.get(name);
    if (definition !== undefined && !values.has(name)) define(name, definition, reject);
    const user = beingDefined.at(-1);
    if (user) user.used = Math.max(user.used, depths.get(name) ?? 0);
    return values.get(name);
  }

  /** Each formula has its own allowance of operations. */
  function read(formula: Formula, path?: Path, role?: Role): Tensor {
    nodesBefore = nodeCount();
    return tensor(formula, path, role);
  }

  const taken = reservedNames(dimension);
  for (const name of lists) taken.set(name, 'built in');
  for (const [field, declaration] of fields) {
    claimName(taken, field, 'a field', { path: ['fields', field], onKey: true });
    claimName(taken, declaration.test, `the test function of ${field}`, { path: ['fields', field, 'test'] });
    for (const kind of ['field', 'test'] as const) {
      const jet = (component: number): Scalar => variable({ kind, field, component, axes: [], timeOrder: 0 });
      values.set(kind === 'field' ? field : declaration.test, perComponent(declaration, jet));
    }
  }
  for (const name of parameters) {
    claimName(taken, name, 'a parameter', { path: ['parameters', name], onKey: true });
    values.set(name, scalarTensor(variable({ kind: 'parameter', name })));
  }
  for (const name of definitions.keys()) {
    claimName(taken, name, 'defined', { path: ['define', name], onKey: true });
    values.delete(name);
  }
  const usedBy = (definition: Definition): string[] =>
    textsOf(definition)
      .flatMap((text) => (phrases.standsAlone(text) ? text.trim() : wordsOf(text)))
      .filter((word) => definitions.has(word));
  const uses = new Map([...definitions].map(([name, definition]) => [name, usedBy(definition)]));
  for (const name of definitionOrder(uses)) lookUp(name, rejectAt(['define', name]));

  return {
    references,
    tensor: read,
    scalar: (formula, path = [], role) =>
      requireScalar(read(formula, path, role), role === 'goal' ? 'A goal' : 'This value', rejectAt(path)),
    condition: (formula, path = []) => requireCondition(read(formula, path, 'data'), 'This entry', rejectAt(path)),
    equation(text, path = ['equation']) {
      nodesBefore = nodeCount();
      return new Lowering(environment, text, path, 'equation').equation(parsed(text, path, parseEquation));
    },
    originOf: (node) => origins.get(node),
  };
}
