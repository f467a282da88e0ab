import { resolveData, type SolveError } from '@x/fem';
import type { Mesh } from '@x/mesh';
import { nonZeroGuess, type Calibration } from '../problem.js';
import { Approach, type Approached, type Budget } from './approach.js';
import { FitFailure } from './failures.js';
import { guessOf } from './fit-on-mesh.js';

/** Cells that need splitting this often are blind to the data, and not merely on the coarse side. */
const BLIND_DEPTH = 3;
const MOST_MOVES = 3;
/** Costs that differ by less than this share are taken as equal. */
const SAME_COST = 0.01;

/** Where to start again, if a fit has failed or has moved narrow data away from the cells that resolved them. */
export class Starts {
  private readonly untried: (() => Approached)[];
  private known: Approach | undefined;
  private moves = 0;

  constructor(
    private readonly calibration: Calibration,
    private readonly coarse: Mesh,
    private readonly budget: Budget,
  ) {
    const guess = guessOf(calibration);
    this.untried = [
      () => {
const held = this.approach.from(guess, true);
return guess.includes(0) ? this.approach.from(held.parameters, false) : held;
},
      ...(guess.includes(0) ? [() => this.approach.from(nonZeroGuess(calibration.parameters, 0.5), true)] : []),
      () => this.approach.from(guess, false),
    ];
  }

  isBlind(mesh: Mesh, parameters: readonly number[]): boolean {
    const { depths } = resolveData(this.calibration.at(parameters), mesh, this.budget.mostDofs);
    return depths.some((depth) => depth >= BLIND_DEPTH);
  }

  afterBlindFit(parameters: readonly number[]): readonly number[] | undefined {
    if (this.moves++ >= MOST_MOVES || this.budget.isOver()) return undefined;
    return this.approach.from(parameters, false).parameters;
  }

  /** Never a start that fits worse than where the failed fit ended: a poorer minimum must not hide the failure. */
  afterFailure(error: SolveError): readonly number[] | undefined {
    if (error.kind === 'too-large' || (error instanceof FitFailure && error.isExact)) return undefined;
    const reached = error instanceof FitFailure ? this.approach.costAt(error.parameters) : Infinity;
    const toBeat = reached * (error.kind === 'unidentifiable' ? 1 - SAME_COST : 1 + SAME_COST);
    for (let attempt = this.untried.shift(); attempt; attempt = this.untried.shift()) {
      const { parameters, cost } = attempt();
      if (cost < toBeat) return parameters;
    }
    return undefined;
  }

  private get approach(): Approach {
    return (this.known ??= new Approach(this.calibration, this.coarse, this.budget));
  }
}
