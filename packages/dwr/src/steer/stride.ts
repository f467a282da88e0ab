import { total } from '@x/fem/internal';
import type { Setting } from '../goal-state.js';
import { forecasts } from './forecast.js';
import { dorflerThreshold } from './marking.js';

/** By about this factor at most, the unknowns grow in a cycle; by the second if that is to be the last. */
const GROWTH = 3;
const LAST_GROWTH = 4;
/** A cycle aims this far below the tolerance, since a near miss costs a whole cycle more. */
const MARGIN = 2;
/** Of the error that is aimed at. */
const NEGLIGIBLE = 1e-2;
/** Of the cells, so that one dominant corner does not cost a cycle of its own. */
const LEAST_SHARE = { far: 0.3, near: 0.05 };
/** Of the error. Enough for the indicators to halve, which the next error bar needs for its confirmation. */
const LEAST_BULK = 0.75;
/** One bad step says little of the next. */
const LEAST_YIELD = 0.75;

/** How far a cycle refines for one set of indicators. */
export interface Stride {
  readonly threshold: number;
  /** The sum of the indicators, and the share of it that should be left on the next mesh. */
  readonly size: number;
  readonly reduction: number;
}

/** The observed rate as a share of the forecast one. It is below 1 at a singular edge, or in a layer not yet resolved. */
function yieldOf(size: number, last: Stride | undefined): number {
  const share = last ? Math.log(size / last.size) / Math.log(last.reduction) : 1;
  return Math.min(1, Math.max(LEAST_YIELD, share || 1));
}

/**
 * Goes to the tolerance at once if the forecast says that this is within reach, and otherwise spreads the way evenly
 * over as few cycles as their growth permits. An `effort` below 1 holds back.
 */
export function strideFor(
  perCell: Float64Array,
  shortfall: number,
  { mesh, degree }: Setting,
  effort: number,
  last: Stride | undefined,
): Stride {
  const size = total(perCell);
  const needed = Math.min(shortfall / MARGIN, 1 - LEAST_BULK);
  const aim = needed ** (1 / yieldOf(size, last));
  const all = [...forecasts(perCell, degree, mesh.dimension, LAST_GROWTH)];
  const finish =
    effort === 1 ? all.find(({ reduction, growth }) => reduction <= aim && growth <= LAST_GROWTH) : undefined;
  const strongest = GROWTH ** ((-2 * degree) / mesh.dimension);
  const cycles = Math.max(2, Math.ceil(Math.log(needed) / Math.log(strongest)));
  const step = Number.isFinite(cycles) ? needed ** (1 / cycles) : strongest;
  const bulk = effort * Math.max(LEAST_BULK, 1 - step);
  const wanted = finish?.threshold ?? dorflerThreshold(perCell, bulk, 0);
  // To make up the least share, no cell is taken whose error is negligible.
  const byShare = dorflerThreshold(perCell, 0, effort * LEAST_SHARE[finish ? 'near' : 'far']);
  const threshold = Math.min(wanted, Math.max(byShare, (NEGLIGIBLE * needed * size) / mesh.cellCount));
  return { threshold, size, reduction: all.find((forecast) => forecast.threshold <= threshold)?.reduction ?? 1 };
}
