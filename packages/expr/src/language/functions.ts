import { add, apply, multiply, sum } from '../graph/algebra.js';
import { differentiateInSpace, differentiateInTime } from '../graph/derivative.js';
import { averageOf, jumpOf } from '../graph/faces.js';
import type { Operation } from '../graph/operations.js';
import { constant, type Scalar } from '../graph/scalar.js';
import { variablesOf } from '../graph/traverse.js';
import { jumpsInTime } from '../time/jumps.js';
import { requireCondition, requireScalar, type Reject } from './operators.js';
import * as tensor from './tensor.js';
import { describeShape, mapTensor, range, scalarTensor, type Tensor } from './tensor.js';

interface Call {
  readonly name: string;
  readonly dimension: number;
  readonly reject: Reject;
}

/** A function whose arguments are all values. */
interface PointwiseFunction {
  readonly arity: readonly [least: number, most: number];
  evaluate(values: readonly Tensor[], call: Call): Tensor;
}

/** Laplace's expansion costs size!, and mechanics needs 3. */
const LARGEST_EXPANDED_MATRIX = 6;

const scalars = (values: readonly Tensor[], { name, reject }: Call): Scalar[] =>
  values.map((value) => requireScalar(value, name, reject));

function ofScalars(operation: Operation, count: number): [string, PointwiseFunction] {
  const evaluate: PointwiseFunction['evaluate'] = (values, call) =>
    scalarTensor(apply(operation, ...scalars(values, call)));
  return [operation, { arity: [count, count], evaluate }];
}

function extremum(operation: 'min' | 'max'): [string, PointwiseFunction] {
  const evaluate: PointwiseFunction['evaluate'] = (values, call) =>
    scalarTensor(scalars(values, call).reduce((a, b) => apply(operation, a, b)));
  return [operation, { arity: [2, Infinity], evaluate }];
}

function ofOne(evaluate: (a: Tensor, call: Call) => Tensor): PointwiseFunction {
  return { arity: [1, 1], evaluate: ([a], call) => evaluate(a, call) };
}

function ofSquareMatrix(evaluate: (a: Tensor) => Tensor, largest = Infinity): PointwiseFunction {
  return ofOne((a, { name, reject }) => {
    if (!tensor.isSquare(a)) reject(`${name} needs a square matrix, but got ${describeShape(a)}`, 'Check the shape.');
    if (a.shape[0] > largest) reject(`${name} takes matrices up to ${largest}×${largest}`, 'Write the result out.');
    return evaluate(a);
  });
}

function mismatch(a: Tensor, b: Tensor, { name, reject }: Call, suggestion: string): never {
  return reject(`Mismatched shapes: ${name} got ${describeShape(a)} and ${describeShape(b)}`, suggestion);
}

function dot([a, b]: readonly Tensor[], call: Call): Tensor {
  if (a.shape.at(-1) !== b.shape.at(0)) {
    mismatch(a, b, call, 'dot sums over the last index of one and the first of the other; scale with "*".');
  }
  return tensor.isScalar(a) ? tensor.outer(a, b) : tensor.contract(a, b);
}

function inner([a, b]: readonly Tensor[], call: Call): Tensor {
  if (!tensor.sameShape(a, b)) mismatch(a, b, call, 'inner needs two values of the same shape.');
  return scalarTensor(tensor.inner(a, b));
}

function choose([condition, a, b]: readonly Tensor[], call: Call): Tensor {
  const test = requireCondition(condition, 'if', call.reject);
  if (!tensor.sameShape(a, b)) mismatch(a, b, call, 'Give both branches the same shape.');
  return mapTensor(a, (item, k) => apply('select', test, item, b.items[k]));
}

function rate(a: Tensor, { reject }: Call): Tensor {
  if (variablesOf(a.items, true).some(({ variable }) => variable.kind === 'reaction'))
    reject('A reaction has no derivative in time here', 'Take the difference of two instants.');
  if (a.items.some(jumpsInTime))
    reject(
      'What stands under dt jumps, and the chain rule would lose that',
      'Let its pieces join up, or smooth the jump, as with tanh.',
    );
  return mapTensor(a, differentiateInTime);
}

function transpose(a: Tensor, { reject }: Call): Tensor {
  if (a.shape.length !== 2) reject(`transpose needs a matrix, but got ${describeShape(a)}`, 'Check the shape.');
  return tensor.transpose(a);
}

function symmetricPart(a: Tensor): Tensor {
  const mirrored = tensor.transpose(a).items;
  return mapTensor(a, (item, k) => (item === mirrored[k] ? item : multiply(constant(0.5), add(item, mirrored[k]))));
}

function gradient({ shape, items }: Tensor, { dimension }: Call): Tensor {
  const derivatives = items.flatMap((item) => range(dimension).map((axis) => differentiateInSpace(item, axis)));
  return { shape: [...shape, dimension], items: derivatives };
}

/** Sums over the last index, so that div(grad(u)) is the Laplacian of each component. */
function divergence(a: Tensor, { dimension, reject }: Call): Tensor {
  if (a.shape.at(-1) !== dimension) {
    reject(
      `Mismatched shapes: div needs a vector or matrix with ${dimension} columns, but got ${describeShape(a)}`,
      `Give a vector field "components: ${dimension}", or take div(grad(u)) of a scalar.`,
    );
  }
  const items = range(a.items.length / dimension).map((i) =>
    sum(range(dimension).map((axis) => differentiateInSpace(a.items[i * dimension + axis], axis))),
  );
  return { shape: a.shape.slice(0, -1), items };
}

const TRIGONOMETRIC = ['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh'] as const;

export const POINTWISE_FUNCTIONS: ReadonlyMap<string, PointwiseFunction> = new Map([
  ...[...TRIGONOMETRIC, ...(['exp', 'log', 'sqrt', 'abs', 'sign', 'floor'] as const)].map((name) => ofScalars(name, 1)),
  ofScalars('atan2', 2),
  extremum('min'),
  extremum('max'),
  ['if', { arity: [3, 3], evaluate: choose }],
  ['dot', { arity: [2, 2], evaluate: dot }],
  ['inner', { arity: [2, 2], evaluate: inner }],
  ['outer', { arity: [2, 2], evaluate: ([a, b]) => tensor.outer(a, b) }],
  ['norm', ofOne((a) => scalarTensor(tensor.norm(a)))],
  ['tr', ofSquareMatrix((a) => scalarTensor(tensor.inner(a, tensor.identity(a.shape[0]))))],
  ['det', ofSquareMatrix((a) => scalarTensor(tensor.determinant(a)), LARGEST_EXPANDED_MATRIX)],
  ['inverse', ofSquareMatrix(tensor.inverse, LARGEST_EXPANDED_MATRIX)],
  ['sym', ofSquareMatrix(symmetricPart)],
  ['transpose', ofOne(transpose)],
  ['grad', ofOne(gradient)],
  ['div', ofOne(divergence)],
  ['dt', ofOne(rate)],
  ['jump', ofOne((a) => mapTensor(a, jumpOf))],
  ['avg', ofOne((a) => mapTensor(a, averageOf))],
]);
