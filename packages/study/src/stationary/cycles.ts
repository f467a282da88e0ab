import { adapt, type AdaptOptions, type Cycle, type CycleFields } from '@x/dwr';
import { Discretisation, nodalFields, solveDiscrete, type Problem as DefinedProblem } from '@x/fem';
import type { Mesh } from '@x/mesh';
import type { Method } from '../method.js';
import type { GoalResult } from '../result.js';

/** A cycle of the adaptive loop, or the single solve that stands in for it. */
export interface Step extends Omit<Cycle, 'status' | 'goals'> {
  readonly status: Cycle['status'] | 'unchecked';
  readonly goals: Readonly<Record<string, GoalResult>>;
}

function solveOnce(problem: DefinedProblem, mesh: Mesh): Step {
  const discretisation = new Discretisation(problem, mesh);
  const { state } = solveDiscrete(discretisation);
  const goals = problem.goalNames.map((name): [string, GoalResult] => {
    const value = discretisation.goal(name, state);
    return [name, { value, error: null, discrete: value, estimate: null, parts: {} }];
  });
  const fields = (): CycleFields => ({ solution: nodalFields(discretisation, state), goals: {} });
  return { mesh, dofs: discretisation.dofs, status: 'unchecked', goals: Object.fromEntries(goals), fields };
}

export function stationarySteps(
  problem: DefinedProblem,
  mesh: Mesh,
  method: Method,
  options: AdaptOptions,
): Iterable<Step> {
  const { estimator } = method;
  return estimator === 'none' ? [solveOnce(problem, mesh)] : adapt(problem, mesh, { ...method, estimator, ...options });
}
