import type { Block } from '../input/blocks.js';
import type { Grid } from '../scheme/grid.js';
import { firstLevelOf, parabolaAt, stencilOf } from './interpolation.js';

/** The highest point of a history between its levels. */
interface Summit {
  readonly value: number;
  readonly step: number;
  /** The levels that give it, from `first` on. */
  readonly first: number;
  readonly weights: readonly number[];
  /** By step: how far its own top lies below, and by how much interpolation may have missed that top. */
  readonly gaps: Float64Array;
  readonly bulges: Float64Array;
  /** After a kink of the data, a history that lags goes on as before for a while. By step, how far that may take it. */
  readonly spills: Float64Array;
}

/** Of start + slope s + bend s (s - 1), for s from 0 to 1. */
const topOf = (slope: number, bend: number): number =>
  bend < 0 ? Math.min(1, Math.max(0, (bend - slope) / (2 * bend))) : slope > 0 ? 1 : 0;
const heightAt = (start: number, slope: number, bend: number, s: number): number =>
  start + s * (slope + bend * (s - 1));

export function findSummit(values: Float64Array, grid: Grid, blocks: readonly Block[], lags: boolean): Summit {
  const { times, levels } = grid;
  const [tops, bulges, spills] = [0, 1, 2].map(() => new Float64Array(levels));
  const slopeOf = (k: number): number => (values[k + 1] - values[k]) / (times[k + 1] - times[k]);
  const curvatureOf = (k: number): number => (slopeOf(k + 1) - slopeOf(k)) / (times[k + 2] - times[k]);
  tops[0] = values[0];
  let best = 0;
  let bestTime = times[0];
  for (let step = 1; step < levels; step++) {
    const first = stencilOf(grid, blocks, step);
    const size = times[step] - times[step - 1];
    const curvature = curvatureOf(first);
    // Just after a jump the history is known only by extrapolation.
    const reach = first < step ? 0 : size * (times[step + 1] - times[step - 1]) * curvature;
    const start = first < step ? values[step - 1] : values[step] - size * slopeOf(step) + reach;
    const slope = values[step] - start;
    const bend = curvature * size * size;
    const place = topOf(slope, bend);
    tops[step] = heightAt(start, slope, bend, place);
    const before = first > firstLevelOf(grid, blocks, step) ? curvatureOf(first - 1) : 0;
    const doubt = Math.abs(reach);
    const swollen = bend - Math.max(Math.abs(curvature), Math.abs(before)) * size * size;
    const highest = heightAt(start + doubt, slope - doubt, swollen, topOf(slope - doubt, swollen));
    bulges[step] = Math.max(0, highest - tops[step]);
    if (lags && step > 1 && first < step && grid.blockOf[step] !== grid.blockOf[step - 1]) {
      const turn = slope - size * slopeOf(step - 2);
      spills[step] = Math.max(0, heightAt(start, slope, turn, topOf(slope, turn)) - tops[step]);
    }
    if (tops[step] > tops[best]) [best, bestTime] = [step, times[step - 1] + place * size];
  }
  const value = tops[best];
  const first = best === 0 ? 0 : stencilOf(grid, blocks, best);
  const weights = best === 0 ? [1] : parabolaAt(times, first, bestTime);
  return { value, step: best, first, weights, gaps: tops.map((top) => value - top), bulges, spills };
}
