import type { ReferenceCell } from '@x/mesh';
import { memo } from '../memo.js';
import { combinations, range } from '../vectors.js';
import { closedRule, gaussRule } from './gauss.js';

/** Points in the reference cell, with a weight each. */
export interface Rule {
  readonly points: Float64Array;
  readonly weights: Float64Array;
}

/** Stands for the cell itself where a facet number is expected. */
export const INTERIOR = -1;

/** Points at which something is only evaluated. */
export function samplingRule(points: readonly (readonly number[])[]): Rule {
  return { points: Float64Array.from(points.flat()), weights: new Float64Array(points.length).fill(1) };
}

/** Maps the unit cube onto the reference cell or one of its facets; on a simplex by collapsing it (Duffy). */
export function fromUnitCube(cell: ReferenceCell, facet: number, parameters: readonly number[]): number[] {
  const corners = facet === INTERIOR ? cell.entities[cell.dimension][0] : cell.entities[cell.dimension - 1][facet];
  const origin = cell.vertices[corners[0]];
  const point = [...origin];
  let shrink = 1;
  for (let axis = parameters.length - 1; axis >= 0; axis--) {
    const end = cell.vertices[corners[cell.simplex ? axis + 1 : 1 << axis]];
    for (let i = 0; i < point.length; i++) point[i] += shrink * parameters[axis] * (end[i] - origin[i]);
    if (cell.simplex) shrink *= 1 - parameters[axis];
  }
  return point;
}

const rules = new Map<string, Rule>();

/**
 * The `extra` points per axis of the rules that check an ordinary one. There are two, since rules of the same parity
 * agree exactly on a jump near the middle.
 */
export const CHECKS = [2, 3] as const;

/**
 * A product rule on the cell or a facet that is exact to the given degree. With `extra` points it is finer and reaches
 * the edges; its disagreement with the ordinary one shows what that has missed. `closer` takes it nearer still.
 */
export function quadrature(cell: ReferenceCell, facet: number, degree: number, extra = 0, closer = false): Rule {
  const count = Math.floor(degree / 2) + 1;
  return memo(rules, `${cell.shape} ${facet} ${count} ${extra} ${closer}`, () => {
    const factors = range(facet === INTERIOR ? cell.dimension : cell.dimension - 1).map((axis) => {
      const power = cell.simplex ? axis : 0;
      const { points, weights } = extra > 0 ? closedRule(count + extra, power, closer) : gaussRule(count, power);
      return points.map((point, q) => ({ point, weight: weights[q] }));
    });
    const picks = combinations(factors);
    const parameters = picks.map((pick) => pick.map(({ point }) => point));
    return {
      points: Float64Array.from(parameters.flatMap((point) => fromUnitCube(cell, facet, point))),
      weights: Float64Array.from(picks, (pick) => pick.reduce((product, { weight }) => product * weight, 1)),
    };
  });
}

/** The outward normal of a reference facet, as long as the facet is large in the units of its rule. */
export function referenceNormal(cell: ReferenceCell, facet: number): number[] {
  const [first, ...others] = cell.entities[cell.dimension - 1][facet].map((vertex) => cell.vertices[vertex]);
  const across = first.findIndex((coordinate, axis) => others.every((other) => other[axis] === coordinate));
  return first.map((coordinate, axis) => (across < 0 ? 1 : axis === across ? 2 * coordinate - 1 : 0));
}
