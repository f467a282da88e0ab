import { resolveData } from '@x/fem/internal';
import type { Mesh } from '@x/mesh';
import { grow } from '@x/mesh/internal';
import { centreOf, scatteredPoints } from '@x/sparse-grid/internal';
import type { RandomProblem } from '../random-problem.js';

/** So many samples in a row must find nothing new in the data, among so many at most. */
const [CONTENT, MOST_SAMPLES] = [4, 12];
/** The share of new cells that counts as nothing. */
const LITTLE = 0.1;

export interface FirstRefinements {
  readonly mesh: Mesh;
  /** The `depths` of each refinement in turn. */
  readonly chain: readonly Uint8Array[];
  /** Why one mesh cannot show the data of all samples, if so. */
  readonly unresolved: string | undefined;
}

const known = new WeakMap<RandomProblem, FirstRefinements>();

function resolveAll(problem: RandomProblem): FirstRefinements {
  const chain: Uint8Array[] = [];
  let { mesh } = problem;
  let content = 0;
  for (const values of [problem.inputs.map(centreOf), ...scatteredPoints(problem.inputs, MOST_SAMPLES)]) {
    const { depths, unresolved } = resolveData(problem.writtenOut(values), mesh);
    content = depths.length > (1 + LITTLE) * mesh.cellCount ? 0 : content + 1;
    if (depths.length > mesh.cellCount) {
      chain.push(depths);
      ({ mesh } = grow(mesh, depths));
    }
    if (unresolved || content === CONTENT) return { mesh, chain, unresolved };
  }
  return {
    mesh,
    chain,
    unresolved: 'a narrow feature of the data moves with the parameters, so the error bar may not hold',
  };
}

/** The first mesh, refined until it shows the narrow features of any sample's data. */
export function firstRefinements(problem: RandomProblem): FirstRefinements {
  const found = known.get(problem) ?? resolveAll(problem);
  known.set(problem, found);
  return found;
}
