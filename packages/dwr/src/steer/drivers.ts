import { total } from '@x/fem/internal';
import type { Assessment } from '../assess.js';
import { gradingRates } from '../estimate/regularity.js';
import { isOpen, type Analysis, type GoalState, type Setting } from '../goal-state.js';
import type { Level } from '../level.js';
import type { Method } from '../method.js';
import { localisedSizes } from './localise.js';
import { normIndicators, quotientIndicators } from './residual-bounds.js';

/** One set of indicators by which the mesh is marked: a goal's, the combined goal's or a norm's. */
export interface Driver {
  readonly perCell: Float64Array;
  /** Whether it still asks for refinement. */
  readonly open: boolean;
  /** The tolerance over the error. */
  readonly shortfall: number;
  /** Per vertex; absent for a norm. */
  readonly gradingRates?: Float64Array;
  /** The adjoint that it goes with; absent for a norm. */
  readonly analysis?: Analysis;
  /** What a method other than the default gives for the error of u_h. */
  readonly bound?: number;
}

const shortfallOf = ({ target, bar }: GoalState): number => target / bar.error;

export function driversOf(method: Method, level: Level, setting: Setting, { goals, combined }: Assessment): Driver[] {
  const { estimator = 'goal', localisation } = method;
  if (estimator !== 'goal') {
    const perCell = normIndicators(level, estimator);
    return [{ perCell, open: true, shortfall: 0, bound: Math.sqrt(total(perCell)) }];
  }
  const byQuotients = method.weights === 'differences' ? quotientIndicators(level) : undefined;
  const driver = (analysis: Analysis, open: boolean, shortfall: number): Driver => {
    const { estimate, indicators, regularity, kept } = analysis;
    const sizes = localisation ? localisedSizes(localisation, level, estimate, setting) : byQuotients?.(estimate);
    return {
      perCell: sizes?.map((size, cell) => size + indicators.unseen[cell]) ?? indicators.perCell,
      open,
      shortfall,
      gradingRates: gradingRates(regularity, kept, setting.degree),
      analysis,
      bound: sizes && total(sizes),
    };
  };
  if (!combined)
    return goals.flatMap((goal) => (goal.analysis ? driver(goal.analysis, isOpen(goal), shortfallOf(goal)) : []));
  // Borrowed bars are too wide to plan by; the combined goal counts its error in tolerances.
  const shortfall = goals[0].analysis ? Math.min(...goals.filter(isOpen).map(shortfallOf)) : 1 / combined.analysis.size;
  return [driver(combined.analysis, true, shortfall)];
}
