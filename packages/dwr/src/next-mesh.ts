import { countDofs, type Problem } from '@x/fem';
import { refine, type Mesh, type Refinement } from '@x/mesh';
import type { GoalState, Setting } from './goal-state.js';
import { addMarks, emptyMarks, type MarkingRule } from './marking.js';

const LEAST_SHARE_OF_CELLS = 0.1;
/** Enough for the indicators to halve, which the next error bar needs for its confirmation. */
const LEAST_BULK = 0.75;

export const refineUniformly = (mesh: Mesh): Refinement =>
  refine(mesh, new Uint8Array(mesh.cellCount).fill(mesh.dimension));

/** Far from the tolerance, a cycle about doubles the unknowns; near it, it refines no more than should be needed. */
function ruleFor({ bar, target }: GoalState, { mesh, degree }: Setting, effort: number): MarkingRule {
  const doubling = 2 ** ((-2 * degree) / mesh.dimension);
  const needed = target / (2 * bar.error);
  const bulk = Math.max(LEAST_BULK, 1 - Math.max(doubling, needed));
  return { bulk: effort * bulk, leastShare: needed < doubling ? effort * LEAST_SHARE_OF_CELLS : 0, degree };
}

/** Refines wherever one of the open goals needs it, more sparingly if that would pass the limit on the unknowns. */
export function refineForGoals(
  problem: Problem,
  setting: Setting,
  goals: readonly GoalState[],
  mostDofs: number,
): Refinement | undefined {
  const { mesh, sizes } = setting;
  for (const effort of [1, 0.6, 0.3]) {
    const marks = emptyMarks(mesh);
    for (const goal of goals)
      addMarks(marks, mesh, sizes, goal.indicators, goal.regularity.rates, ruleFor(goal, setting, effort));
    const refinement = refine(mesh, marks.bisections, { grading: marks.grading });
    if (countDofs(problem, refinement.mesh) <= mostDofs) return refinement;
  }
  return undefined;
}
