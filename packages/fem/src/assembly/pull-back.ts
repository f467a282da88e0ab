import type { Scalar } from '@x/expr';
import {
  apply,
  determinant,
  differentiateInSpace,
  divide,
  inverse,
  multiply,
  ONE,
  rewrite,
  sum,
  type Jet,
} from '@x/expr/internal';
import { seenFromInside, withTolerantComparisons } from '../problem/comparisons.js';
import { GEOMETRY, jet, ORIENTATION, referenceNormalSymbol } from '../problem/symbols.js';
import { range } from '../vectors.js';

/** What an expression is evaluated on. */
export type Support = 'cell' | 'facet' | 'point';

export interface Setting {
  readonly support: Support;
  readonly dimension: number;
  /** Data that jump right there take the value that they have inside the cell. */
  readonly fromInside?: boolean;
}

/** Expressions in reference coordinates, and the factor that turns a reference weight into a physical one. */
export interface PulledBack {
  readonly nodes: Scalar[];
  readonly measure: Scalar;
}

/**
 * Rewrites expressions for the reference cell. Afterwards the axes of every jet are reference axes, and the cell map
 * is the field GEOMETRY. So kernels do all the geometry, and the assembler needs only tables of the reference basis.
 */
export function pullBack(roots: readonly Scalar[], { support, dimension, fromInside }: Setting): PulledBack {
  const axes = range(dimension);
  const map = {
    shape: [dimension, dimension],
    items: axes.flatMap((i) => axes.map((a) => jet('field', GEOMETRY, i, [a]))),
  };
  const inverseMap = inverse(map).items;
  const toPhysical = (axis: number, entry: (referenceAxis: number) => Scalar): Scalar =>
    sum(axes.map((a) => multiply(inverseMap[a * dimension + axis], entry(a))));
  const derivative = ({ kind, field, component, axes: along }: Jet): Scalar =>
    along.reduce((node, axis) => toPhysical(axis, (a) => differentiateInSpace(node, a)), jet(kind, field, component));

  // Nanson's formula gives the normal and the facet's measure.
  const normal = axes.map((axis) => toPhysical(axis, referenceNormalSymbol));
  const length = apply('sqrt', sum(normal.map((entry) => multiply(entry, entry))));
  const volume = apply('abs', determinant(map));

  const physical =
    support === 'cell'
      ? roots
      : roots.map((root) => (fromInside ? seenFromInside : withTolerantComparisons)(root, dimension));
  const nodes = rewrite(physical, ({ variable: meaning }) => {
    if (meaning?.kind === 'coordinate') return jet('field', GEOMETRY, meaning.axis);
    if (meaning?.kind === 'normal') return multiply(ORIENTATION, divide(normal[meaning.axis], length));
    return meaning?.kind === 'field' || meaning?.kind === 'test' ? derivative(meaning) : undefined;
  });
  return { nodes, measure: support === 'cell' ? volume : support === 'facet' ? multiply(volume, length) : ONE };
}
