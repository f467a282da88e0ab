import { diffusionGuard } from '@x/fem/internal';
import type { Model } from '@x/runner';
import type { FileOptions } from '../input/files.js';
import { prepare } from '../mesh/prepare.js';
import { solveOnMesh } from '../mesh/solve.js';
import type { MeshProblem, UncertainProblem } from '../problem.js';
import { atCentre, withValues } from './fixed-problem.js';
import type { Riders } from './setup.js';

/** The setting under which a sample with its own mesh gives, after the goals, the parts of their estimates. */
const WITH_PARTS = 'parts';

const sourcesOf = ({ time }: MeshProblem): ('space' | 'time')[] => (time ? ['space', 'time'] : ['space']);

export function partRiders(problem: MeshProblem): Riders {
  const sources = sourcesOf(problem);
  const goals = Object.keys(problem.goals).length;
  const count = goals * sources.length;
  return {
    outputs: Array.from({ length: count }, (_, k) => goals + k),
    setting: WITH_PARTS,
    partsOf: ({ outputs }, g) =>
      Object.fromEntries(
        sources.map((source, k) => [source, outputs[outputs.length - count + g * sources.length + k].mean]),
      ),
  };
}

/** Each sample adapts its own mesh, unless the setting holds one that all share. */
export function meshModel(problem: MeshProblem, files: FileOptions): Model {
  let shared: Promise<Model> | undefined;
  let guard: Promise<ReturnType<typeof diffusionGuard>> | undefined;
  const openShared = async (): Promise<Model> => {
    const [{ sampleModel }, { readRandomProblem }] = await Promise.all([
      import('@x/stochastic'),
      import('./shared-mesh.js'),
    ]);
    return sampleModel(await readRandomProblem(problem as MeshProblem & UncertainProblem, files));
  };
  return async (values, tolerance, signal, setting) => {
    if (setting !== undefined && setting !== WITH_PARTS)
      return (await (shared ??= openShared()))(values, tolerance, signal, setting);
    guard ??= prepare(atCentre(problem), files).then(({ defined, mesh }) => diffusionGuard(defined, mesh));
    const options = { ...files, tolerance: tolerance || undefined, signal };
    const { goals, cycles } = await solveOnMesh(withValues(problem, values), options, await guard);
    signal?.throwIfAborted();
    const results = Object.values(goals);
    const parts = setting ? results.flatMap((goal) => sourcesOf(problem).map((source) => goal.parts[source] ?? 0)) : [];
    return {
      outputs: [...results.map(({ value }) => value), ...parts],
      ...(problem.method?.estimator !== 'none' && {
        errors: [...results.map(({ error }) => error ?? NaN), ...parts.map(Math.abs)],
      }),
      work: cycles.reduce((sum, { dofs }) => sum + dofs, 0),
    };
  };
}
