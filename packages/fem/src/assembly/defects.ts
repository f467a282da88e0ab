import { CHECKS } from '../elements/quadrature.js';
import { isProjected, type Term } from '../problem/terms.js';
import { addCellIntegrals, cellIntegrals, type Context } from './integrate.js';
import { patchesOf, type Patch } from './patches.js';
import { doubledRuleFor, isExact, ruleFor } from './rules.js';

/** A finer rule has met a pole if its result grows this much when its outermost points move closer to the edges. */
export const GROWTH_AT_A_POLE = 1.5;
/** Doubling the points of Gauss's rule removes most of its error at a pole, but not all. */
export const SAFETY_AT_A_POLE = 2;

/**
 * What a finer rule changes on each cell. Next to a pole of the data its outermost points give any size at all, which
 * they do not at a jump; there a rule that keeps away from the edges takes its place.
 */
function defectsOn(term: Term, patch: Patch, context: Context, ordinary: Float64Array, extra: number): Float64Array {
  const finer = { ...context, cellSizeFactor: 0.25 };
  const defects = cellIntegrals(term, patch, finer, ruleFor(context, term, patch, extra)).map(
    (share, c) => share - ordinary[c],
  );
  const large = Array.from(defects.keys()).filter((c) => !(Math.abs(defects[c]) <= Math.abs(ordinary[c])));
  if (large.length === 0) return defects;
  const suspects = { ...patch, cells: large.map((c) => patch.cells[c]) };
  const closer = cellIntegrals(term, suspects, finer, ruleFor(context, term, patch, extra, true));
  const isBounded = (c: number, k: number): boolean =>
    Number.isFinite(defects[c]) && Math.abs(closer[k] - ordinary[c]) <= GROWTH_AT_A_POLE * Math.abs(defects[c]);
  const poles = large.filter((c, k) => !isBounded(c, k));
  if (poles.length === 0) return defects;
  const open = cellIntegrals(
    term,
    { ...patch, cells: poles.map((c) => patch.cells[c]) },
    finer,
    doubledRuleFor(context, term, patch, extra),
  );
  // On a tiny cell any finer rule can round onto the pole; then the whole share is in doubt.
  poles.forEach(
    (c, k) => (defects[c] = Number.isFinite(open[k]) ? SAFETY_AT_A_POLE * (open[k] - ordinary[c]) : ordinary[c]),
  );
  return defects;
}

/**
 * Adds to each cell `factor` times what a finer rule changes in the term, to one array per rule of CHECKS. The finer
 * passes also take a quarter of the cell size, which brings out the effect of terms that depend on h.
 */
export function addIntegrationDefects(
  term: Term,
  context: Context,
  factor: number,
  defects: readonly Float64Array[],
): void {
  // The continuous problem has no projected term, so all of it is a defect.
  if (isProjected(term)) return defects.forEach((perCell) => addCellIntegrals(term, context, -factor, perCell));
  for (const patch of patchesOf(context.mesh, context.dirichlet, term)) {
    if (isExact(context, term, patch)) continue;
    const ordinary = cellIntegrals(term, patch, context);
    CHECKS.forEach((extra, check) => {
      defectsOn(term, patch, context, ordinary, extra).forEach(
        (defect, c) => (defects[check][patch.cells[c]] += factor * defect),
      );
    });
  }
}
