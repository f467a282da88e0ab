import { InputError, type Location } from '../errors.js';
import { constant, variable, type Scalar } from '../graph/scalar.js';
import { isName, isPhrase } from '../syntax/tokens.js';
import { identity, range, scalarTensor, type Tensor } from './tensor.js';

/** An unknown function that formulas may name. */
export interface FieldDeclaration {
  /** The name of the field's test function. */
  readonly test: string;
  /** Default 1, a scalar. */
  readonly components?: number;
}

const AXES = ['x', 'y', 'z'];

/** A value per component: a scalar for one, else a vector. */
export function perComponent({ components = 1 }: FieldDeclaration, item: (component: number) => Scalar): Tensor {
  return { shape: components === 1 ? [] : [components], items: range(components).map(item) };
}

export function builtInNames(dimension: number, timeDependent: boolean): Map<string, Tensor> {
  const time = timeDependent ? [['t', scalarTensor(variable({ kind: 'time' }))] as const] : [];
  if (dimension === 0) return new Map([['pi', scalarTensor(constant(Math.PI))], ...time]);
  const axes = range(dimension);
  return new Map<string, Tensor>([
    ...axes.map((axis) => [AXES[axis], scalarTensor(variable({ kind: 'coordinate', axis }))] as const),
    ['pi', scalarTensor(constant(Math.PI))],
    ['n', { shape: [dimension], items: axes.map((axis) => variable({ kind: 'normal', axis })) }],
    ['h', scalarTensor(variable({ kind: 'cellSize' }))],
    ['I', identity(dimension)],
    ...time,
  ]);
}

/** The names that users cannot take, as a start for `claimName`. */
export function reservedNames(dimension: number): Map<string, string> {
  return new Map((dimension === 0 ? ['pi'] : ['x', 'y', 'pi']).map((name) => [name, 'built in']));
}

/** Enters a user's name in `taken` (name to what it names), or explains why it cannot be used. */
export function claimName(taken: Map<string, string>, name: string, what: string, location: Location): void {
  if (!isName(name) && !isPhrase(name)) {
    const suggestion =
      'Use letters, digits and "_", starting with a letter, and single spaces, hyphens or dots between words; "and", "or" and "not" are taken.';
    throw new InputError(`"${name}" cannot be used as a name in expressions`, location, suggestion);
  }
  const holder = taken.get(name);
  if (holder) throw new InputError(`The name "${name}" is already ${holder}`, location, 'Choose another name.');
  taken.set(name, what);
}
