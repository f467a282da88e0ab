import { InputError, type Location, type Path } from '../errors.js';
import { subtract } from '../graph/algebra.js';
import { constant, variable, ZERO, type Scalar } from '../graph/scalar.js';
import { LARGEST_TENSOR, MOST_OPERATIONS } from '../limits.js';
import { suggestName } from '../suggest.js';
import type { Syntax } from '../syntax/parser.js';
import { checkArguments } from './arguments.js';
import { FUNCTIONALS, placeName, type Reference, type Surroundings } from './functionals.js';
import { POINTWISE_FUNCTIONS } from './functions.js';
import type { FieldDeclaration } from './names.js';
import { binaryOperation, requireScalar, unaryOperation, type Reject } from './operators.js';
import type { Phrases } from './phrases.js';
import { checkRole, type Role } from './roles.js';
import { describeShape, fixedNumber, isScalar, row, sameShape, scalarTensor, stack, type Tensor } from './tensor.js';
import { testDependence } from './test-linearity.js';

/** A function of one name, such as `pressure(exit)`. */
export type Lookup = (name: string, reject: (message: string, suggestion: string) => never) => Scalar;

/** The names that a formula can use, and where it reports what it refers to. */
export interface Environment {
  readonly dimension: number;
  readonly lists: readonly string[];
  readonly lookups: ReadonlyMap<string, Lookup>;
  readonly timeDependent: boolean;
  readonly fields: ReadonlyMap<string, FieldDeclaration>;
  readonly phrases: Phrases;
  /** How many the formula in hand has added to the graph. */
  operations(): number;
  names(): Iterable<string>;
  lookUp(name: string, reject: Reject): Tensor | undefined;
  refer(reference: Reference): void;
  noteOrigin(node: Scalar, location: Location, text: string): void;
}

const REDUCTIONS_IN_TIME = new Set(['overTime', 'atEnd', 'atTime', 'minOverTime', 'maxOverTime']);
const TIME_WORDS = new Set(['t', 'dt', ...REDUCTIONS_IN_TIME]);
const FOREIGN_NAMES = new Map([
  ['e', "Euler's number is exp(1)."],
  ['π', 'Write it as pi.'],
]);
const FOREIGN_FUNCTIONS = new Map([
  ['ln', 'The natural logarithm is log.'],
  ['pow', 'Write a power as a^b.'],
  ['laplace', 'Write the Laplacian as div(grad(u)).'],
  ['laplacian', 'Write the Laplacian as div(grad(u)).'],
  ['dx', 'Write the derivative along x as grad(u)[0].'],
  ['dy', 'Write the derivative along y as grad(u)[1].'],
]);

function checkSize(components: number, reject: Reject): void {
  if (components > LARGEST_TENSOR) reject(`More than ${LARGEST_TENSOR} components`, 'Contract it earlier.');
}

/** Before it is formed, which could take minutes. */
function checkProduct(operation: string, [a, b]: readonly Tensor[], reject: Reject): void {
  if (operation === 'outer') checkSize(a.items.length * b.items.length, reject);
  if ((operation === 'dot' || operation === '*') && a.shape.at(-1) === b.shape.at(0))
    checkSize((a.items.length * b.items.length) / (b.shape.at(0) ?? 1) ** 2, reject);
}

export function stackRows(rows: readonly Tensor[], rejectRow: (index: number) => Reject): Tensor {
  const odd = rows.findIndex((value) => !sameShape(value, rows[0]));
  if (odd >= 0) {
    const message = `Mismatched shapes: this entry is ${describeShape(rows[odd])}, the first ${describeShape(rows[0])}`;
    rejectRow(odd)(message, 'Give all entries the same shape.');
  }
  checkSize(rows.length * rows[0].items.length, rejectRow(rows.length - 1));
  return stack(rows);
}

/** Turns the syntax tree of one formula into scalar graphs, checking shapes and linearity on the way up. */
export class Lowering implements Surroundings {
  readonly text: string;
  readonly dimension: number;
  readonly fields: ReadonlyMap<string, FieldDeclaration>;
  private readonly environment: Environment;
  private readonly path: Path;
  private readonly role: Role;
  private enclosures = 0;
  /** The middle of a < b < c stands in the tree twice, which nesting would raise to a power. */
  private readonly lowered = new Map<Syntax, Tensor>();

