import { resolveData } from '@x/fem/internal';
import { grow, overlay } from '@x/mesh/internal';
import { union } from '../grid/depths.js';
import { timeAt, type Step } from '../grid/step.js';
import type { Run } from '../run.js';

/** Steps in a row, with the mesh that they need. */
export interface Need {
  readonly steps: readonly Step[];
  readonly depths: Uint8Array;
}

/** A new mesh costs about as much as so many stages on it. */
const SETTING_UP = 9;
const SCOUTS = 5;

export const stepsOf = (needs: readonly Need[]): Step[] =>
  needs.flatMap(({ steps, depths }) => steps.map((step) => ({ ...step, depths })));

/** Lets neighbours share their common refinement wherever that is cheaper than two meshes. */
export function shareMeshes({ tracks }: Run, needs: readonly Need[]): Need[] {
  const costOf = ({ steps, depths }: Need): number =>
    depths.length * (steps.length * tracks.low.rule.nodes.length + SETTING_UP);
  const slabs: Need[] = [];
  for (const need of needs) {
    const last = slabs.at(-1);
    const both = last && {
      steps: [...last.steps, ...need.steps],
      depths: last.depths === need.depths ? need.depths : union(last.depths, need.depths),
    };
    if (both && costOf(both) <= costOf(last) + costOf(need)) slabs[slabs.length - 1] = both;
    else slabs.push(need);
  }
  return slabs;
}

/** Whether moving data have a feature that even the finer rules of `dataErrors` might miss, at some of the steps. */
export function hasNarrowMovingData({ problem, moves, slabs: { root } }: Run, steps: readonly Step[]): boolean {
  const spread = (some: readonly Step[]): Step[] =>
    some.filter((_, m) => (some.length - 1 - m) % Math.ceil(some.length / SCOUTS) === 0);
  const scouts = new Set([...spread(steps), ...spread(steps.filter(({ closes }) => closes))]);
  const isNarrow = (step: Step): boolean =>
    resolveData(problem, root, Infinity, timeAt(step, 1)).depths.some((depth) => depth > root.dimension + 1);
  return moves && [...scouts].some(isNarrow);
}

/** Refines until each step's mesh shows the data at its end. The error in time then calls for the steps between. */
export function showMovingData(
  { problem, slabs }: Run,
  { steps, depths: given }: Need,
): Need & { unresolved?: string } {
  let { mesh, depths } = grow(slabs.root, given);
  for (const step of steps) {
    const resolved = resolveData(problem, mesh, Infinity, timeAt(step, 1));
    if (resolved.unresolved) return { steps, depths, unresolved: resolved.unresolved };
    depths = appended(depths, resolved.depths);
    ({ mesh } = resolved);
  }
  return { steps, depths };
}

/** The depths below the root, from those below a mesh of these depths. */
function appended(depths: Uint8Array, added: Uint8Array): Uint8Array {
  const { first } = overlay(new Uint8Array(depths.length), added);
  return added.map((more, cell) => depths[first[cell]] + more);
}
