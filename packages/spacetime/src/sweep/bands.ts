import type { TimeFeatures } from '@x/fem/internal';
import type { Step } from '../grid/step.js';
import type { Piece, StageSystem } from '../scheme/stage-system.js';

type Signal = TimeFeatures['signals'][number];
type Bands = ReturnType<Signal['bands']>;

/** Of the domain. A front leaps too, but in a thin layer, where the quadrature in space shows it. */
const MOST_LEAPING = 0.1;
/** Of the range of a signal: so much is searched beyond both its ends. */
const MARGIN = 0.25;

/**
 * What a law does within a narrow band of values, as a latent heat, is lost if the solution leaps over the band between two
 * stages. Neither the residual nor the adjoint shows that.
 */
export class BandGuard {
  private readonly known = new Map<Signal, { low: number; high: number; bands: Bands }>();

  constructor(private readonly signals: readonly Signal[]) {}

  allows(system: StageSystem, step: Step, piece: Piece): boolean {
    if (this.signals.length === 0) return true;
    const { space } = system;
    const stages = system.instantsOf(step, piece);
    // The data of the first stage, since they may be undefined at the start itself.
    const instants = [{ ...stages[0], state: piece.start }, ...stages];
    return this.signals.every((signal) => {
      const course = instants.map((instant) => signal.valuesAt(space, instant));
      const bands = this.bandsFor(signal, course);
      return bands.length === 0 || leapingShare(course, signal.sharesIn(space), bands) <= MOST_LEAPING;
    });
  }

  private bandsFor(signal: Signal, course: readonly Float64Array[]): Bands {
    let [least, most] = [Infinity, -Infinity];
    for (const values of course) {
      for (const value of values) {
        least = Math.min(least, value);
        most = Math.max(most, value);
      }
    }
    const known = this.known.get(signal);
    if (known && known.low <= least && most <= known.high) return known.bands;
    if (!(most > least && most - least < Infinity)) return [];
    const margin = MARGIN * (Math.max(most, known?.high ?? most) - Math.min(least, known?.low ?? least));
    const low = known && known.low <= least ? known.low : least - margin;
    const high = known && known.high >= most ? known.high : most + margin;
    const bands = signal.bands(low, high);
    this.known.set(signal, { low, high, bands });
    return bands;
  }
}

/** The share of the domain in which the values move too far within a band, from one instant to the next. */
function leapingShare(course: readonly Float64Array[], shares: Float64Array, bands: Bands): number {
  let leaping = 0;
  for (let i = 0; i < shares.length; i++) {
    let leaps = false;
    for (let k = 1; k < course.length && !leaps; k++) {
      const low = Math.min(course[k - 1][i], course[k][i]);
      const high = Math.max(course[k - 1][i], course[k][i]);
      for (const { from, to, step } of bands) leaps ||= high - low > step && low < to && high > from;
    }
    if (leaps) leaping += shares[i];
  }
  return leaping;
}
