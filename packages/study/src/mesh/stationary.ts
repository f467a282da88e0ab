import { adapt, type AdaptOptions } from '@x/dwr';
import { isDiscontinuous } from '@x/dwr/internal';
import { Discretisation, nodalFields, solveDiscrete, type Problem as DefinedProblem } from '@x/fem';
import { brokenFields, brokenProblem, BrokenSystem, solveBrokenFirst } from '@x/fem/internal';
import type { Mesh } from '@x/mesh';
import type { Fields } from '../fields.js';
import type { Method } from '../method.js';
import type { GoalResult } from '../result.js';
import type { Stage } from '../stages.js';

function unchecked(
  { goalNames }: DefinedProblem,
  dofs: number,
  mesh: Mesh,
  valueOf: (goal: string) => number,
  functions: () => Pick<Fields, 'solution' | 'degrees'>,
): Stage {
  const goals = goalNames.map((name): [string, GoalResult] => {
    const value = valueOf(name);
    return [name, { value, error: null, discrete: value, estimate: null, parts: {} }];
  });
  return {
    status: 'unchecked',
    cycle: { dofs, cells: mesh.cellCount, goals: Object.fromEntries(goals) },
    fields: () => ({ mesh, ...functions(), goals: {} }),
  };
}

function solveOnce(problem: DefinedProblem, mesh: Mesh): Stage {
  const discretisation = new Discretisation(problem, mesh);
  const { state } = solveDiscrete(discretisation);
  return unchecked(
    problem,
    discretisation.dofs,
    mesh,
    (name) => discretisation.goal(name, state),
    () => ({ solution: nodalFields(discretisation, state) }),
  );
}

function solveBrokenOnce(problem: DefinedProblem, mesh: Mesh, { linearisation, solver }: Method): Stage {
  const degrees = new Uint8Array(mesh.cellCount).fill(Math.max(...problem.fields.map(({ degree }) => degree)));
  const system = new BrokenSystem(brokenProblem(problem, mesh, linearisation), mesh, degrees);
  const { state } = solveBrokenFirst(system, { solver: solver === 'multigrid' ? undefined : solver });
  return unchecked(
    problem,
    system.space.size,
    mesh,
    (name) => system.goal(name, state),
    () => ({ solution: brokenFields(system.space, state), degrees }),
  );
}

export function* stationaryStages(
  problem: DefinedProblem,
  first: Mesh,
  method: Method,
  options: AdaptOptions,
): Generator<Stage> {
  if (method.estimator === 'none')
    return yield (isDiscontinuous(method as AdaptOptions, problem, first) ? solveBrokenOnce : solveOnce)(
      problem,
      first,
      method,
    );
  // The keys have been checked against the kind of problem.
  for (const { status, reason, mesh, fields, dofs, ...rest } of adapt(problem, first, {
    ...(method as AdaptOptions),
    ...options,
  }))
    yield { status, reason, cycle: { dofs, cells: mesh.cellCount, ...rest }, fields: () => ({ mesh, ...fields() }) };
}
