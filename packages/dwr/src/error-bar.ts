/** What one cycle found for one goal. */
export interface Observation {
  readonly value: number;
  /** The signed estimate of the error in u_h. */
  readonly estimate: number;
  /** The sizes of `Indicators`. */
  readonly residual: number;
  readonly unseen: number;
  readonly data: number;
  readonly noise: number;
}

export interface ErrorBar {
  readonly error: number;
  /** Whether the indicators have been seen to fall, so that the bar rests on observed convergence. */
  readonly confirmed: boolean;
}

const SAFETY = 2;
/** The indicators must have fallen by this factor for two cycles to be compared. */
const CONFIRMING_FALL = 2;
const LEAST_SHARE = 0.25;
const UNCONFIRMED_SHARE = 3;

const sizeOf = ({ residual, unseen, data }: Observation): number => residual + unseen + data;

export function errorBar(history: readonly Observation[]): ErrorBar {
  const now = history[history.length - 1];
  const size = sizeOf(now);
  const anchor = history.findLastIndex((earlier) => sizeOf(earlier) >= CONFIRMING_FALL * size && earlier !== now);
  const since = history.slice(Math.max(anchor, 0));
  const drift = Math.max(...since.map(({ value, noise }) => Math.abs(value - now.value) - noise - now.noise), 0);
  const own = SAFETY * (now.unseen + now.data) + now.noise;
  if (anchor < 0) {
    const confirmed = history.length > 1 && size + drift <= 10 * now.noise;
    return { error: UNCONFIRMED_SHARE * (size + drift) + own, confirmed };
  }
  const tail = size > 0 ? (drift * size) / (sizeOf(history[anchor]) - size) : 0;
  return { error: Math.max(LEAST_SHARE * now.residual + own, SAFETY * tail + now.noise), confirmed: true };
}
