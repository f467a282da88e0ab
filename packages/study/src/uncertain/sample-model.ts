import type { Model } from '@x/runner';
import { SAMPLING_KEYS } from '../method.js';
import { goalExpressions, hasMesh, hasNetwork, type Problem, type UncertainProblem } from '../problem.js';
import type { FileOptions } from '../input/files.js';
import { readExpressions } from './expressions.js';

/** All that a sample depends on, and nothing else: a run with other tolerances or limits can use the same samples. */
export function sampleProblem(problem: Problem): Problem {
  const { mesh, model, parameters, fields, define, equation, dirichlet, time, initial, limits } = problem;
  const goals = goalExpressions(problem);
  const method = Object.fromEntries(
    Object.entries(problem.method ?? {}).filter(([key]) => !SAMPLING_KEYS.includes(key)),
  );
  if (hasNetwork(problem)) {
    const rest = { ...problem, title: undefined, tolerance: undefined, probabilities: undefined, format: undefined };
    return { ...rest, goals, method, limits: { dofs: limits?.dofs } };
  }
  return mesh
    ? {
        mesh,
        model,
        parameters,
        fields,
        define,
        equation,
        dirichlet,
        time,
        initial,
        goals,
        method,
        limits: { dofs: limits?.dofs, memory: limits?.memory },
      }
    : {
        model: model && { ...model, concurrency: undefined, timeout: undefined, writes: undefined },
        parameters,
        define,
        goals,
      };
}

export function checkFinite(goals: ArrayLike<number>, names: readonly string[]): void {
  for (let k = 0; k < goals.length; k++) {
    if (Number.isFinite(goals[k]) && Math.abs(goals[k]) > 1e150)
      throw new Error(`the goal ${names[k]} is ${goals[k]}, whose square would overflow`);
    if (!Number.isFinite(goals[k]))
      throw new Error(`the goal ${names[k]} is ${Number.isNaN(goals[k]) ? 'not a number' : 'infinite'}`);
  }
}

/** From the parameters' values to the goals, for a problem without a simulator. */
export async function ownModel(problem: Problem, files: FileOptions = {}): Promise<Model> {
  if (hasNetwork(problem)) return (await import('../network/samples.js')).networkModel(problem, files);
  if (hasMesh(problem)) {
    // With parameters the limit on seconds is that of the whole run.
    const { limits, method } = problem.parameters ? sampleProblem(problem) : problem;
    return (await import('./mesh-samples.js')).meshModel({ ...problem, limits, method }, files);
  }
  const { goals } = readExpressions(problem as UncertainProblem);
  const names = Object.keys(problem.goals);
  return (values) => {
    const outputs = goals.at(values);
    checkFinite(outputs, names);
    return Array.from(outputs);
  };
}
