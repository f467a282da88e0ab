import { total } from '@x/fem/internal';
import type { Mesh } from '@x/mesh';
import type { VertexSizes } from './cell-sizes.js';
import { errorBar, type ErrorBar, type Observation } from './estimate/error-bar.js';
import type { Estimate } from './estimate/estimator.js';
import { indicatorsOf, type Indicators } from './estimate/indicators.js';
import { assumedKept, observeRegularity, type Regularity } from './estimate/regularity.js';
import { obstacleTo } from './obstacles.js';
import { targetOf, type Tolerance } from './tolerance.js';

export interface Setting {
  readonly mesh: Mesh;
  readonly sizes: VertexSizes;
  /** The highest degree of the enriched space. */
  readonly degree: number;
  /** After coarsening, the number that each vertex had on the last mesh. */
  readonly oldVertices?: Int32Array;
}

/** What one adjoint tells of where the error lies. */
export interface Analysis {
  readonly estimate: Estimate;
  readonly regularity: Regularity;
  /** Per vertex, the share of the error of u_h that `value` keeps. */
  readonly kept: Float64Array;
  readonly indicators: Indicators;
  /** The sum of the indicators. */
  readonly size: number;
}

/** All that the loop knows of one goal after a cycle. */
export interface GoalState<Known = Analysis> {
  readonly name: string;
  readonly value: number;
  readonly discrete: number;
  readonly history: readonly Observation[];
  readonly bar: ErrorBar;
  /** The tolerance as a number. */
  readonly target: number;
  readonly met: boolean;
  /** Why no further refinement can meet the tolerance. */
  readonly obstacle?: string;
  /** Absent while the goal borrows its bar from the combined goal. */
  readonly analysis?: Known;
}

/** As much of an analysis as is needed to judge a goal. */
export type Evidence = Omit<Analysis, 'estimate' | 'indicators'> & {
  readonly estimate: Pick<Estimate, 'value' | 'discrete' | 'noise' | 'magnitude' | 'extended'> & {
    readonly saturation: Pick<Estimate['saturation'], 'kept'>;
  };
  readonly indicators: Omit<Indicators, 'unseen'>;
};

/** A first mesh of more cells than this is fine enough to be believed. */
export const SMALL_MESH = 1000;

export function analyse(estimate: Estimate, { mesh, sizes, oldVertices }: Setting, before?: Analysis): Analysis {
  const { roughness } = estimate.saturation;
  const regularity = observeRegularity(sizes.levels, roughness, mesh.dimension, before?.regularity, oldVertices);
  const kept = estimate.saturation.kept ?? assumedKept(regularity);
  const indicators = indicatorsOf(mesh, sizes, estimate, kept);
  return { estimate, regularity, kept, indicators, size: total(indicators.perCell) };
}

/** Of all that is summed for a goal, the indicators must be under this share to be believed without confirmation. */
const ALL_BUT_ZERO = 1e-4;

/**
 * How far below the tolerance an unconfirmed bar must lie, since an error that is all but zero need not fall. A fine
 * first mesh can pass at once. A goal that looks into a layer which the mesh has not found is small, but so are its terms.
 */
function marginWithoutConfirmation(
  cycles: number,
  { cellCount }: Mesh,
  { size, estimate }: { readonly size: number; readonly estimate: Pick<Estimate, 'magnitude'> },
): number {
  if (size > ALL_BUT_ZERO * estimate.magnitude) return 0;
  return cycles > 2 ? 0.1 : cycles === 2 || cellCount > SMALL_MESH ? 1e-3 : 0;
}

export function isMet(
  { history, bar, target }: Pick<GoalState, 'history' | 'bar' | 'target'>,
  mesh: Mesh,
  found: { readonly size: number; readonly estimate: Pick<Estimate, 'magnitude' | 'extended'> },
): boolean {
  const margin = bar.confirmed ? 1 : marginWithoutConfirmation(history.length, mesh, found);
  return target === Infinity || (margin > 0 && bar.error <= target * margin && !found.estimate.extended?.isDoubtful);
}

/** Judges a goal by its own adjoint. */
export function assessGoal<Known extends Evidence>(
  name: string,
  analysis: Known,
  tolerance: Tolerance,
  setting: Setting,
  earlier: readonly Observation[] = [],
): GoalState<Known> {
  const {
    estimate: { value, discrete, noise },
    size,
  } = analysis;
  const history = [...earlier, { value, size, noise }];
  const bar = errorBar(history, analysis.estimate.saturation.kept ? 'solved' : 'reconstructed');
  const target = targetOf(tolerance, value, bar);
  const state = {
    name,
    value,
    discrete,
    analysis,
    history,
    bar,
    target,
    met: isMet({ history, bar, target }, setting.mesh, analysis),
  };
  return state.met || earlier.length === 0 ? state : { ...state, obstacle: obstacleTo(state, analysis, setting) };
}

export const isOpen = ({ met, obstacle }: Pick<GoalState, 'met' | 'obstacle'>): boolean => !met && !obstacle;
