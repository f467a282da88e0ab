import type { Mesh } from '@x/mesh';
import type { Tolerance } from '@x/sparse-grid';
import { stagesFor } from '../mesh/solve.js';
import type { Progress } from '../options.js';
import type { UncertainProblem } from '../problem.js';
import type { Stage } from '../stages.js';
import type { Prepared } from './centre.js';
import { sampleProblem } from './sample-model.js';

/** Enough for a picture. A goal may vanish at the centre, and would then never meet a relative tolerance. */
const MOST_CYCLES = 4;

export type CentreReaders = (shared: Mesh | undefined) => Pick<Progress, 'fields' | 'frames'>;

/** They solve at the centre of the parameters when first called: once on the mesh that all samples share, or adaptively. */
export async function centreReaders(
  problem: UncertainProblem,
  { defined, mesh }: Prepared,
  wanted: readonly Tolerance[],
): Promise<CentreReaders> {
  const stagesOf = await stagesFor(defined);
  const { method = {}, limits } = sampleProblem(problem);
  const tolerances = Object.fromEntries(defined.goalNames.map((name, g) => [name, wanted[g]]));
  const solveOn = (shared: Mesh | undefined): Required<Stage> => {
    let last: Stage | undefined;
    let left = shared ? 1 : MOST_CYCLES;
    for (last of stagesOf(defined, shared ?? mesh, method, { tolerances, limits })) if (--left === 0) break;
    return last as Required<Stage>;
  };
  return (shared) => {
    let stage: Required<Stage> | undefined;
    const solved = (): Required<Stage> => (stage ??= solveOn(shared));
    return defined.time ? { frames: () => solved().frames() } : { fields: () => solved().fields() };
  };
}
