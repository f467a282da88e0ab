import type { Method as StationaryMethod, Tolerance } from '@x/dwr';
import { checkMethod, isDiscontinuous } from '@x/dwr/internal';
import type { TransientMethod } from '@x/spacetime';
import { ProblemError } from '../errors.js';
import type { FileOptions } from '../input/files.js';
import { asProblemError } from '../input/lower-errors.js';
import type { MeshProblem } from '../problem.js';
import { lowerDegreeFor } from './degree.js';
import { checkSize } from './memory.js';
import { state, type Stated } from './state.js';

const RENAMED_BOUNDARY =
  '"boundary" always names the whole boundary; the mesh file\'s own group of that name is called "file_boundary".';

const QUASI_STATIC = 'The equation has no dt(…), so every instant is stationary.';

export type Tolerances = Readonly<Record<string, Tolerance>>;

/** Where the degree is open and only the time depends on it, it follows the first mesh and the tolerances. */
async function stateForSpeed(problem: MeshProblem, options: FileOptions, tolerances?: Tolerances): Promise<Stated> {
  const stated = await state(problem, options);
  const degree = tolerances && lowerDegreeFor(stated, problem.method ?? {}, Object.values(tolerances));
  return degree ? state(problem, options, { degree, fitted: stated.fitted }) : stated;
}

/** Reads the expressions and makes the first mesh, which finds every fault that does not need a solve. */
export async function prepare(
  problem: MeshProblem,
  options: FileOptions,
  tolerances?: Tolerances,
): Promise<Stated & { warnings: string[] }> {
  try {
    const stated = await stateForSpeed(problem, options, tolerances);
    const { method = {} } = problem;
    const { time } = stated.defined;
    const isBroken = isDiscontinuous(method as StationaryMethod, stated.defined, stated.mesh);
    if (time && isBroken)
      throw new ProblemError(
        'A problem in time needs continuous elements',
        { path: ['time'], onKey: true },
        'Remove the choices of "method" that ask for others, and any integral over faces.',
      );
    if (time) (await import('@x/spacetime/internal')).checkTransientMethod(method as TransientMethod);
    else if (method.estimator !== 'none') checkMethod(method as StationaryMethod, stated.defined, stated.mesh);
    else if (isBroken)
      checkMethod({ ...method, estimator: undefined } as StationaryMethod, stated.defined, stated.mesh);
    checkSize(problem, stated.defined, stated.mesh);
    const warnings = [
      ...(stated.mesh.sides.has('file_boundary') ? [RENAMED_BOUNDARY] : []),
      ...(time?.differential.length === 0 ? [QUASI_STATIC] : []),
    ];
    return { ...stated, warnings };
  } catch (error) {
    throw asProblemError(error, problem);
  }
}
