import type { Method as AdaptiveMethod } from '@x/dwr';
import { isDiscontinuous } from '@x/dwr/internal';
import { InputError } from '@x/fem';
import type { Mesh } from '@x/mesh';
import type { Runner } from '@x/runner';
import type { Estimate } from '@x/sparse-grid';
import { defineRandomProblem, MeshCollocation, type MeshEstimate, type RandomProblem } from '@x/stochastic';
import { firstRefinements } from '@x/stochastic/internal';
import { ProblemError } from '../errors.js';
import type { FileOptions } from '../input/files.js';
import { prepare } from '../mesh/prepare.js';
import { SAMPLING_KEYS } from '../method.js';
import type { MeshProblem, UncertainProblem } from '../problem.js';
import type { Prepared } from './centre.js';
import { atCentre } from './fixed-problem.js';
import type { Setup } from './setup.js';
import { steeredRun } from './steering.js';

type Given = MeshProblem & UncertainProblem;

/** The keys of `method` that leave the adaptive loop as it is. */
const NEUTRAL_KEYS = [...SAMPLING_KEYS, 'galerkin', 'cells', 'stabilisation', 'gaussPoints', 'solver'];

function withoutParameters({ definition }: Prepared, { parameters }: Given): Prepared['definition'] {
  const define = Object.entries(definition.define ?? {}).filter(([name]) => !Object.hasOwn(parameters, name));
  return { ...definition, define: Object.fromEntries(define) };
}

const randomProblemOf = (centre: Prepared, problem: Given): RandomProblem =>
  defineRandomProblem(withoutParameters(centre, problem), problem.parameters, () => centre.mesh);

export const readRandomProblem = async (problem: Given, files: FileOptions): Promise<RandomProblem> =>
  randomProblemOf(await prepare(atCentre(problem), files), problem);

const areEqual = (a: ArrayLike<number>, b: ArrayLike<number> = []): boolean =>
  a.length === b.length && Array.from(a).every((value, k) => value === b[k]);

const isSameMesh = (a: Mesh, b: Mesh): boolean =>
  areEqual(a.vertices, b.vertices) &&
  areEqual(a.cells, b.cells) &&
  (['regions', 'sides', 'points'] as const).every((kind) =>
    [...a[kind]].every(([name, own]) => areEqual(own, b[kind].get(name))),
  );

/** The problem for one mesh, or why each sample needs its own. */
function share(problem: Given, centre: Prepared, others: readonly (Prepared | Error)[]): RandomProblem | string {
  const { method = {} } = problem;
  if (problem.time) return 'the problem is in time';
  if (isDiscontinuous(method as AdaptiveMethod, centre.defined, centre.mesh)) return 'the elements are discontinuous';
  const [key] =
    Object.entries(method).find(
      ([name, choice]) => choice !== undefined && (name === 'levels' || !NEUTRAL_KEYS.includes(name)),
    ) ?? [];
  if (key) return `"method.${key}" is given`;
  const moving = 'a shape, a point or a jump of the data moves with the parameters';
  try {
    const random = randomProblemOf(centre, problem);
    if (random.hasMovingEdges) return moving;
    for (const other of others) {
      // A sample at fault will be named when it is solved.
      if (other instanceof Error) return moving;
      const [own, usual] = [other, centre].map((prepared) => JSON.stringify(withoutParameters(prepared, problem)));
      if (own !== usual || !isSameMesh(centre.mesh, other.mesh)) return moving;
    }
    return (method.mesh === 'shared' ? undefined : firstRefinements(random).unresolved) ?? random;
  } catch (error) {
    // A parameter stands where a number must.
    if (error instanceof InputError || error instanceof ProblemError) return moving;
    throw error;
  }
}

/** Lays the outputs out as all methods do: the goals, then those that conditions use. */
function withExtra(estimate: MeshEstimate, extra: readonly number[]): MeshEstimate {
  const columns = [...estimate.outputs.keys(), ...extra];
  return {
    ...estimate,
    outputs: columns.map((g) => estimate.outputs[g]),
    surrogate: estimate.surrogate.select(columns),
  };
}

/** Undefined if each sample is to have a mesh of its own. */
export function setUpSharedMesh(
  problem: Given,
  centre: Prepared,
  others: readonly (Prepared | Error)[],
): Pick<Setup, 'collocate' | 'riders'> | undefined {
  const { mesh: choice, surrogate, rule, probes, steering } = problem.method ?? {};
  const random = choice === 'per-sample' ? '"method.mesh" says so' : share(problem, centre, others);
  if (typeof random === 'string') {
    const key = steering
      ? 'steering'
      : choice === 'shared'
        ? 'mesh'
        : surrogate === 'piecewise'
          ? 'surrogate'
          : undefined;
    if (!key) return undefined;
    throw new ProblemError(
      `"method.${key}" needs one mesh for all samples, but ${random}`,
      { path: ['method', key], onKey: true },
      'Remove it.',
    );
  }
  const steered = steering && steeredRun(problem, random, steering);
  let collocation: MeshCollocation | undefined;
  return {
    riders: {
      outputs: [],
      partsOf: (estimate: Estimate, g: number) => ({ space: (estimate as MeshEstimate).spaceParts[g] }),
      readersOf: (estimate: Estimate) => ({ mesh: () => (estimate as MeshEstimate).mesh }),
      meshOf: (estimate: Estimate) => ({
        cells: (estimate as MeshEstimate).mesh.cellCount,
        dofs: (estimate as MeshEstimate).dofs,
      }),
    },
    async collocate(runner: Runner, extra, aims, { signal, onCycle }) {
      if (steered)
        return withExtra(
          await steered(aims.tolerances[0], {
            signal,
            onCycle: onCycle && ((cycle) => onCycle(withExtra(cycle, extra))),
          }),
          extra,
        );
      collocation ??= new MeshCollocation(random, runner);
      const estimate = await collocation.run({
        tolerance: aims.tolerances,
        surrogateTolerance: aims.tolerances.map((_, g) => aims.extra[extra.indexOf(g)] ?? Infinity),
        keepsMesh: aims.samples !== undefined,
        surrogate,
        rule,
        probes,
        limits: {
          dofs: problem.limits?.dofs,
          samples: Math.min(aims.samples ?? Infinity, problem.limits?.samples ?? 1e5),
        },
        signal,
        onCycle: onCycle && ((cycle) => onCycle(withExtra(cycle, extra))),
      });
      return withExtra(estimate, extra);
    },
  };
}
