import type { Mesh } from '@x/mesh';
import type { VertexSizes } from './cell-sizes.js';
import { errorBar, type ErrorBar, type Observation } from './estimate/error-bar.js';
import type { Estimate } from './estimate/estimator.js';
import { indicatorsOf, type Indicators } from './estimate/indicators.js';
import { assumedKept, observeRegularity, SLOWEST_RATE, type Regularity } from './estimate/regularity.js';
import { refinable } from './steer/marking.js';
import { total } from './vectors.js';

/** A bound on the error, as a number or as a share of the value. */
export type Tolerance = number | { readonly relative: number };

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

export function targetOf(tolerance: Tolerance, value: number, { error }: ErrorBar): number {
  return typeof tolerance === 'number' ? tolerance : tolerance.relative * Math.max(0, Math.abs(value) - error);
}

/** Whether the indicators have grown under refinement, and never fallen. */
export function isGrowing({ history, bar }: GoalState): boolean {
  const { size, noise } = history[history.length - 1];
  return !bar.confirmed && size > 1.5 * history[0].size + noise;
}

/** Whether most of the error lies in cells that are too small to refine. */
export function isAtResolution({ mesh, sizes }: Setting, { indicators, size }: Evidence): boolean {
  return total(refinable(mesh, sizes, indicators.perCell)) <= 0.1 * size;
}

export function roundingObstacle(
  { name, value, bar, target }: Pick<GoalState, 'name' | 'value' | 'bar' | 'target'>,
  size: number,
  noise: number,
): string | undefined {
  if (!(size <= noise / 10 || (size <= noise && noise >= target))) return undefined;
  const hint = Math.abs(value) <= bar.error ? '; a goal that is zero needs an absolute tolerance' : '';
  return `rounding errors keep "${name}" from its tolerance${hint}`;
}

function obstacleTo(goal: GoalState<Evidence>, analysis: Evidence, setting: Setting): string | undefined {
  const { name, history } = goal;
  const {
    estimate: { noise },
    indicators,
    regularity,
    size,
  } = analysis;
  const rounding = roundingObstacle(goal, size, noise);
  if (rounding) return rounding;
  if (!isAtResolution(setting, analysis)) return undefined;
  const { vertices, dimension, cells, cellCount } = setting.mesh;
  const cell = indicators.perCell.reduce((best, share, other, all) => (share > all[best] ? other : best), 0);
  const corners = cells.subarray((cell * cells.length) / cellCount, ((cell + 1) * cells.length) / cellCount);
  const worst = corners.reduce((best, vertex) =>
    indicators.perVertex[vertex] > indicators.perVertex[best] ? vertex : best,
  );
  const position = Array.from(vertices.subarray(worst * dimension, (worst + 1) * dimension));
  const where = `(${position.map((coordinate) => Number(coordinate.toPrecision(6))).join(', ')})`;
  const hasStalled = history.slice(-4, -1).every((earlier) => earlier.size < 1.1 * size);
  return regularity.rates[worst] <= SLOWEST_RATE || hasStalled
    ? `"${name}" does not settle as the mesh is refined at ${where}; its exact value may be infinite, and its error bar does not hold`
    : `the singularity at ${where} is too strong: cells there are as small as floating point allows`;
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

/** With smooth data, or jumps along edges, quadrature has a small share in the error. */
export function isHeldUpByData({ analysis }: GoalState): boolean {
  return analysis !== undefined && total(analysis.estimate.dataErrors) > 0.2 * analysis.size;
}
