import { GROWTH_AT_A_POLE, SAFETY_AT_A_POLE } from '../assembly/defects.js';
import { withCancellation } from '../discrete/data-errors.js';
import { sensitivitiesWith, type Evaluated } from '../discrete/quantities.js';
import { CHECKS } from '../elements/quadrature.js';
import type { Quantity } from '../problem/quantity.js';
import type { Term } from '../problem/terms.js';
import { forEachShare, integrateBroken } from './assemble.js';
import type { BrokenContext } from './inputs.js';
import type { Site } from './sites.js';
import type { Check } from './sweep.js';

function sharesOf(
  term: Term,
  context: BrokenContext,
  check: Check | undefined,
  wanted?: ReadonlyMap<Site, unknown>,
): Map<Site, number> {
  const shares = new Map<Site, number>();
  // A quarter of the cell size brings out what a term owes to h. A penalty on the faces is consistent, and keeps its own.
  const sized = check && term.over !== 'faces' ? { ...context, cellSizeFactor: 0.25 } : context;
  if (wanted?.size !== 0)
    forEachShare(term, sized, (site, share) => shares.set(site, share), {
      check,
      isWanted: wanted && ((site) => wanted.has(site)),
    });
  return shares;
}

/** What each finer rule changes. As for continuous elements, an open rule takes over next to a pole. */
function defectsOf(term: Term, context: BrokenContext): Map<Site, number>[] {
  const finer = CHECKS.map((extra) => sharesOf(term, context, { extra }));
  const ordinary = sharesOf(term, context, undefined, finer[0]);
  const usual = (site: Site): number => ordinary.get(site) ?? 0;
  return finer.map((shares, k) => {
    const extra = CHECKS[k];
    const defects = new Map(Array.from(shares, ([site, share]) => [site, share - usual(site)]));
    const large = new Map([...defects].filter(([site, defect]) => !(Math.abs(defect) <= Math.abs(usual(site)))));
    const closer = sharesOf(term, context, { extra, closer: true }, large);
    const poles = new Map(
      [...large].filter(
        ([site, defect]) =>
          !(
            Number.isFinite(defect) &&
            Math.abs((closer.get(site) ?? NaN) - usual(site)) <= GROWTH_AT_A_POLE * Math.abs(defect)
          ),
      ),
    );
    for (const [site, open] of sharesOf(term, context, { extra, doubled: true }, poles))
      defects.set(site, Number.isFinite(open) ? SAFETY_AT_A_POLE * (open - usual(site)) : usual(site));
    return defects;
  });
}

/** Per cell, the size of what finer rules change in a weighted sum of quantities. */
export function quadratureDefects(
  parts: readonly { quantity: Quantity; context: Evaluated<BrokenContext>; factor: number }[],
): Float64Array {
  const perCell = CHECKS.map(() => new Float64Array(parts[0].context.space.mesh.cellCount));
  for (const { quantity, context, factor } of parts) {
    const weights = sensitivitiesWith(integrateBroken, quantity, context);
    for (const { node, terms } of quantity.functionals)
      for (const term of terms)
        defectsOf(term, context).forEach((defects, k) => {
          for (const [{ cell }, defect] of defects) perCell[k][cell] += factor * (weights.get(node) ?? 0) * defect;
        });
  }
  const [first, second] = perCell.map(withCancellation);
  return first.map((error, cell) => Math.max(error, second[cell]));
}
