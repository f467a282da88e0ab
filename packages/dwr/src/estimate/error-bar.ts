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

const SAFETY = 3;
/** Before it has been seen to fall, the error of a reconstruction is little more than a guess. */
const UNCONFIRMED_SAFETY = { solved: 10, reconstructed: 100 };
/** The indicators must have fallen by this factor for two cycles to be compared. */
const CONFIRMING_FALL = 2;

/**
 * The bar of the last observation. The change of the value since a cycle with clearly larger indicators shows how much
 * error a unit of indicator really stands for; where that is more than one, the bar grows with it.
 */
export function errorBar(
  history: readonly Observation[],
  weights: keyof typeof UNCONFIRMED_SAFETY = 'solved',
): ErrorBar {
  const now = history[history.length - 1];
  const { size, noise } = now;
  const anchor = history.findLastIndex((earlier) => earlier.size > CONFIRMING_FALL * size);
  const changes = history
    .slice(Math.max(anchor, 0))
    .map((earlier) => Math.abs(earlier.value - now.value) - earlier.noise - noise);
  const drift = Math.max(0, ...changes);
  if (anchor < 0) {
    return {
      error: UNCONFIRMED_SAFETY[weights] * size + SAFETY * drift + noise,
      confirmed: history.length > 1 && size + drift <= noise,
    };
  }
  const errorPerIndicator = Math.max(1, drift / (history[anchor].size - size));
  return { error: SAFETY * errorPerIndicator * size + noise, confirmed: true };
}