  constructor(environment: Environment, text: string, path: Path, role: Role) {
    this.environment = environment;
    this.dimension = environment.dimension;
    this.fields = environment.fields;
    this.text = text;
    this.path = path;
    this.role = role;
  }

  lower(syntax: Syntax): Tensor {
    const known = this.lowered.get(syntax);
    if (known) return known;
    const reject = this.rejectAt(syntax);
    const value = this.evaluate(syntax, reject);
    this.lowered.set(syntax, value);
    checkSize(value.items.length, reject);
    if (this.environment.operations() > MOST_OPERATIONS)
      reject(
        `Written out, this takes more than ${MOST_OPERATIONS} operations`,
        'Take fewer derivatives, or simplify it.',
      );
    for (const item of value.items) {
      this.environment.noteOrigin(item, this.locate(syntax), this.text);
      const dependence = testDependence(item);
      if (dependence === 'mixed') this.rejectUntested(syntax);
      if (dependence === 'nonlinear') {
        reject(
          'This term is not linear in the test function',
          'Each term needs exactly one test function as a factor.',
        );
      }
    }
    return value;
  }

  /** Left side minus right side. */
  equation(sides: readonly Syntax[]): Scalar {
    if (sides[0].text === '==')
      this.rejectAt(sides[0])('"==" is a comparison', 'Write the equation with a single "=".');
    const [left, right = ZERO] = sides.map((side) => {
      const value = requireScalar(this.lower(side), 'Each side of the equation', this.rejectAt(side));
      if (testDependence(value) === 'none') this.rejectUntested(side);
      return value;
    });
    return subtract(left, right);
  }

  enclosed(syntax: Syntax): Tensor {
    this.enclosures++;
    const value = this.lower(syntax);
    this.enclosures--;
    return value;
  }

  knows(name: string): boolean {
    return [...this.environment.names()].includes(name);
  }

  locate({ start, end }: Syntax): Location {
    return { path: this.path, start, end };
  }

  rejectAt(syntax: Syntax): Reject {
    return (message, suggestion) => {
      throw new InputError(message, this.locate(syntax), suggestion);
    };
  }

  refer(reference: Reference): void {
    this.environment.refer(reference);
  }

  private evaluate(syntax: Syntax, reject: Reject): Tensor {
    const { kind, text, children } = syntax;
    switch (kind) {
      case 'number':
        if (!Number.isFinite(Number(text))) reject(`${text} is too large`, 'Numbers end near 1e308.');
        return scalarTensor(constant(Number(text)));
      case 'string':
      case 'name':
        if (kind === 'name') this.environment.phrases.refuseBare(this.text, syntax.start, this.path);
        if (this.environment.lists.includes(text))
          reject(`"${text}" is a list of unknown length`, `Pick an entry, as in ${text}[0].`);
        return this.checked(text, this.environment.lookUp(text, reject) ?? this.rejectUnknown(text, reject), reject);
      case 'unary':
        return unaryOperation(text, this.lower(children[0]), reject);
      case 'binary':
        return this.binary(syntax, reject);
      case 'list':
        return stackRows(
          children.map((child) => this.lower(child)),
          (index) => this.rejectAt(children[index]),
        );
      case 'index':
        if (children[0].kind === 'name' && this.environment.lists.includes(children[0].text))
          return this.listEntry(children[0].text, children[1]);
        return this.component(this.lower(children[0]), children[1], reject);
      case 'call':
        return this.call(syntax, reject);
    }
  }

  private binary({ text, children }: Syntax, reject: Reject): Tensor {
    const bare = children.find((child) => child.kind === 'number' && (text === 'and' || text === 'or'));
    if (bare)
      this.rejectAt(bare)(`"${text}" needs a condition on each side`, 'Repeat the comparison, as in y == 0 or y == 1.');
    const [left, right] = children.map((child) => this.lower(child));
    checkProduct(text, [left, right], reject);
    const value = binaryOperation(text, left, right, reject);
    const mixed = value.items.findIndex((item) => testDependence(item) === 'mixed');
    if (mixed >= 0) this.rejectUntested(children[testDependence(left.items[mixed]) === 'none' ? 0 : 1]);
    return value;
  }

