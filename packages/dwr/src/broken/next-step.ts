import { BrokenSystem } from '@x/fem/internal';
import type { Mesh } from '@x/mesh';
import { SMALL_MESH } from '../goal-state.js';
import { isAnisotropic } from '../method.js';
import type { Run } from '../run.js';
import { remeshAnisotropically } from './anisotropic.js';
import type { BrokenGoalState } from './goal-state.js';
import { refineIsotropically } from './isotropic.js';
import type { BrokenLevel } from './level.js';
import type { Step } from './quartering.js';

const EFFORTS = [1, 0.6, 0.3];
/** By about this factor at most, the unknowns grow in a cycle. */
const GROWTH = 4;
/** Up to so many unknowns, refining every cell costs next to nothing. */
const FEW_DOFS = 3000;

/** The next mesh for the goals that are open, or the limit that it would pass. */
export function nextStep(
  { method, mostDofs }: Run,
  level: BrokenLevel,
  goals: readonly BrokenGoalState[],
  first: Mesh,
): (Step & { readonly dofs: number }) | string {
  const { system } = level.base;
  const { mesh, space } = system;
  const isUnproven = goals.some(
    ({ history, estimate: { noise } }) => history.length === 1 || history[history.length - 1].size <= noise,
  );
  for (const effort of EFFORTS) {
    const plan = {
      method,
      effort,
      isDoubted: isUnproven && effort === 1 && mesh.cellCount <= SMALL_MESH && space.size <= FEW_DOFS,
    };
    const step =
      isAnisotropic(method) && mesh.dimension === 2
        ? remeshAnisotropically(level, goals, first, plan)
        : refineIsotropically(system, goals, {
            ...plan,
            method: method.refine === 'anisotropic-hp' ? { refine: 'hp' } : method,
          });
    const dofs = new BrokenSystem(system.broken, step.mesh, step.degrees).space.size;
    if (step.origin && dofs === space.size) return 'the smallest cell size';
    const isModest =
      dofs <= Math.max(GROWTH * space.size, FEW_DOFS) || effort === EFFORTS.at(-1) || method.refine === 'uniform';
    if (dofs <= mostDofs && isModest) return { ...step, dofs };
  }
  return `${mostDofs} unknowns`;
}
