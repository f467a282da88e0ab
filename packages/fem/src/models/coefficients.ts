import { InputError, type Definition, type Formula, type Path, type Scope, type Tensor } from '@x/expr';
import { variablesOf } from '@x/expr/internal';

/** The values that make physical sense. Only constants are checked against it. */
export interface Range {
  readonly words: string;
  holds(value: number): boolean;
}

export interface Expectation {
  readonly shape: 'scalar' | 'vector' | 'scalar or matrix';
  readonly range?: Range;
}

/** A value that the user gave to a model. */
export interface Coefficient extends Expectation {
  readonly value: Definition;
  readonly path: Path;
  readonly onBoundary: boolean;
}

export const POSITIVE: Range = { words: 'positive', holds: (value) => value > 0 };
export const NOT_NEGATIVE: Range = { words: 'zero or positive', holds: (value) => value >= 0 };
export const SCALAR: Expectation = { shape: 'scalar' };
export const VECTOR: Expectation = { shape: 'vector' };

function describeShape(shape: readonly number[]): string {
  if (shape.length === 0) return 'a scalar';
  return shape.length === 1
    ? `a list of ${shape[0]}`
    : `a ${shape.join('×')} ${shape.length === 2 ? 'matrix' : 'tensor'}`;
}

function checkFormula({ shape, items }: Tensor, coefficient: Coefficient, path: Path, dimension: number): void {
  const key = `"${coefficient.path.at(-1)}"`;
  const reject = (message: string, suggestion: string): never => {
    throw new InputError(message, { path }, suggestion);
  };
  const allowed = { scalar: [[]], vector: [[dimension]], 'scalar or matrix': [[], [dimension, dimension]] }[
    coefficient.shape
  ];
  if (!allowed.some((candidate) => candidate.join() === shape.join())) {
    reject(`${key} cannot be ${describeShape(shape)}`, `Give ${allowed.map(describeShape).join(' or ')}.`);
  }
  const { range } = coefficient;
  const diagonal = shape.length === 2 ? items.filter((_, k) => k % (dimension + 1) === 0) : items;
  for (const { value } of diagonal) {
    if (!range || value === undefined || range.holds(value)) continue;
    reject(
      `${key} cannot ${shape.length === 2 ? 'have a diagonal entry of' : 'be'} ${value}`,
      `It must be ${range.words}.`,
    );
  }
  for (const { variable } of variablesOf(items, true)) {
    if (variable.kind === 'test') reject(`${key} holds a test function`, 'Use the field in its place.');
    if (variable.kind === 'reaction') {
      reject(`${key} depends on a reaction, which follows from the equation`, 'Use reactions and forces in goals.');
    }
    if (variable.kind === 'field' && variable.axes.length > 1) {
      reject(`${key} holds a second derivative of "${variable.field}"`, 'Use only the field and its gradient.');
    }
  }
  if (!coefficient.onBoundary && variablesOf(items).some(({ variable }) => variable.kind === 'normal')) {
    reject(`${key} holds the normal n, which has no value inside the domain`, 'Use it in a condition only.');
  }
}

/** Reads a coefficient on its own, so that a fault shows at the user's key and not where the model uses it. */
export function checkCoefficient(coefficient: Coefficient, scope: Scope, dimension: number): void {
  const { value, path } = coefficient;
  const formulas: [Formula, Path][] =
    typeof value !== 'object' || Array.isArray(value)
      ? [[value as Formula, path]]
      : Object.entries(value).map(([region, formula]) => [formula, [...path, region]]);
  for (const [formula, at] of formulas) checkFormula(scope.tensor(formula, at), coefficient, at, dimension);
}
