/** What one cycle found for one goal. */
export interface Observation {
  readonly value: number;
  /** The sum of the indicators: the error in `value` if nothing cancels. */
  readonly size: number;
  /** The error from rounding and from stopping Newton's method. */
  readonly noise: number;
}

export interface ErrorBar {
  readonly error: number;
  /** Whether the indicators have been seen to fall, so that the bar rests on observed convergence. */
  readonly confirmed: boolean;
}

/** By the weights. Before it has been seen to fall, the error of a reconstruction is little more than a guess. */
const SAFETY = { solved: { confirmed: 3, unconfirmed: 10 }, reconstructed: { confirmed: 6, unconfirmed: 100 } };
/** The indicators must have fallen by this factor for two cycles to be compared. */
const CONFIRMING_FALL = 2;

/**
 * The bar of the last observation. The change of the value since a cycle with clearly larger indicators shows how much
 * error a unit of indicator really stands for; where that is more than one, the bar grows with it.
 */
export function errorBar(history: readonly Observation[], weights: keyof typeof SAFETY = 'solved'): ErrorBar {
  const safety = SAFETY[weights];
  const now = history[history.length - 1];
  const { size, noise } = now;
  const anchor = history.findLastIndex((earlier) => earlier.size > CONFIRMING_FALL * size);
  const changes = history
    .slice(Math.max(anchor, 0))
    .map((earlier) => Math.abs(earlier.value - now.value) - earlier.noise - noise);
  const drift = Math.max(0, ...changes);
  if (anchor < 0) {
    return {
      error: safety.unconfirmed * size + safety.confirmed * drift + noise,
      confirmed: history.length > 1 && size + drift <= noise,
    };
  }
  const errorPerIndicator = Math.max(1, drift / (history[anchor].size - size));
  return { error: safety.confirmed * errorPerIndicator * size + noise, confirmed: true };
}