  private listEntry(name: string, indexSyntax: Syntax): Tensor {
    const index = fixedNumber(this.lower(indexSyntax));
    if (!Number.isInteger(index) || index < 0)
      this.rejectAt(indexSyntax)(`This is no index of "${name}"`, 'Use a whole number from 0 on.');
    return scalarTensor(variable({ kind: 'parameter', name: `${name}[${index}]` }));
  }

  private component(value: Tensor, indexSyntax: Syntax, reject: Reject): Tensor {
    if (isScalar(value)) reject('Mismatched shapes: a scalar has no components', 'Remove the index.');
    const index = fixedNumber(this.lower(indexSyntax));
    if (!Number.isInteger(index) || index < 0 || index >= value.shape[0]) {
      const suggestion = `Use a whole number from 0 to ${value.shape[0] - 1}.`;
      this.rejectAt(indexSyntax)(`This index does not fit ${describeShape(value)}`, suggestion);
    }
    return row(value, index);
  }

  private call(syntax: Syntax, reject: Reject): Tensor {
    const { text: name, children } = syntax;
    const { lookups } = this.environment;
    const lookup = lookups.get(name);
    if (lookup) {
      if (children.length !== 1) reject(`${name} takes 1 name, but got ${children.length}`, 'Check the commas.');
      return scalarTensor(lookup(placeName(children[0], this), this.rejectAt(children[0])));
    }
    const called = POINTWISE_FUNCTIONS.get(name) ?? FUNCTIONALS.get(name);
    if (!called) {
      const suggestion = this.knows(name)
        ? `"${name}" is a value: write ${name} * (…) for a product, or at(${name}, [x, y]) for its value at a point.`
        : (FOREIGN_FUNCTIONS.get(name) ??
          suggestName(name, [...POINTWISE_FUNCTIONS.keys(), ...FUNCTIONALS.keys(), ...lookups.keys()]));
      return this.rejectAt({ ...syntax, end: syntax.start + name.length })(`Unknown function "${name}"`, suggestion);
    }
    this.requireTime(name, reject);
    const needsMesh = 'lower' in called ? !REDUCTIONS_IN_TIME.has(name) : ['grad', 'div', 'dt'].includes(name);
    if (this.dimension === 0 && needsMesh) {
      reject(
        `${name} needs a mesh`,
        'Without one, an expression is a plain formula; a goal is averaged over the parameters by itself.',
      );
    }
    checkArguments(syntax, called.arity, reject);
    if ('lower' in called) return this.checked(name, called.lower(syntax, this), reject);
    const values = children.map((child) => this.lower(child));
    checkProduct(name, values, reject);
    return called.evaluate(values, { name, dimension: this.dimension, reject });
  }

  private checked(name: string, value: Tensor, reject: Reject): Tensor {
    checkRole(this.role, name, value.items, this.enclosures > 0, reject);
    return value;
  }

  private requireTime(name: string, reject: Reject): void {
    if (TIME_WORDS.has(name) && !this.environment.timeDependent) {
      reject(
        `"${name}" refers to time, but the problem is stationary`,
        'Add the key "time" with its "end", or remove it.',
      );
    }
  }

  private rejectUnknown(name: string, reject: Reject): never {
    if (POINTWISE_FUNCTIONS.has(name) || FUNCTIONALS.has(name) || this.environment.lookups.has(name)) {
      reject(`"${name}" is a function`, `Call it as ${name}(…).`);
    }
    this.requireTime(name, reject);
    const advice = FOREIGN_NAMES.get(name) ?? suggestName(name, this.environment.names());
    return reject(`Unknown name "${name}"`, `${advice} New names go under "define".`);
  }

  private rejectUntested(syntax: Syntax): never {
    const tests = [...this.fields.values()].map((field) => field.test).join(' or ');
    return this.rejectAt(syntax)('This term has no test function', `Multiply it by ${tests} inside the integral.`);
  }
}
