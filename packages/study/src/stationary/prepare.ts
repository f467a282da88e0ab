import { checkMethod } from '@x/dwr';
import { defineProblem, fitMesh, InputError, type Problem as DefinedProblem } from '@x/fem';
import { MeshError, type Mesh } from '@x/mesh';
import { ProblemError } from '../errors.js';
import type { Problem } from '../problem.js';
import { readDomain, type FileOptions } from './domain.js';

const RENAMED_BOUNDARY =
  '"boundary" always names the whole boundary; the mesh file\'s own group of that name is called "file_boundary".';

export const goalExpression = (goal: Problem['goals'][string]): string => (typeof goal === 'string' ? goal : goal.of);

/** The faults of the lower packages, with paths that lead into the problem file. */
function asProblemError(error: unknown, { goals }: Problem): unknown {
  if (error instanceof MeshError) {
    return new ProblemError(error.message, { path: ['mesh', ...(error.path ?? [])] }, error.suggestion);
  }
  if (!(error instanceof InputError)) return error;
  const { location } = error;
  const [section, name] = location.path;
  const wrapped = section === 'goals' && typeof goals[name] === 'object';
  const path =
    section === 'boundaries' ? ['mesh', ...location.path] : wrapped ? [...location.path, 'of'] : location.path;
  return new ProblemError(error.message, { ...location, path }, error.suggestion);
}

/** Reads the expressions and makes the first mesh, which finds every fault that does not need a solve. */
export async function prepare(
  problem: Problem,
  options: FileOptions,
): Promise<{ defined: DefinedProblem; mesh: Mesh; warnings: string[] }> {
  const { fields, define, equation, dirichlet } = problem;
  const { boundaries } = problem.mesh;
  const goals = Object.fromEntries(Object.entries(problem.goals).map(([name, goal]) => [name, goalExpression(goal)]));
  try {
    const domain = await readDomain(problem, options);
    const { dimension } = domain;
    const stabilisation = problem.method?.stabilisation;
    const defined = defineProblem({ dimension, fields, define, equation, dirichlet, goals, boundaries, stabilisation });
    const mesh = domain.mesh(defined);
    const { estimator, ...method } = problem.method ?? {};
    if (estimator !== 'none') checkMethod({ ...method, estimator }, mesh);
    const warnings = mesh.sides.has('file_boundary') ? [RENAMED_BOUNDARY] : [];
    return { defined, mesh: fitMesh(defined, mesh, { keepCells: problem.method?.estimator === 'none' }), warnings };
  } catch (error) {
    throw asProblemError(error, problem);
  }
}
