import { readFile } from '#read-file';
import { defineProblem, fitMesh, InputError, meshGuides, type Problem as DefinedProblem } from '@x/fem';
import { MeshError, readGmsh, triangulate, type Mesh } from '@x/mesh';
import { ProblemError } from '../errors.js';
import type { Problem } from '../problem.js';
import { boundingBox, geometryOf } from './geometry.js';

/** Where `mesh.file` comes from. */
export interface FileOptions {
  /** The folder to which paths are relative. Default: the working folder. */
  readonly directory?: string;
  /** The contents of files by their path as the problem gives it, for use without a file system. */
  readonly files?: Readonly<Record<string, Uint8Array>>;
}

const RENAMED_BOUNDARY =
  '"boundary" always names the whole boundary; the mesh file\'s own group of that name is called "file_boundary".';

export const goalExpression = (goal: Problem['goals'][string]): string => (typeof goal === 'string' ? goal : goal.of);

async function meshFromFile({ mesh }: Problem, file: string, { directory, files = {} }: FileOptions): Promise<Mesh> {
  const clash = (['shape', 'holes', 'regions', 'lines', 'size', 'divisions'] as const).find(
    (key) => mesh[key] !== undefined,
  );
  if (clash) {
    const suggestion = 'Remove one of the two. The regions and lines of a Gmsh file are its physical groups.';
    throw new ProblemError(
      `"mesh.${clash}" cannot be combined with "mesh.file"`,
      { path: ['mesh', clash], onKey: true },
      suggestion,
    );
  }
  const { path, bytes } = Object.hasOwn(files, file)
    ? { path: file, bytes: files[file] }
    : await readFile(file, directory).catch((error: Error) => {
        throw new ProblemError(
          error.message,
          { path: ['mesh', 'file'] },
          'Check the path, which is relative to the problem file.',
        );
      });
  try {
    return readGmsh(bytes);
  } catch (error) {
    if (!(error instanceof MeshError)) throw error;
    throw new ProblemError(
      error.message,
      { file: path, line: error.line ?? 1, column: error.column ?? 1 },
      error.suggestion,
    );
  }
}

function meshFromShapes(problem: Problem, defined: DefinedProblem): Mesh {
  if (!problem.mesh.shape) {
    throw new ProblemError(
      'The mesh has neither a shape nor a file',
      { path: ['mesh'], onKey: true },
      'Add "shape" or "file".',
    );
  }
  const geometry = geometryOf(problem, problem.mesh.shape);
  return triangulate({ ...geometry, guides: meshGuides(defined, boundingBox(geometry.shape)) });
}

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
  const { boundaries, file } = problem.mesh;
  const goals = Object.fromEntries(Object.entries(problem.goals).map(([name, goal]) => [name, goalExpression(goal)]));
  try {
    const defined = defineProblem({ fields, define, equation, dirichlet, goals, boundaries });
    const mesh = file === undefined ? meshFromShapes(problem, defined) : await meshFromFile(problem, file, options);
    const warnings = mesh.sides.has('file_boundary') ? [RENAMED_BOUNDARY] : [];
    return { defined, mesh: fitMesh(defined, mesh, { keepCells: problem.method?.estimator === 'none' }), warnings };
  } catch (error) {
    throw asProblemError(error, problem);
  }
}
