import type { SolveError } from '@x/fem';
import type { Mesh } from '@x/mesh';
import { nonZeroGuess, type Calibration } from '../problem.js';
import { Approach, type Approached, type Budget } from './approach.js';
import { FitFailure } from './failures.js';
import { guessOf } from './fit-on-mesh.js';
import { isBlindTo, meshFor } from './narrow-data.js';

const MOST_MOVES = 3;
/** Costs that differ by less than this share are taken as equal. */
const SAME_COST = 0.01;

/** Where to start again, if a fit has failed or has moved narrow data away from the cells that resolved them. */
export class Starts {
  private readonly untried: (() => Approached)[];
  private known: Approach | undefined;
  private start: readonly number[];
  private moves = 0;
  private lastFailure: FitFailure | undefined;

  constructor(
    private readonly calibration: Calibration,
    private readonly coarse: Mesh,
    private readonly budget: Budget,
  ) {
    const guess = guessOf(calibration);
    this.start = nonZeroGuess(calibration.parameters);
    this.untried = [
      () => {
        const held = this.approach.from(guess, true);
        return guess.includes(0) ? this.approach.from(held.parameters, false) : held;
      },
      ...(guess.includes(0) ? [() => this.approach.from(nonZeroGuess(calibration.parameters, 0.5), true)] : []),
      () => this.approach.from(guess, false),
      () => this.approach.leapFrom(nonZeroGuess(calibration.parameters)),
    ];
  }

  isBlind(mesh: Mesh, parameters: readonly number[]): boolean {
    return isBlindTo(this.calibration.at(parameters), mesh, this.budget.mostDofs);
  }

  /** Whether narrow data call for another mesh at these parameters than at the last start. */
  hasMoved(parameters: readonly number[]): boolean {
    const [before, after] = [this.start, parameters].map(
      (values) => meshFor(this.calibration.at(values), this.coarse, this.budget.mostDofs).vertices,
    );
    return before.length !== after.length || before.some((coordinate, k) => coordinate !== after[k]);
  }

  afterMove(parameters: readonly number[]): readonly number[] | undefined {
    if (this.moves++ >= MOST_MOVES || this.budget.isOver()) return undefined;
    return (this.start = this.approach.from(parameters, false).parameters);
  }

  /** Throws if no start is left that fits as well as the failed fit did: a poorer minimum must not hide the failure. */
  afterFailure(latest: SolveError): readonly number[] {
    if (latest instanceof FitFailure) this.lastFailure = latest;
    // Where a fit ended says more than that another could not begin.
    const error = latest.kind === 'too-large' ? latest : (this.lastFailure ?? latest);
    if (error.kind === 'too-large' || (error instanceof FitFailure && error.isExact)) throw error;
    const reached = error instanceof FitFailure ? this.approach.costAt(error.parameters) : Infinity;
    for (let attempt = this.untried.shift(); attempt; attempt = this.untried.shift()) {
      const { parameters, cost } = attempt();
      const isAsGood = error.kind !== 'unidentifiable' && cost < (1 + SAME_COST) * reached;
      if (cost < (1 - SAME_COST) * reached || (isAsGood && this.hasMoved(parameters))) return (this.start = parameters);
    }
    throw error;
  }

  private get approach(): Approach {
    return (this.known ??= new Approach(this.calibration, this.coarse, this.budget));
  }
}
