import { InputError, SolveError } from '@x/fem';
import { diffusionGuard } from '@x/fem/internal';
import { SampleError } from '@x/runner';
import { centreOf, scatteredPoints } from '@x/sparse-grid/internal';
import { ProblemError } from '../errors.js';
import type { FileOptions } from '../input/files.js';
import { prepare } from '../mesh/prepare.js';
import type { MeshProblem, UncertainProblem } from '../problem.js';
import { asSolveError } from './failures.js';
import { atCentre, withValues } from './fixed-problem.js';

export type Prepared = Awaited<ReturnType<typeof prepare>>;

const OTHERS = 3;

function asFault(error: unknown): Error {
  if (error instanceof ProblemError || error instanceof InputError || error instanceof SolveError) return error;
  throw error;
}

/** What is wrong with the signs of the coefficients in `variant`, if those in `usual` are right. */
function signFault(usual: Prepared, variant: Prepared): Error | undefined {
  try {
    diffusionGuard(usual.defined, usual.mesh)(variant.defined, variant.mesh);
    return undefined;
  } catch (error) {
    return asFault(error);
  }
}

/**
 * The problem at the centre of the parameters, and at some scattered values, or its fault there. Samples are held against the
 * centre, so a fault of the centre alone is found here, and named with its values.
 */
export async function prepareCentre(
  problem: MeshProblem & UncertainProblem,
  files: FileOptions,
): Promise<{ centre: Prepared; others: (Prepared | Error)[] }> {
  const inputs = Object.values(problem.parameters);
  const centre = await prepare(atCentre(problem), files).catch(asFault);
  const others: (Prepared | Error)[] = [];
  for (const values of scatteredPoints(inputs, OTHERS)) {
    const other = await prepare(withValues(problem, values), files).catch(asFault);
    others.push(other);
    if (other instanceof Error) continue;
    const fault = centre instanceof Error ? centre : !signFault(centre, other) && signFault(other, centre);
    if (fault) throw asSolveError(new SampleError(inputs.map(centreOf), 1, fault.message), problem);
  }
  if (centre instanceof Error) throw centre;
  return { centre, others };
}
