import { machineBytes } from '#machine';
import { checkMethod, isDiscontinuous, type Method as StationaryMethod, type Tolerance } from '@x/dwr';
import {
  checkMemory,
  defineProblem,
  expandModel,
  fitMesh,
  type SolveError,
  type Problem as DefinedProblem,
  type ProblemDefinition,
} from '@x/fem';
import type { Mesh } from '@x/mesh';
import type { TransientMethod } from '@x/spacetime';
import { ProblemError } from '../errors.js';
import { asProblemError } from '../input/lower-errors.js';
import { expressionOf, type MeshProblem } from '../problem.js';
import type { FileOptions } from '../input/files.js';
import { lowerDegreeFor } from './degree.js';
import { readDomain, type Domain } from './domain.js';

const RENAMED_BOUNDARY =
  '"boundary" always names the whole boundary; the mesh file\'s own group of that name is called "file_boundary".';

const MOST_BYTES = 16e9;
const SHARE_OF_MACHINE = 0.75;

export type Tolerances = Readonly<Record<string, Tolerance>>;

const QUASI_STATIC = 'The equation has no dt(…), so every instant is stationary.';

/** The weak form of a problem, as it was written or as its model expands, read and with its first mesh. */
export interface Stated {
  readonly definition: ProblemDefinition;
  readonly defined: DefinedProblem;
  readonly mesh: Mesh;
}

/** In time, `limits.memory` is for the stored solutions alone. */
function memoryOf({ limits, time }: MeshProblem): number {
  return limits?.memory && !time ? 1e6 * limits.memory : Math.min(MOST_BYTES, SHARE_OF_MACHINE * machineBytes());
}

/** With a `degree`, the problem is stated again on the mesh that it had. */
async function state(
  problem: MeshProblem,
  options: FileOptions,
  again?: { degree: number; fitted: Mesh },
): Promise<Stated & { fitted: Mesh }> {
  const { model, fields = {}, define, equation = [], dirichlet, time, initial, method } = problem;
  const goals = Object.fromEntries(Object.entries(problem.goals).map(([name, goal]) => [name, expressionOf(goal)]));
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

/** Where the degree is open and only the time depends on it, it follows the first mesh and the tolerances. */
async function stateForSpeed(problem: MeshProblem, options: FileOptions, tolerances?: Tolerances): Promise<Stated> {
  const stated = await state(problem, options);
  const degree = tolerances && lowerDegreeFor(stated, problem.method ?? {}, Object.values(tolerances));
  return degree ? state(problem, options, { degree, fitted: stated.fitted }) : stated;
}

function checkSize({ method }: MeshProblem, { defined, mesh }: Stated): void {
  try {
    checkMemory(defined, mesh, Number(method?.estimator !== 'none' && (method?.weights ?? 'enriched') === 'enriched'));
  } catch (error) {
    const { message, suggestion } = error as SolveError;
    throw new ProblemError(message, { path: ['mesh'], onKey: true }, suggestion);
  }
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
    if (time) (await import('@x/spacetime')).checkTransientMethod(method as TransientMethod);
    else if (method.estimator !== 'none') checkMethod(method as StationaryMethod, stated.defined, stated.mesh);
    else if (isBroken)
      checkMethod({ ...method, estimator: undefined } as StationaryMethod, stated.defined, stated.mesh);
    checkSize(problem, stated);
    const warnings = [
      ...(stated.mesh.sides.has('file_boundary') ? [RENAMED_BOUNDARY] : []),
      ...(time?.differential.length === 0 ? [QUASI_STATIC] : []),
    ];
    return { ...stated, warnings };
  } catch (error) {
    throw asProblemError(error, problem);
  }
}
