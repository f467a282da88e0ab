import type { Problem as DefinedProblem } from '@x/fem';
import type { Mesh } from '@x/mesh';
import { adaptInTime, type TransientOptions } from '@x/spacetime';
import type { Method } from '../method.js';
import type { Stage } from '../stages.js';

export function* transientStages(
  problem: DefinedProblem,
  first: Mesh,
  method: Method,
  options: Pick<TransientOptions, 'tolerances' | 'limits'>,
): Generator<Stage> {
  // The keys have been checked against the kind of problem.
  for (const { status, reason, frames, ...cycle } of adaptInTime(problem, first, {
    ...(method as TransientOptions),
    ...options,
  }))
    yield { status, reason, cycle, frames };
}
