import { countDofs, type Problem } from '@x/fem';
import { refine, type Mesh, type Refinement } from '@x/mesh';
import { SMALL_MESH, type GoalState, type Setting } from './goal-state.js';
import { addMarks, emptyMarks, type MarkingRule } from './marking.js';
import { gradingRates } from './regularity.js';

/** By about this factor at most, the unknowns grow in a cycle. */
const GROWTH = 3;
/** A cycle aims this far below the tolerance, since a near miss costs a whole cycle more. */
const MARGIN = 5;
/** Up to so many unknowns, halving every cell costs next to nothing. */
const FEW_DOFS = 1000;
const LEAST_SHARE_OF_CELLS = { far: 0.2, near: 0.1 };
/** Enough for the indicators to halve, which the next error bar needs for its confirmation. */
const LEAST_BULK = 0.75;

export const refineUniformly = (mesh: Mesh): Refinement =>
  refine(mesh, new Uint8Array(mesh.cellCount).fill(mesh.dimension));

/** Spreads the way to the tolerance evenly over as few cycles as the growth allowed in one of them permits. */
function ruleFor({ bar, target }: GoalState, { mesh, degree }: Setting, effort: number): MarkingRule {
  const strongest = GROWTH ** ((-2 * degree) / mesh.dimension);
  const needed = Math.min(target / (MARGIN * bar.error), 1);
  const cycles = Math.max(1, Math.ceil(Math.log(needed) / Math.log(strongest)));
  const reduction = Number.isFinite(cycles) ? needed ** (1 / cycles) : strongest;
  const leastShare = LEAST_SHARE_OF_CELLS[cycles > 1 ? 'far' : 'near'];
  return { bulk: effort * Math.max(LEAST_BULK, 1 - reduction), leastShare: effort * leastShare, degree };
}

/** A coarse first mesh can be right by chance, so no part of it is taken on trust. */
function bisectionsEverywhere(problem: Problem, mesh: Mesh): number {
  return mesh.cellCount > SMALL_MESH ? 0 : countDofs(problem, mesh) > FEW_DOFS ? 1 : mesh.dimension;
}

/** Refines wherever one of the open goals needs it, more sparingly if that would pass the limit on the unknowns. */
export function refineForGoals(
  problem: Problem,
  setting: Setting,
  goals: readonly GoalState[],
  mostDofs: number,
  isFirstMesh: boolean,
): Refinement | undefined {
  const { mesh, sizes } = setting;
  for (const effort of [1, 0.6, 0.3]) {
    const marks = emptyMarks(mesh);
    if (isFirstMesh && effort === 1) marks.bisections.fill(bisectionsEverywhere(problem, mesh));
    for (const goal of goals)
      addMarks(
        marks,
        mesh,
        sizes,
        goal.indicators,
        gradingRates(goal.regularity, goal.estimate.saturation.kept, setting.degree),
        ruleFor(goal, setting, effort),
      );
    const refinement = refine(mesh, marks.bisections, { grading: marks.grading });
    if (countDofs(problem, refinement.mesh) <= mostDofs) return refinement;
  }
  return undefined;
}
