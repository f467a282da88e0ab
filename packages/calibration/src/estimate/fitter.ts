import type { ExtendedGoal, Extension, Level } from '@x/dwr/internal';
import { Discretisation, SolveError, type Solution } from '@x/fem';
import { dot } from '@x/fem/internal';
import type { Mesh, Refinement } from '@x/mesh';
import type { Fit, Method as Optimiser } from '@x/optim';
import { Cost } from '../fit/cost.js';
import { noMinimum } from '../fit/failures.js';
import { cautiously, CORRECTIONS, fitFrom, type FitSettings, type Fitted } from '../fit/fit-from.js';
import { startOn } from '../fit/fit-on-mesh.js';
import { guardOf, type Guard } from '../fit/guard.js';
import { Reduced } from '../fit/reduced.js';
import { statisticsOf, type FitStatistics } from '../fit/statistics.js';
import type { Calibration } from '../problem.js';
import { auxiliarySolver } from './auxiliary.js';
import { firmlyHeld } from './bounds.js';
import { Phantoms } from './phantoms.js';

/** Expert choices for a fit. */
export interface FitMethod {
  /** By default `structured` from the guess, and `newton` from an earlier fit. */
  readonly optimiser?: Optimiser;
  /** The estimator's form. `gauss-newton` needs no second derivatives, and is right only if the residuals are small. */
  readonly hessian?: 'full' | 'gauss-newton';
}

/** What the fits on one mesh found. It holds no matrix. */
export interface FitRecord {
  /** The best one: the enriched fit, if there is one. */
  readonly fit: Fit;
  readonly discreteFit: Fit;
  readonly statistics: FitStatistics;
  /** Parameters that this mesh cannot be trusted to tell apart. */
  readonly suspects: readonly string[];
  /** Whether the optimiser has given up short of a minimum. */
  readonly isStuck: boolean;
}

/** From an earlier fit. If that was so poor that more are needed, a finer mesh is the better place for them. */
const MOST_FURTHER_STEPS = 20;
const [LOWER, HIGHER] = [{ quadratureEnrichment: 1 }, { enrichment: 1 }];

/** An optimiser that is stopped by rounding has next to nothing left to gain. */
function isStuck({ fit, reduced }: Fitted): boolean {
  if (fit.status !== 'limit') return false;
  const cost = new Cost(reduced, false);
  const { values, magnitudes } = reduced.observation;
  const rounding = dot(
    cost.precisions,
    values.map((_, i) => (1e-9 * magnitudes[i]) ** 2),
  );
  return dot(cost.gradient, cost.solver(fit.atBound)(cost.gradient)) > 1e-10 * fit.cost + rounding;
}

/** Fits on each mesh of the adaptive loop, from the last one's fit, and hands the loop the functions that weigh the error. */
export class Fitter implements Extension {
  readonly records = new WeakMap<Mesh, FitRecord>();
  private readonly guard: Guard;
  private readonly phantoms = new Phantoms();
  private base: Fitted | undefined;
  private last:
    { readonly mesh: Mesh; readonly state: Float64Array; readonly parameters: readonly number[] } | undefined;

  constructor(
    private readonly calibration: Calibration,
    first: Mesh,
    private readonly method: FitMethod,
    private readonly guess: readonly number[],
  ) {
    this.guard = guardOf(calibration, first);
  }

  solve(mesh: Mesh, refinement: Refinement | undefined, beforeStep: () => void): Solution {
    const { calibration } = this;
    const carried = refinement && this.carriedOver(refinement, beforeStep);
    const settings = this.settings(LOWER, !carried, beforeStep);
    const start = carried ?? startOn(calibration, mesh, this.guess, settings);
    this.base = fitFrom(calibration, start, { ...settings, ...(!carried && cautiously(start)) });
    if (!refinement && isStuck(this.base)) throw noMinimum(calibration, this.base.fit);
    return this.base.reduced.solution;
  }

  analyse(level: Level, beforeStep: () => void): (goal: string) => ExtendedGoal {
    const { calibration } = this;
    const base = this.base as Fitted;
    this.base = undefined;
    const isFull = this.method.hessian !== 'gauss-newton';
    const enriched = level.enriched && new Reduced(calibration, base.fit.parameters, level.enriched);
    const best = enriched ? fitFrom(calibration, enriched, this.settings(HIGHER, false, beforeStep)) : base;
    const cost = new Cost(base.reduced, isFull);
    const bestCost = enriched ? new Cost(best.reduced, isFull) : cost;
    const isHeld = firmlyHeld(
      { cost, atBound: base.fit.atBound },
      enriched && { cost: bestCost, atBound: best.fit.atBound },
    );
    if (enriched) this.phantoms.watch(base.reduced, enriched, isHeld);
    const { suspects } = this.phantoms;
    const { mesh } = level.higher;
    this.last = {
      mesh,
      state: enriched ? best.reduced.solution.state : level.improved,
      parameters: best.fit.parameters,
    };
    this.records.set(mesh, {
      fit: best.fit,
      discreteFit: base.fit,
      statistics: statisticsOf(best.reduced),
      suspects,
      isStuck: isStuck(best),
    });
    const auxiliaryOf = auxiliarySolver({ level, base: base.reduced, enriched, cost, isHeld, isFull });
    const missingStep = bestCost.solver(best.fit.atBound)(bestCost.gradient);
    return (goal) => {
      beforeStep();
      const { value, slopes } = best.reduced.goal(goal);
      return {
        ...auxiliaryOf(goal),
        value: enriched && value,
        unsolved: dot(slopes, missingStep),
        isDoubtful: suspects.length > 0,
      };
    };
  }

  /** The last fit on the new mesh. There is none if that fit lives on an artefact of the old one. */
  private carriedOver(refinement: Refinement, beforeStep: () => void): Reduced | undefined {
    const { calibration, last } = this;
    if (!last) return undefined;
    const old = new Discretisation(calibration.at(last.parameters), last.mesh, HIGHER);
    try {
      return startOn(calibration, refinement.mesh, last.parameters, { space: LOWER, beforeStep }, (space) => ({
        state: space.interpolate(old, last.state, refinement),
      }));
    } catch (error) {
      if (error instanceof SolveError && error.kind === 'diverged') return undefined;
      throw error;
    }
  }

  private settings(space: FitSettings['space'], isFromGuess: boolean, beforeStep: () => void): FitSettings {
    const { optimiser, hessian } = this.method;
    return {
      guard: this.guard,
      space,
      beforeStep,
      ...(!isFromGuess && { mostIterations: MOST_FURTHER_STEPS }),
      corrections: optimiser ? 0 : CORRECTIONS,
      method: optimiser ?? (isFromGuess || hessian === 'gauss-newton' ? 'structured' : 'newton'),
    };
  }
}
