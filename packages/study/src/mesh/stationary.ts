import { adapt, type AdaptOptions } from '@x/dwr';
import { Discretisation, nodalFields, solveDiscrete, type Problem as DefinedProblem } from '@x/fem';
import type { Mesh } from '@x/mesh';
import type { Method } from '../method.js';
import type { GoalResult } from '../result.js';
import type { Stage } from './stages.js';

function solveOnce(problem: DefinedProblem, mesh: Mesh): Stage {
  const discretisation = new Discretisation(problem, mesh);
  const { state } = solveDiscrete(discretisation);
  const goals = problem.goalNames.map((name): [string, GoalResult] => {
    const value = discretisation.goal(name, state);
    return [name, { value, error: null, discrete: value, estimate: null, parts: {} }];
  });
  return {
    status: 'unchecked',
    cycle: { dofs: discretisation.dofs, cells: mesh.cellCount, goals: Object.fromEntries(goals) },
    fields: () => ({ mesh, solution: nodalFields(discretisation, state), goals: {} }),
  };
}

export function* stationaryStages(
  problem: DefinedProblem,
  first: Mesh,
  method: Method,
  options: AdaptOptions,
): Generator<Stage> {
  if (method.estimator === 'none') return yield solveOnce(problem, first);
  // The keys have been checked against the kind of problem.
  for (const { status, reason, mesh, fields, dofs, ...rest } of adapt(problem, first, {
    ...(method as AdaptOptions),
    ...options,
  }))
    yield { status, reason, cycle: { dofs, cells: mesh.cellCount, ...rest }, fields: () => ({ mesh, ...fields() }) };
}
