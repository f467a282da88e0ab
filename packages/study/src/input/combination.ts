import { suggestName } from '@x/expr/internal';
import { ProblemError } from '../errors.js';
import { NETWORK_METHOD_KEYS, SAMPLING_KEYS } from '../method.js';
import { hasSimulator, hasSolver, type Problem } from '../problem.js';
import { checkFitKeys } from './fit-keys.js';
import { keysOf, refuse } from './keys.js';
import { SIMULATOR_KEYS } from './model-schema.js';
import { NETWORK_KEYS } from './network-schema.js';
import { EQUATION } from './schema.js';
import { checkTimeKeys } from './time-keys.js';

/** A problem is stated either by a model or by a weak form. */
function checkStatement(problem: Problem): void {
  if (problem.model) {
    const foreign = keysOf(problem.model).find((key) => key in SIMULATOR_KEYS);
    if (foreign)
      refuse(
        ['model', foreign],
        'belongs to a simulator, which cannot be combined with a mesh',
        'Remove one of the two.',
      );
    const clash = (['fields', 'equation', 'dirichlet'] as const).find((key) => problem[key] !== undefined);
    if (!clash) return;
    throw new ProblemError(
      `"${clash}" cannot be combined with "model"`,
      { path: [clash], onKey: true },
      'A model has its own "degree" and "conditions". To go beyond it, start from the weak form that "goalpost check" prints.',
    );
  }
  const missing = (['fields', 'equation'] as const).find((key) => problem[key] === undefined);
  if (!missing) return;
  const advice =
    missing === 'fields' ? 'Name the unknowns, as in "u: { test: v }", or use a ready-made "model".' : EQUATION;
  throw new ProblemError(`"${missing}" is missing`, { path: [missing] }, advice);
}

function checkPlaceholders({ model = {}, parameters = {} }: Problem): void {
  const known = [...Object.keys(parameters), 'tolerance'];
  model.command?.forEach((word, k) => {
    const stray = /\s/.test(word)
      ? undefined
      : [...word.matchAll(/(?<!\$)\{(\w+)\}/g)].find(([, name]) => !known.includes(name));
    if (!stray) return;
    const suggestion = `${suggestName(stray[1], known)} If the braces are meant for the program, put a space inside them.`;
    throw new ProblemError(`"${stray[0]}" names no parameter`, { path: ['model', 'command', k] }, suggestion);
  });
}

function checkSimulator({ model = {} }: Problem): void {
  const { umbridge, command, name } = model;
  if (umbridge === undefined && command === undefined)
    refuse(
      ['model'],
      'names no simulator',
      'Give "{ command: [program, argument] }" or "{ umbridge: URL, name: NAME }".',
    );
  const stray = (umbridge === undefined ? ['name', 'config'] : ['command']).find((key) => keysOf(model).includes(key));
  if (stray)
    refuse(
      ['model', stray],
      `cannot be combined with "${umbridge === undefined ? 'command' : 'umbridge'}"`,
      'Remove it.',
    );
  if (umbridge !== undefined && name === undefined)
    throw new ProblemError(
      '"model.name" is missing',
      { path: ['model', 'name'] },
      'Name the model on the server, as in "name: forward".',
    );
}

function checkWithoutMesh(problem: Problem): void {
  const needsMesh =
    problem.fields ??
    problem.equation ??
    problem.dirichlet ??
    problem.time ??
    problem.initial ??
    keysOf(problem.model).find((key) => !(key in SIMULATOR_KEYS));
  if (needsMesh !== undefined || (!problem.parameters && !problem.model)) {
    throw new ProblemError(
      '"mesh" is missing',
      { path: ['mesh'] },
      'Give a shape or a file, as in "mesh: { shape: { interval: [0, 1] } }". Plain formulas need "parameters" instead.',
    );
  }
  if (problem.model) checkSimulator(problem);
  if (!problem.parameters)
    throw new ProblemError(
      '"parameters" is missing',
      { path: ['parameters'] },
      'Name the inputs of the simulator, as in "y1: { uniform: [-1, 1] }".',
    );
  checkPlaceholders(problem);
  const foreign = keysOf(problem.method).find((key) => !SAMPLING_KEYS.includes(key));
  if (foreign) refuse(['method', foreign], 'needs a mesh', 'Remove it.');
}

