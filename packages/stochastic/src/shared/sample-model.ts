import { examine, solveForGoals } from '@x/dwr/internal';
import { Discretisation, solveDiscrete, SolveError, type Problem, type Solution } from '@x/fem';
import type { Mesh, Refinement } from '@x/mesh';
import { grow } from '@x/mesh/internal';
import type { Model } from '@x/runner';
import type { RandomProblem } from '../random-problem.js';
import { depthsFromText, packFindings, valuesOf, type Task } from './protocol.js';

/** A mesh, and for a nonlinear problem the solution at the centre of the parameters, from which every sample starts. */
interface Stage {
  readonly chain: readonly string[];
  readonly mesh: Mesh;
  readonly centre: Pick<Solution, 'discretisation' | 'state'> | undefined;
}

function solveCentre(problem: Problem, mesh: Mesh, before?: Stage['centre'], refinement?: Refinement): Stage['centre'] {
  if (problem.linear) return undefined;
  const discretisation = new Discretisation(problem, mesh, { quadratureEnrichment: 1 });
  const start = before && { state: discretisation.interpolate(before.discretisation, before.state, refinement) };
  try {
    return { discretisation, state: solveDiscrete(discretisation, start).state };
  } catch (error) {
    // Each sample then tries for itself, and names its values if it fails.
    if (error instanceof SolveError) return undefined;
    throw error;
  }
}

/** What a runner evaluates for a `MeshCollocation`. An answer does not depend on the samples before it. */
export function sampleModel(problem: RandomProblem): Model {
  let stage: Stage | undefined;
  const stageOf = (chain: readonly string[]): Stage => {
    if (!stage?.chain.every((step, k) => step === chain[k]))
      stage = { chain: [], mesh: problem.mesh, centre: solveCentre(problem.centre, problem.mesh) };
    while (stage.chain.length < chain.length) {
      const refinement = grow(stage.mesh, depthsFromText(chain[stage.chain.length]));
      const centre = solveCentre(problem.centre, refinement.mesh, stage.centre, refinement);
      stage = { chain: chain.slice(0, stage.chain.length + 1), mesh: refinement.mesh, centre };
    }
    return stage;
  };
  return (values, _tolerance, _signal, setting = '{}') => {
    const { kind = 'values', chain = [] }: Partial<Task> = JSON.parse(setting);
    const sample = problem.at(values);
    const { mesh, centre } = stageOf(chain);
    return kind === 'values'
      ? valuesOf(solveForGoals(sample, mesh, centre?.state))
      : packFindings(examine(sample, mesh, problem.mesh, centre?.state));
  };
}
