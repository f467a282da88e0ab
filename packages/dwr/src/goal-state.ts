import type { Mesh } from '@x/mesh';
import type { VertexSizes } from './cell-sizes.js';
import { errorBar, type ErrorBar, type Observation } from './error-bar.js';
import type { Estimate } from './estimator.js';
import { indicatorsOf, type Indicators } from './indicators.js';
import { refinable } from './marking.js';
import { observeRegularity, SLOWEST_RATE, type Regularity } from './regularity.js';
import { total } from './vectors.js';

/** A bound on the error, as a number or as a share of the value. */
export type Tolerance = number | { readonly relative: number };

/** All that the loop knows of one goal after a cycle. */
export interface GoalState {
  readonly name: string;
  readonly estimate: Estimate;
  readonly regularity: Regularity;
  readonly indicators: Indicators;
  readonly history: readonly Observation[];
  readonly bar: ErrorBar;
  /** The tolerance as a number. */
  readonly target: number;
  readonly met: boolean;
  /** Why no further refinement can meet the tolerance. */
  readonly obstacle: string | undefined;
}

export interface Setting {
  readonly mesh: Mesh;
  readonly sizes: VertexSizes;
  /** The highest degree of the enriched space. */
  readonly degree: number;
}

/** A first mesh of more cells than this is fine enough to be believed. */
export const SMALL_MESH = 1000;

/**
 * How far below the tolerance an unconfirmed bar must lie, since an error that is all but zero need not fall. A fine
 * first mesh can pass at once.
 */
function marginWithoutConfirmation(cycles: number, { cellCount }: Mesh): number {
  return cycles > 2 ? 0.1 : cycles === 2 || cellCount > SMALL_MESH ? 1e-3 : 0;
}

function obstacleTo(
  name: string,
  { mesh, sizes }: Setting,
  state: Pick<GoalState, 'estimate' | 'indicators' | 'regularity' | 'bar' | 'target'>,
): string | undefined {
  const { estimate, indicators, regularity, bar, target } = state;
  const size = total(indicators.perCell);
  if (size <= estimate.noise / 10 || (size <= estimate.noise && estimate.noise >= target)) {
    const hint = Math.abs(estimate.value) <= bar.error ? '; a goal that is zero needs an absolute tolerance' : '';
    return `rounding errors keep "${name}" from its tolerance${hint}`;
  }
  if (total(refinable(mesh, sizes, indicators.perCell)) > 0.1 * size) return undefined;
  const worst = indicators.perVertex.reduce((best, share, vertex, all) => (share > all[best] ? vertex : best), 0);
  const position = Array.from(mesh.vertices.subarray(worst * mesh.dimension, (worst + 1) * mesh.dimension));
  const where = `(${position.map((coordinate) => Number(coordinate.toPrecision(6))).join(', ')})`;
  return regularity.rates[worst] <= SLOWEST_RATE
    ? `"${name}" does not settle as the mesh is refined at ${where}; its exact value may be infinite, and its error bar does not hold`
    : `the singularity at ${where} is too strong: cells there are as small as floating point allows`;
}

export function assessGoal(
  name: string,
  estimate: Estimate,
  tolerance: Tolerance,
  setting: Setting,
  before?: GoalState,
): GoalState {
  const { mesh, sizes } = setting;
  const { value, noise } = estimate;
  const regularity = observeRegularity(sizes.levels, estimate.saturation.roughness, mesh.dimension, before?.regularity);
  const indicators = indicatorsOf(mesh, sizes, estimate);
  const history = [...(before?.history ?? []), { value, size: total(indicators.perCell), noise }];
  const bar = errorBar(history);
  const target =
    typeof tolerance === 'number' ? tolerance : tolerance.relative * Math.max(0, Math.abs(value) - bar.error);
  const margin = bar.confirmed ? 1 : marginWithoutConfirmation(history.length, mesh);
  const met = margin > 0 && bar.error <= target * margin;
  const state = { name, estimate, regularity, indicators, history, bar, target, met };
  return { ...state, obstacle: met || !before ? undefined : obstacleTo(name, setting, state) };
}

/** With smooth data, or jumps along edges, quadrature has next to no share in the error. */
export function isHeldUpByData({ estimate, indicators }: GoalState): boolean {
  return total(estimate.dataErrors) > 0.03 * total(indicators.perCell);
}
