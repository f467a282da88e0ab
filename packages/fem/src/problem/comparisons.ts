import type { Scalar } from '@x/expr';
import {
  add,
  apply,
  constant,
  differentiateInSpace,
  multiply,
  rewrite,
  subtract,
  sum,
  variable,
  ZERO,
} from '@x/expr/internal';
import { range } from '../vectors.js';
import { cellCentreSymbol, COORDINATE_SCALE, isFunctionOfPosition } from './symbols.js';

const EQUALITY_TOLERANCE = 1e-10;
const ROUNDING = 1e-14;
const STEP_INSIDE = 1e-11;

export function isComparisonOfPosition(node: Scalar): boolean {
  return (node.operation === 'less' || node.operation === 'equal') && isFunctionOfPosition(node);
}

/** The length of the gradient, which turns a level into a distance; 0 where it is infinite. */
export function steepness(level: Scalar, dimension: number): Scalar {
  const slopes = range(dimension).map((axis) => differentiateInSpace(level, axis));
  const length = apply('sqrt', sum(slopes.map((slope) => multiply(slope, slope))));
  return apply('select', apply('less', length, constant(1e150)), length, ZERO);
}

/** On a facet or a node, `x == 1` and `x^2 + y^2 <= 1` must not hang on the last bit of a coordinate. */
export function withTolerantComparisons(root: Scalar, dimension: number): Scalar {
  return rewrite([root], (node, operands) => {
    if (!isComparisonOfPosition(node)) return undefined;
    const level = subtract(operands[0], operands[1]);
    const unit = multiply(COORDINATE_SCALE, steepness(level, dimension));
    if (node.operation === 'less') return apply('less', add(level, multiply(constant(ROUNDING), unit)), ZERO);
    return apply('not', apply('less', multiply(constant(EQUALITY_TOLERANCE), unit), apply('abs', level)));
  })[0];
}

/** Decides each jump a tiny step towards the cell's centre, so that a coefficient goes with that cell's gradient. */
export function seenFromInside(root: Scalar, dimension: number): Scalar {
  const position = range(dimension).map((axis) => variable({ kind: 'coordinate', axis }));
  const inward = position.map((coordinate, axis) => subtract(cellCentreSymbol(axis), coordinate));
  const length = apply('sqrt', sum(inward.map((entry) => multiply(entry, entry))));
  const step = apply('min', constant(0.5), apply('divide', multiply(constant(STEP_INSIDE), COORDINATE_SCALE), length));
  const moved = new Map(
    position.map((coordinate, axis) => [coordinate, add(coordinate, multiply(step, inward[axis]))]),
  );
  return rewrite([root], (node) => {
    if (node.operation === 'equal') return withTolerantComparisons(node, dimension);
    const jumps = ['less', 'sign', 'floor'].includes(node.operation) && isFunctionOfPosition(node);
    return jumps ? rewrite([node], (inner) => moved.get(inner))[0] : undefined;
  })[0];
}
