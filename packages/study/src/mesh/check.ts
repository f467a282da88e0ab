import type { ProblemDefinition, Stabilisation } from '@x/fem';
import { countDofs } from '@x/fem/internal';
import type { MeshProblem } from '../problem.js';
import type { FileOptions } from '../input/files.js';
import { prepare, type Tolerances } from './prepare.js';

/** What was understood of an equation and its mesh. */
export interface EquationSummary {
  readonly dimension: number;
  readonly linear: boolean;
  readonly symmetric: boolean;
  /** Of a problem in time, with the fields that stand under `dt`. */
  readonly time?: { readonly start: number; readonly end: number; readonly differential: readonly string[] };
  /** Of the first mesh. */
  readonly cells: number;
  readonly dofs: number;
  /** The number of cells, facets or vertices under each name. */
  readonly regions: Readonly<Record<string, number>>;
  readonly boundaries: Readonly<Record<string, number>>;
  readonly points: Readonly<Record<string, number>>;
  readonly fields: readonly {
    readonly name: string;
    readonly test: string;
    readonly components: number;
    readonly degree: number;
    readonly zeroMean: boolean;
    /** The places on which it has Dirichlet data. */
    readonly prescribedOn: readonly string[];
  }[];
  /** The stabilisation in effect: `none` also if the equation needs none. */
  readonly stabilisation: Stabilisation;
  /** The keys for which a `model` stands. */
  readonly expansion?: Pick<ProblemDefinition, 'fields' | 'define' | 'equation' | 'dirichlet'>;
}

export async function checkEquation(
  problem: MeshProblem,
  options: FileOptions,
  tolerances?: Tolerances,
): Promise<EquationSummary> {
  const { definition, defined, mesh } = await prepare(problem, options, tolerances);
  const { fields, define, equation, dirichlet, stabilisation = 'none' } = definition;
  const { time } = defined;
  const counts = (sets: ReadonlyMap<string, Int32Array>): Record<string, number> =>
    Object.fromEntries(Array.from(sets, ([name, members]) => [name, members.length]));
  return {
    dimension: mesh.dimension,
    linear: defined.linear,
    symmetric: defined.symmetric,
    ...(time && { time: { start: time.start, end: time.end, differential: time.differential } }),
    cells: mesh.cellCount,
    dofs: countDofs(defined, mesh),
    regions: counts(mesh.regions),
    boundaries: counts(mesh.sides),
    points: counts(mesh.points),
    fields: defined.fields.map(({ name, components, degree, zeroMean }) => {
      const places = Object.entries(dirichlet ?? {}).filter(([, values]) => Object.hasOwn(values, name));
      return {
        name,
        test: fields[name].test,
        components,
        degree,
        zeroMean,
        prescribedOn: places.map(([place]) => place),
      };
    }),
    stabilisation: defined.fields.some((field) => field.stabilised) ? stabilisation : 'none',
    ...(problem.model && { expansion: { fields, define, equation, dirichlet } }),
  };
}
