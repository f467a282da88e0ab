import type { Cost } from '../fit/cost.js';

/** A bound holds if the pull against it is this many times what the two spaces differ by. */
const FIRMLY = 10;

export interface AtBounds {
  readonly cost: Cost;
  readonly atBound: readonly boolean[];
}

/** How far each parameter would move, if its bound alone were lifted. */
const overshoots = ({ cost, atBound }: AtBounds): number[] =>
  atBound.map((isAt, j) => (isAt ? cost.solver(atBound.with(j, false))(cost.gradient)[j] : 0));

/** The parameters that are at a bound on any mesh. One that the exact fit may release has the error of a free one. */
export function firmlyHeld(base: AtBounds, enriched: AtBounds | undefined): readonly boolean[] {
  if (!enriched) return base.atBound.map(() => false);
  const [lower, higher] = [base, enriched].map(overshoots);
  return higher.map((overshoot, j) => Math.abs(overshoot) > FIRMLY * Math.abs(overshoot - lower[j]));
}
