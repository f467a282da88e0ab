import type { Problem } from '@x/fem';
import { evolutionOf, type Evolution } from '@x/fem/internal';
import type { Slabs } from './grid/slab.js';
import type { TransientMethod } from './method.js';
import { radau, type Radau } from './scheme/radau.js';

/** A space and a rule in time: those of the solution, or with one degree more. */
export interface Track {
  readonly isHigh: boolean;
  readonly rule: Radau;
}

export interface Tracks {
  readonly low: Track;
  /** In which residuals are taken. */
  readonly enriched: Track;
  /** Of the second solution, if one is computed. */
  readonly better: Track | undefined;
  /** Of the adjoint that weighs the primal residual. */
  readonly weight: Track;
}

/** What stays the same over a run. */
export interface Run {
  readonly problem: Problem;
  readonly time: Evolution;
  readonly method: TransientMethod;
  readonly tracks: Tracks;
  readonly slabs: Slabs;
  /** For the stored steps. */
  readonly bytes: number;
  /** Whether data change their shape in time. */
  readonly moves: boolean;
  /** Whether the steps and meshes are the default method's to choose. */
  readonly isFree: boolean;
}

/** As fast as degree 1 for three digits, and much faster for more. */
const DEFAULT_TIME_DEGREE = 2;

export function tracksOf(problem: Problem, method: TransientMethod): Tracks {
  const { timeDegree = DEFAULT_TIME_DEGREE, weights = 'enriched', residual = 'primal', estimator } = method;
  const low = { isHigh: false, rule: radau(timeDegree) };
  const enriched = { isHigh: true, rule: radau(timeDegree + 1) };
  const weight = weights === 'enriched' ? enriched : weights === 'equal-low' ? low : { ...low, isHigh: true };
  // The primal residual of a linear problem gives a linear goal of the better solution without computing that.
  const isImplied = problem.linear && evolutionOf(problem).goals.linear && residual === 'primal';
  const solves = estimator !== 'none' && !isImplied && (weights === 'enriched' || weights === 'equal-high');
  return { low, enriched, weight, better: solves ? weight : undefined };
}
