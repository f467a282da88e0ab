import type { ModelError } from '../model-error.js';
import { perOutput } from '../tolerance.js';
import type { Bars, Moments } from './bars.js';
import type { Totals } from './frontier.js';
import type { Targets } from './options.js';
import { KINDS, MEAN, NORM, VARIANCE } from './sizes.js';
import { standingOf, type Standing, type Wishes } from './standing.js';

/** The state after a cycle. */
export interface Situation {
  readonly bars: readonly Bars[];
  readonly totals: Totals;
  readonly modelErrors: readonly ModelError[];
  readonly points: number;
  /** The highest in any direction. */
  readonly degree: number;
  /** The scattered probes that there are, and those that were looked at. */
  readonly scattered: number;
  readonly surveyed: number;
  /** Per output, whether every sample gave the same. */
  readonly flat: readonly boolean[];
  /** The directions in which an output is rough. */
  roughIn(output: number, isSuspected: boolean): number[];
}

/** What to do next. If it leads to no new point, the run is over. */
interface Plan {
  /** For `refineLargest`. */
  readonly allowed: Float64Array;
  /** For `refineLowest`. */
  readonly suspects: ReadonlySet<number> | undefined;
  /** The number of scattered probes to grow to. */
  readonly scattered: number;
}

interface Verdict {
  readonly standings: readonly Standing[];
  readonly plan: Plan;
}

/** The fewest probes whose spread may serve as a bar, and the number that looks into a lasting surprise. */
export const LEAST_SAMPLED = 256;
const SEARCH = 1024;
/** The error of the sampled mean is expected to fall like this power of the probes. */
const SAMPLING_RATE = 0.6;
/** The grid of a rough output only steadies the sampling, and each of its points makes every probe dearer. */
const MOST_ROUGH_POINTS = 3000;
/** Points times probes, beyond which no more probes are added; a check then takes seconds. */
const MOST_CHECK_WORK = 2e9;

/** The residual of a kink is a spike as narrow as the gaps between nodes, which the probes must not miss. */
const leastSampled = ({ degree }: Situation): number => Math.max(LEAST_SAMPLED, 8 * degree);

/** Decides when a run is over, and whether the next samples go to the grid or to the probes. */
export class Strategy {
  private readonly history: { readonly points: number; readonly errors: readonly number[] }[] = [];
  /** The outputs for which sampling has been found cheaper than the grid. */
  readonly sampling = new Set<number>();
  /** Per output, from the cycle that looked at the most probes; they stay valid as the grid changes. */
  private sampled: readonly Moments[] = [];
  private surveyed = 0;
  private surprises = 0;
  /** The size to which the grid may grow for aims that are not promised. */
  private allowance: number | undefined;

  constructor(
    private targets: Targets,
    private readonly leastProbes: number,
  ) {}

  retarget(targets: Targets): void {
    this.targets = targets;
    this.allowance = undefined;
  }

  record({ points, bars }: Situation): void {
    this.history.push({ points, errors: bars.map(({ grid }) => grid.error) });
    this.surprises = bars.some(({ surprised }) => surprised) ? this.surprises + 1 : 0;
  }

  /** Extrapolates both errors, that of the grid by its own past. The grid is preferred, since it improves the surrogate. */
  private isSamplingCheaper({ bars, totals, points }: Situation, output: number, allowed: number): boolean {
    if (totals.stuck[KINDS * output + MEAN] > allowed / 2) return true;
    const { error } = bars[output].grid;
    const earlier = this.history.findLast((cycle) => cycle.points <= points / 3);
    if (!earlier || points < 100) return false;
    const rate = Math.log(earlier.errors[output] / error) / Math.log(points / earlier.points);
    const morePoints = points * ((error / allowed) ** (1 / Math.max(rate, 0.05)) - 1);
    const probes = Math.max(
      LEAST_SAMPLED,
      this.surveyed * (this.sampled[output].error / allowed) ** (1 / SAMPLING_RATE),
    );
    return morePoints > 4 * probes;
  }

