import { total } from '@x/fem/internal';
import { union } from '../grid/depths.js';
import type { Demand } from './balance.js';
import type { Need } from './slabs.js';

/** A transfer is costly if the stretch that it opens has this share of all errors in space, and so many times those of the next. */
const [COSTLY, SPIKE] = [0.25, 10];

/**
 * What is lost on the way to a coarser mesh shows only on the first steps after it. Refining those would move the loss on by a
 * stretch in each cycle, so the whole slab gets the mesh that was left.
 */
export function withoutCostlyTransfers(demands: readonly Demand[], needs: readonly Need[]): Need[] {
  const errors = demands.map(({ ofCells }) => total(ofCells));
  const all = total(errors);
  let kept: Uint8Array | undefined;
  return needs.map((need, d) => {
    const { stretch, steps } = demands[d];
    if (d > 0 && stretch.depths !== demands[d - 1].stretch.depths) {
      const isCostly = !steps[0].opens && errors[d] > Math.max(COSTLY * all, SPIKE * (errors[d + 1] ?? 0));
      kept = isCostly ? demands[d - 1].stretch.depths : undefined;
    }
    return kept ? { ...need, depths: union(need.depths, kept) } : need;
  });
}
