import { total } from '@x/fem/internal';
import type { Findings } from '../estimate/backward.js';
import type { Verdict } from '../estimate/verdict.js';
import type { Step } from '../grid/step.js';
import type { Run } from '../run.js';
import { planByGain } from './planner.js';
import { shareMeshes, showMovingData, stepsOf, type Need } from './slabs.js';
import { planByFixedRates, planUniformly } from './textbook.js';

export interface Grid {
  readonly steps: readonly Step[];
  /** What it cannot show of the data. */
  readonly unresolved: string | undefined;
}

/** Cells over all steps, and on the largest mesh. */
export interface Room {
  readonly work: number;
  readonly cells: number;
}

/** A first grid of more cells than this, over all steps, is fine enough to say where to refine. */
const SMALL_GRID = 8000;
/** Coarsening ends after so many cycles, so that the loop cannot swing. */
const FREE_CYCLES = 10;

export const workOf = (steps: readonly Step[]): number => total(steps.map(({ depths }) => depths.length));

export function gridOf(run: Run, needs: readonly Need[], watchesData: boolean): Grid {
  const shown = needs.map((need): ReturnType<typeof showMovingData> =>
    watchesData ? showMovingData(run, need) : need,
  );
  return {
    steps: stepsOf(run.isFree ? shareMeshes(run, shown) : shown),
    unresolved: shown.find(({ unresolved }) => unresolved)?.unresolved,
  };
}

/** The grid of the next cycle, refined more sparingly if it would not fit; or none, if nothing does. */
export function nextGrid(
  run: Run,
  steps: readonly Step[],
  findings: Findings,
  verdicts: readonly Verdict[],
  room: Room,
  watchesData: boolean,
): Grid | undefined {
  const fits = (grid: Grid): boolean =>
    workOf(grid.steps) <= room.work && grid.steps.every(({ depths }) => depths.length <= room.cells);
  if (!run.isFree) {
    const isUniform = run.method.refine === 'uniform';
    const needs = isUniform ? planUniformly(run, steps) : planByFixedRates(run, steps, findings, verdicts);
    return [gridOf(run, needs, watchesData)].find(fits);
  }
  const cycles = verdicts[0].history.length;
  const gains = verdicts.every(
    ({ isMet, obstacle, history }) => isMet || obstacle || history[cycles - 1].size < 0.7 * history[cycles - 2]?.size,
  );
  for (const effort of [1, 0.6, 0.3]) {
    // A coarse first grid can be right by chance, so no part of it is taken on trust.
    const least = Number(cycles === 1 && effort === 1 && workOf(steps) <= SMALL_GRID);
    const needs = planByGain(
      run,
      steps,
      findings,
      verdicts,
      { least, coarsens: gains && cycles <= FREE_CYCLES },
      effort,
    );
    const grid = gridOf(run, needs, watchesData);
    if (fits(grid)) return grid;
  }
  return undefined;
}
