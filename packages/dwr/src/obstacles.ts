// Why no further refinement can meet a tolerance.
import { describePoint, total } from '@x/fem/internal';
import { SLOWEST_RATE } from './estimate/regularity.js';
import type { Evidence, GoalState, Setting } from './goal-state.js';
import { refinable } from './steer/marking.js';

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

export function obstacleTo(goal: GoalState<Evidence>, analysis: Evidence, setting: Setting): string | undefined {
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
  const where = describePoint(vertices.subarray(worst * dimension, (worst + 1) * dimension));
  const hasStalled = history.slice(-4, -1).every((earlier) => earlier.size < 1.1 * size);
  return regularity.rates[worst] <= SLOWEST_RATE || hasStalled
    ? `"${name}" does not settle as the mesh is refined at ${where}; its exact value may be infinite, and its error bar does not hold`
    : `the singularity at ${where} is too strong: cells there are as small as floating point allows`;
}
