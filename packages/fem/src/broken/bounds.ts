import type { Term } from '../problem/terms.js';
import type { BrokenContext } from './inputs.js';
import { sweep } from './sweep.js';

/** A diffusion that varies within a cell needs more penalty than its largest value; up to this much more. */
const MOST_CONTRAST = 10;
/** A bound is set this far above what is needed, so that it seldom changes. */
const SLACK = 1.5;

/**
 * Sets each cell's bound on a diffusion that depends on the solution, and tells whether any has changed. A penalty that
 * followed the solution from point to point would make the discrete problem lose its monotonicity.
 */
export function updateBounds(diffusion: Term, bounds: Float64Array, context: BrokenContext, mayFall: boolean): boolean {
  let hasChanged = false;
  sweep(
    diffusion,
    'value',
    context,
    (_, [view]) =>
      ({ cell }, values) => {
        let [largest, least] = [0, Infinity];
        for (let q = 0; q < view.count; q++) {
          if (Math.abs(values[q]) > Math.abs(largest) && Number.isFinite(values[q])) largest = values[q];
          least = Math.min(least, Math.abs(values[q]));
        }
        const needed = context.space.mesh.dimension * largest * Math.min(Math.abs(largest) / least || 1, MOST_CONTRAST);
        if (Math.abs(needed) <= Math.abs(bounds[cell]) && !mayFall) return;
        bounds[cell] = SLACK * needed;
        hasChanged = true;
      },
    { isUnweighted: true },
  );
  return hasChanged;
}
