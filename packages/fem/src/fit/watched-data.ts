import { enclosure, type Interval, type Scalar } from '@x/expr';
import { constant, polynomialDegree, rewrite, variablesOf } from '@x/expr/internal';
import type { Bounds } from '../assembly/places.js';
import { dependsOnTime, isFunctionOfPosition } from '../problem/symbols.js';

/** A part of the data that could hide a narrow feature, with an enclosure of its values over a box. */
export interface Watched {
  readonly node: Scalar;
  rangeOver(box: readonly Interval[]): Interval;
}

const MOST_BOXES = 2000;
const DEEPEST = 60;

export function watch(node: Scalar): Watched {
  const enclose = enclosure(node);
  return { node, rangeOver: (box) => enclose((meaning) => ('axis' in meaning ? box[meaning.axis] : [0, 0])) };
}

/** Halves a box across the given axis. */
function halves(box: readonly Interval[], axis: number): Interval[][] {
  const [low, high] = box[axis];
  return [box.with(axis, [low, (low + high) / 2]), box.with(axis, [(low + high) / 2, high])];
}

function isBounded({ rangeOver }: Watched, { low, high }: Bounds): boolean {
  const pending = [{ box: low.map((value, axis): Interval => [value, high[axis]]), depth: 0 }];
  for (let count = 0, next = pending.pop(); next; count++, next = pending.pop()) {
    const { box, depth } = next;
    if (rangeOver(box).every(Number.isFinite)) continue;
    if (count > MOST_BOXES || depth > DEEPEST) return false;
    pending.push(...halves(box, depth % box.length).map((half) => ({ box: half, depth: depth + 1 })));
  }
  return true;
}

/** The node in each of its regions and outside all, with known numbers filled in and 1 for whatever is unknown. */
function positionOnlyVariants(root: Scalar, numbers: ReadonlyMap<Scalar, number>): Scalar[] {
  const regions = variablesOf([root]).filter(({ variable }) => variable.kind === 'region');
  return [...regions, undefined].flatMap((region) =>
    rewrite([root], (node) => {
      if (!node.variable || node.variable.kind === 'coordinate') return undefined;
      const value = node.variable.kind === 'region' ? Number(node === region) : (numbers.get(node) ?? 1);
      return constant(Number.isFinite(value) ? value : 1);
    }),
  );
}

/**
 * The largest bounded, non-polynomial functions of position in an integrand. Sums are taken apart, so that a large
 * summand does not mask a small one; products are not, since two narrow ridges may make just one narrow peak. A pole
 * shows from afar and needs no watching.
 */
export function watchedData(integrand: Scalar, bounds: Bounds, numbers: ReadonlyMap<Scalar, number>): Watched[] {
  const found: Watched[] = [];
  const pending = new Set([integrand]);
  for (const node of pending) {
    const { operation, operands } = node;
    if (polynomialDegree(node, (meaning) => Number(meaning.kind === 'coordinate')) < Infinity) continue;
    const scaled =
      (operation === 'multiply' && operands[0].value !== undefined) ||
      (['multiply', 'divide'].includes(operation) && operands[1].value !== undefined);
    const additive = scaled || ['add', 'subtract', 'negate', 'or', 'not'].includes(operation);
    const candidate = !additive && isFunctionOfPosition(node) ? watch(node) : undefined;
    if (candidate && isBounded(candidate, bounds)) {
      found.push(candidate);
      if (operation === 'select') pending.add(operands[0]);
      for (const factor of operands)
        if (factor.operation === 'add' || factor.operation === 'subtract') pending.add(factor);
    } else {
      for (const operand of operands) pending.add(operand);
      if (!additive && !['multiply', 'guardedProduct', 'select'].includes(operation) && !dependsOnTime(node)) {
        for (const variant of positionOnlyVariants(node, numbers)) pending.add(variant);
      }
    }
  }
  return found;
}