  private standingOf(situation: Situation, o: number, wishes: Wishes): Standing {
    const bars = situation.bars[o];
    const [open, stuck] = [situation.totals.open, situation.totals.stuck].map((sums) => sums.subarray(KINDS * o));
    const maySample = (isSlow: boolean, steers: boolean): boolean => {
      if (isSlow) this.sampling.add(o);
      return (this.sampling.has(o) || !steers) && this.surveyed >= leastSampled(situation);
    };
    const isSamplingCheaper = (aim: number): boolean => this.isSamplingCheaper(situation, o, aim);
    return standingOf(
      { ...bars, sampled: this.sampled[o], open, stuck, modelError: situation.modelErrors[o] },
      wishes,
      { isSamplingCheaper, maySample },
    );
  }

  /** The number of probes to grow to if the grid has nothing left to refine. */
  fallBack(standings: readonly Standing[], scattered: number): number {
    const open = [...standings.keys()].filter((o) => standings[o].aims[MEAN] < Infinity);
    for (const o of open) this.sampling.add(o);
    return open.length > 0 ? Math.max(LEAST_SAMPLED, 2 * scattered) : 0;
  }

  judge(situation: Situation): Verdict {
    const { bars, points, scattered, surveyed, flat } = situation;
    if (surveyed >= this.surveyed) [this.sampled, this.surveyed] = [bars.map(({ sampled }) => sampled), surveyed];
    const { tolerance, surrogateTolerance = Infinity } = this.targets;
    const [tolerances, surrogateTolerances] = [tolerance, surrogateTolerance].map((given) =>
      perOutput(given, bars.length),
    );
    const standings = bars.map((_, o) =>
      this.standingOf(situation, o, {
        tolerance: tolerances[o],
        surrogateTolerance: surrogateTolerances[o],
        variance: this.targets.variance ?? true,
      }),
    );

    const isNeeded = standings.some(({ aims }) => Math.min(aims[MEAN], aims[NORM]) < Infinity);
    if (isNeeded) this.allowance = undefined;
    else this.allowance ??= Math.max(4 * points, points + 500 + this.leastProbes);
    const isRough = (o: number): boolean => this.sampling.has(o) && situation.roughIn(o, true).length > 0;
    // The grid and the probes take turns for an output that is slow; for a rough one the probes get the most.
    const work = points * scattered;
    const isGridsTurn = (o: number): boolean =>
      isRough(o)
        ? points < Math.min(scattered / 8, MOST_ROUGH_POINTS)
        : !standings[o].isSlow || (points < scattered && work < MOST_CHECK_WORK / 8) || work > MOST_CHECK_WORK;
    const turns = standings.map((_, o) => points < (this.allowance ?? Infinity) && isGridsTurn(o));
    const aimsOf = ({ aims, isSlow }: Standing, o: number): number[] =>
      aims.map((aim, kind) => {
        if (kind === VARIANCE) return turns[o] && !isNeeded ? aim : Infinity;
        return isSlow && !turns[o] ? Infinity : aim;
      });
    const allowed = Float64Array.from(standings.flatMap(aimsOf));
    const surprised = bars.filter((output, o) => output.surprised && standings[o].steers && turns[o]);
    // Even a faint surprise may be the foot of a peak, and a flat output may hide a rare event.
    const isSearching = standings.some(
      ({ steers }, o) =>
        steers && ((flat[o] && !this.targets.isDifference) || (bars[o].surprised && !isNeeded && this.surprises > 2)),
    );
    const more = Math.max(LEAST_SAMPLED, 2 * scattered);
    const plan: Plan = {
      allowed,
      suspects: surprised.length > 0 ? new Set(surprised.flatMap(({ suspects }) => suspects)) : undefined,
      scattered: standings.some(({ isSlow }, o) => isSlow && !turns[o])
        ? more
        : isSearching && scattered < SEARCH
          ? Math.min(SEARCH, 4 * scattered)
          : 0,
    };
    return { standings, plan };
  }
}
