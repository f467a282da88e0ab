import { checkMethod, isDiscontinuous, type Method as StationaryMethod } from '@x/dwr';
import { defineProblem, expandModel, fitMesh, type Problem as DefinedProblem, type ProblemDefinition } from '@x/fem';
import type { Mesh } from '@x/mesh';
import type { TransientMethod } from '@x/spacetime';
import { ProblemError } from '../errors.js';
import { asProblemError } from '../input/lower-errors.js';
import { expressionOf, type MeshProblem } from '../problem.js';
import type { FileOptions } from '../input/files.js';
import { readDomain, type Domain } from './domain.js';

const RENAMED_BOUNDARY =
  '"boundary" always names the whole boundary; the mesh file\'s own group of that name is called "file_boundary".';

const QUASI_STATIC = 'The equation has no dt(…), so every instant is stationary.';

/** The weak form of a problem, as it was written or as its model expands, read and with its first mesh. */
interface Stated {
  readonly definition: ProblemDefinition;
  readonly defined: DefinedProblem;
  readonly mesh: Mesh;
}

async function state(problem: MeshProblem, options: FileOptions): Promise<Stated> {
  const { model, fields = {}, define, equation = [], dirichlet, time, initial, method } = problem;
  const goals = Object.fromEntries(Object.entries(problem.goals).map(([name, goal]) => [name, expressionOf(goal)]));
  const domain = await readDomain(problem, options);
  const { dimension } = domain;
  const common = {
    dimension,
    define,
    goals,
    boundaries: problem.mesh.boundaries,
    time,
    initial,
    gaussPoints: method?.gaussPoints,
    stabilisation: method?.stabilisation,
    solver: method?.solver === 'direct' || method?.solver === 'multigrid' ? method.solver : undefined,
  };
  const meshOf = (defined: DefinedProblem, within: Domain): Mesh =>
    fitMesh(defined, within.mesh(defined), { keepCells: method?.estimator === 'none' });
  if (!model) {
    const definition = { ...common, fields, equation, dirichlet };
    const defined = defineProblem(definition);
    return { definition, defined, mesh: meshOf(defined, domain) };
  }
  const { onMesh, ...names } = expandModel({ ...common, model });
  // The lengths of shapes are read along with all definitions, which may use the model's names.
  const named = problem.mesh.file === undefined ? await readDomain({ ...problem, ...names }, options) : domain;
  const { definition, problem: defined, mesh } = onMesh((draft) => meshOf(draft, named));
  return { definition, defined, mesh };
}

/** Reads the expressions and makes the first mesh, which finds every fault that does not need a solve. */
export async function prepare(problem: MeshProblem, options: FileOptions): Promise<Stated & { warnings: string[] }> {
  try {
    const stated = await state(problem, options);
    const { method = {} } = problem;
    const { time } = stated.defined;
    const isBroken = isDiscontinuous(method as StationaryMethod, stated.defined, stated.mesh);
    if (time && isBroken)
      throw new ProblemError(
        'A problem in time needs continuous elements',
        { path: ['time'], onKey: true },
        'Remove the choices of "method" that ask for others, and any integral over faces.',
      );
    if (time) (await import('@x/spacetime')).checkTransientMethod(method as TransientMethod);
    else if (method.estimator !== 'none') checkMethod(method as StationaryMethod, stated.defined, stated.mesh);
    else if (isBroken)
      checkMethod({ ...method, estimator: undefined } as StationaryMethod, stated.defined, stated.mesh);
    const warnings = [
      ...(stated.mesh.sides.has('file_boundary') ? [RENAMED_BOUNDARY] : []),
      ...(time?.differential.length === 0 ? [QUASI_STATIC] : []),
    ];
    return { ...stated, warnings };
  } catch (error) {
    throw asProblemError(error, problem);
  }
}
