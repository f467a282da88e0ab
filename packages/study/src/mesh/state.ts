import { defineProblem, expandModel, fitMesh, type Problem as DefinedProblem, type ProblemDefinition } from '@x/fem';
import type { Mesh } from '@x/mesh';
import type { FileOptions } from '../input/files.js';
import { goalExpressions, type MeshProblem } from '../problem.js';
import { readDomain, type Domain } from './domain.js';
import { memoryOf } from './memory.js';

/** The weak form of a problem, as it was written or as its model expands, read and with its first mesh. */
export interface Stated {
  readonly definition: ProblemDefinition;
  readonly defined: DefinedProblem;
  readonly mesh: Mesh;
}

/** With a `degree`, the problem is stated again on the mesh that it had. */
export async function state(
  problem: MeshProblem,
  options: FileOptions,
  again?: { degree: number; fitted: Mesh },
): Promise<Stated & { fitted: Mesh }> {
  const { model, fields = {}, define, equation = [], dirichlet, time, initial, method } = problem;
  const goals = goalExpressions(problem);
  const domain = again
    ? { dimension: again.fitted.dimension, mesh: () => again.fitted }
    : await readDomain(problem, options);
  const { dimension } = domain;
  const common = {
    dimension,
    degree: again?.degree,
    memory: memoryOf(problem),
    define,
    goals,
    boundaries: problem.mesh.boundaries,
    time,
    initial,
    gaussPoints: method?.gaussPoints,
    stabilisation: method?.stabilisation,
    solver: method?.solver === 'direct' || method?.solver === 'multigrid' ? method.solver : undefined,
  };
  let fitted = again?.fitted;
  const meshOf = (defined: DefinedProblem, within: Domain): Mesh =>
    (fitted ??= fitMesh(defined, within.mesh(defined), { keepCells: method?.estimator === 'none' }));
  if (!model) {
    const definition = { ...common, fields, equation, dirichlet };
    const defined = defineProblem(definition);
    const mesh = meshOf(defined, domain);
    return { definition, defined, mesh, fitted: mesh };
  }
  const { onMesh, ...names } = expandModel({ ...common, model });
  // The lengths of shapes are read along with all definitions, which may use the model's names.
  const named = problem.mesh.file === undefined ? await readDomain({ ...problem, ...names }, options) : domain;
  const { definition, problem: defined, mesh } = onMesh((draft) => meshOf(draft, named));
  return { definition, defined, mesh, fitted: fitted ?? mesh };
}