function checkNetwork(problem: Problem): void {
  const { method = {}, define = {} } = problem;
  const foreign = (['mesh', 'model', 'fields', 'equation', 'dirichlet', 'initial'] as const).find(
    (key) => problem[key],
  );
  if (foreign)
    refuse([foreign], 'cannot be combined with "network"', 'Remove it. The model of the pipes is "method.model".');
  const regional = Object.keys(define).find((name) => typeof define[name] === 'object' && !Array.isArray(define[name]));
  if (regional) refuse(['define', regional], 'must be one expression', 'A schedule stands where it is used.');
  const known = [...NETWORK_METHOD_KEYS, ...SAMPLING_KEYS, 'refine', 'estimator'];
  const stray = keysOf(method).find((key) => !known.includes(key));
  if (stray) refuse(['method', stray], 'needs a mesh', 'Remove it.');
  if (method.estimator === 'energy' || method.estimator === 'l2')
    refuse(['method', 'estimator'], `cannot be "${method.estimator}" for a network`, 'Choose "goal" or "none".');
  const unknown = keysOf(method.scales).find((name) => !Object.hasOwn(problem.goals, name));
  if (unknown) refuse(['method', 'scales', unknown], 'names no goal', suggestName(unknown, Object.keys(problem.goals)));
}

function checkWithoutNetwork(problem: Problem): void {
  const key = keysOf(problem).find((name) => name in NETWORK_KEYS);
  const choice = keysOf(problem.method).find((name) => NETWORK_METHOD_KEYS.includes(name));
  const path = key ? [key] : choice && ['method', choice];
  if (path) refuse(path, 'needs a "network"', 'Name a GasLib file or write the network out, or remove it.');
  if (!problem.mesh) return checkWithoutMesh(problem);
  checkStatement(problem);
  checkTimeKeys(problem);
}

function checkSampling(problem: Problem): void {
  const { parameters, method = {} } = problem;
  const isSolved = hasSolver(problem);
  if (!parameters) {
    const key = keysOf(method).find((name) => SAMPLING_KEYS.includes(name) || name === 'scales');
    const path = problem.probabilities
      ? ['probabilities']
      : key
        ? ['method', key]
        : problem.limits?.samples && ['limits', 'samples'];
    if (path)
      refuse(
        path,
        'needs random parameters',
        'Add some, as in "parameters: { y1: { uniform: [-1, 1] } }", or remove it.',
      );
    return;
  }
  if (method.estimator === 'none')
    refuse(['method', 'estimator'], 'cannot be "none" with random parameters', 'Remove it.');
  if (method.levels !== undefined && !isSolved && !hasSimulator(problem))
    refuse(['method', 'levels'], 'needs a model that takes a tolerance', 'Remove it: formulas are exact.');
  for (const key of ['mesh', 'steering'] as const)
    if (method[key] !== undefined && !problem.mesh) refuse(['method', key], 'needs a mesh', 'Remove it.');
  const { command } = problem.model ?? {};
  if (command && command.some((word) => word.includes('{tolerance}')) !== (method.levels !== undefined)) {
    refuse(
      ['model', 'command'],
      'must hold "{tolerance}" if, and only if, "method.levels" is given',
      'For a program that takes a tolerance, add both; "levels: 1" is the usual choice.',
    );
  }
  const clash =
    method.surrogate === 'piecewise' &&
    (problem.network !== undefined ? 'surrogate' : keysOf(method).find((key) => key === 'rule' || key === 'levels'));
  if (clash)
    refuse(
      ['method', clash],
      clash === 'surrogate' ? 'cannot be "piecewise" with a network' : 'does not apply to a piecewise surrogate',
      'Remove it.',
    );
  const unbounded = Object.entries(parameters).find(([, given]) => 'normal' in given || 'lognormal' in given);
  if (unbounded && (method.rule === 'leja' || method.rule === 'clenshaw-curtis')) {
    refuse(
      ['method', 'rule'],
      `cannot be "${method.rule}", since ${unbounded[0]} is not bounded`,
      'Choose "weighted-leja" or "gauss".',
    );
  }
}

/** Checks that the keys, each right by itself, make one problem together. */
export function checkCombination(problem: Problem): Problem {
  checkFitKeys(problem);
  if (problem.network === undefined) checkWithoutNetwork(problem);
  else checkNetwork(problem);
  if (!problem.measurements) checkSampling(problem);
  return problem;
}
