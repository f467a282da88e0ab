import { total } from '@x/fem/internal';
import { THRESHOLDS } from '../steer/marking.js';
import { HIGHEST_DEGREE, withoutLargeSteps } from './degrees.js';
import type { BrokenGoalState } from './goal-state.js';
import type { HpMesh } from './level.js';
import { halved, type Plan, type Step } from './quartering.js';
import { isSmooth, singularVertices } from './singularities.js';

/** The share of the error that a cycle marks: at least enough for the next bar's confirmation. */
const BULK = { least: 0.75, most: 0.95 };
/** Halving the cells at a singular vertex is taken to divide its error by this, as at the corner of an L-shape. */
const GAIN_PER_HALVING = 2.5;
/** Those cells are few and their estimate is the least accurate, so they are brought this far below the others. */
const SINGULAR_SHARE = 0.01;
/** By dimension. */
const MOST_GRADING = [0, 8, 6, 1];

/** Splits the cells with the largest errors, or with `hp` raises the degree of those that are smooth. */
export function refineIsotropically(
  current: HpMesh,
  goals: readonly BrokenGoalState[],
  { method, effort, isDoubted }: Plan,
): Step {
  const { refine, marking = 'dorfler', refineShare } = method;
  const marks = new Uint8Array(current.degrees.length).fill(
    Number(refine === 'uniform' || (isDoubted && refine !== 'hp')),
  );
  const raises = new Uint8Array(marks.length).fill(Number(isDoubted && refine === 'hp'));
  const mostGrading = MOST_GRADING[current.mesh.dimension];
  const grading = new Map<number, number>();
  for (const { estimate, target, bar } of refine === 'uniform' ? [] : goals) {
    const { perCell, kept } = estimate;
    const bulk = effort * Math.min(BULK.most, Math.max(BULK.least, 1 - target / bar.error / 2));
    const isOwnRule = marking === 'dorfler' && refineShare === undefined;
    const singular = isOwnRule ? singularVertices(current.mesh, estimate) : new Map<number, number>();
    const corners = current.mesh.cells.length / marks.length;
    const regular = perCell.map((indicator, cell) =>
      current.mesh.cells.subarray(cell * corners, (cell + 1) * corners).some((vertex) => singular.has(vertex))
        ? 0
        : indicator,
    );
    const [all, rest] = [total(perCell), total(regular)];
    // The rest is left alone as long as the singular vertices cannot catch up with it.
    const goal = Math.max(
      (1 - bulk) * rest,
      (all - rest) / GAIN_PER_HALVING ** mostGrading,
      all * Math.min(target / bar.error / 4, 1 - BULK.least),
    );
    const threshold = isOwnRule
      ? goal < rest
        ? THRESHOLDS.dorfler(regular, Math.min(bulk, 1 - goal / rest))
        : Infinity
      : THRESHOLDS[marking](perCell, refineShare);
    for (const [vertex, error] of singular) {
      const halvings = Math.ceil(
        (effort * Math.log(error / ((SINGULAR_SHARE * goal) / (1 - BULK.most)))) / Math.log(GAIN_PER_HALVING),
      );
      if (halvings > (grading.get(vertex) ?? 0)) grading.set(vertex, Math.min(halvings, mostGrading));
    }
    regular.forEach((indicator, cell) => {
      if (!(indicator >= threshold && indicator > 0)) return;
      if (refine !== 'hp' || !isSmooth(estimate, cell) || current.degrees[cell] >= HIGHEST_DEGREE) marks[cell] = 1;
      else raises[cell] = Math.max(raises[cell], indicator * kept[cell] > 3 * threshold ? 2 : 1);
    });
  }
  const degrees = current.degrees.map((degree, cell) =>
    marks[cell] ? degree : Math.min(HIGHEST_DEGREE, degree + raises[cell]),
  );
  const step = halved({ mesh: current.mesh, degrees }, marks, grading, effort);
  return { ...step, degrees: withoutLargeSteps(step.mesh, step.degrees) };
}
