/** Conjugate gradients often rest at first, so no rate is read before so many steps and this share of the limit. */
const GRACE = { steps: 30, share: 0.1 };
/** The rate usually improves, so a forecast may exceed the limit by this factor. */
const BENEFIT_OF_DOUBT = 2;

/** Counts the steps of one solve, and ends it once its rate shows that it will need too many. */
export class Progress {
  steps = 0;
  /** The logarithm of the smallest excess up to each step. */
  private readonly best: number[] = [];

  constructor(private readonly mostSteps: number) {}

  /** `excess` is the error over the allowed one, after the `steps` so far. */
  goesOn(excess: number): boolean {
    const { best } = this;
    const before = best.at(-1) ?? Infinity;
    const now = Math.min(before, Math.log(excess));
    while (best.length < this.steps) best.push(before < Infinity ? before : now);
    best[this.steps] = now;
    if (!Number.isFinite(excess) || this.steps >= this.mostSteps) return false;
    if (this.steps < Math.max(GRACE.steps, GRACE.share * this.mostSteps)) return true;
    const half = this.steps >> 1;
    const recentRate = (best[this.steps - half] - now) / half;
    return now / recentRate <= BENEFIT_OF_DOUBT * (this.mostSteps - this.steps);
  }
}
