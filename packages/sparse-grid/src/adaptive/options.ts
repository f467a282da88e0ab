import type { Rule } from '../rules/axis.js';
import { checkTolerances, type Tolerances } from '../tolerance.js';

/** When a run may end. `AdaptiveGrid.retarget` changes these on the way. */
export interface Targets {
  /** For the mean of each output. */
  readonly tolerance: Tolerances;
  /** For the root mean square of the surrogate's error; a relative one refers to the standard deviation. */
  readonly surrogateTolerance?: Tolerances;
  /** Whether to go on, at modest cost, until the standard deviation meets the tolerance too. Default true. */
  readonly variance?: boolean;
  /** Default 100,000 samples. The first cycle always runs. */
  readonly limits?: { readonly samples?: number };
  /** @internal Of two answers of one model. That they agree everywhere is then no cause to search for a rare event. */
  readonly isDifference?: boolean;
}

/** What messages call the inputs and outputs, in place of their numbers. */
export interface Names {
  readonly inputs?: readonly string[];
  readonly outputs?: readonly string[];
}

/** The options of `collocate` and `AdaptiveGrid`. */
export interface GridOptions extends Targets {
  /** Default `weighted-leja`. */
  readonly rule?: Rule;
  /**
   * The least number of scattered samples that check the grid, rounded up to a power of two from 16 on. Default 32; give
   * thousands if the model is cheap, so that rare features are found.
   */
  readonly probes?: number;
  /** False if the model is known to have kinks or jumps. No bar is then smaller than the probes can confirm. */
  readonly smooth?: boolean;
  /** For reasons and warnings. */
  readonly names?: Names;
}

export const DEFAULT_SAMPLES = 100_000;

export function checkTargets({ tolerance, surrogateTolerance = Infinity, limits }: Targets): void {
  checkTolerances(tolerance);
  checkTolerances(surrogateTolerance);
  if (!((limits?.samples ?? 1) > 0)) throw new RangeError(`The limit on samples cannot be ${limits?.samples}`);
}

/** At most a third of the samples go to the first probes. */
export function firstProbes({ probes = 32, limits }: GridOptions): number {
  if (!(probes > 0 && Number.isFinite(probes))) throw new RangeError(`The number of probes cannot be ${probes}`);
  const affordable = Math.floor(Math.log2((limits?.samples ?? DEFAULT_SAMPLES) / 3));
  return 2 ** Math.max(4, Math.min(Math.ceil(Math.log2(probes)), affordable));
}
