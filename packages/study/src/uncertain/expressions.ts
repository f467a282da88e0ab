import { createScope, InputError, type Definition, type Scope } from '@x/expr';
import { namesIn } from '../input/names.js';
import { ProblemError } from '../errors.js';
import { asProblemError } from '../input/lower-errors.js';
import { expressionOf, hasSimulator, hasSolver, type UncertainProblem } from '../problem.js';
import { networkCalls, withCallsAsGoals, type NetworkCall } from './condition-calls.js';
import { Formulas } from './formulas.js';

/** The goals and the conditions, in terms of what a sample returns: a simulator's outputs, or the goals on a mesh. */
export interface Expressions {
  readonly goals: Formulas;
  /** The same, one by one. */
  readonly eachGoal: readonly Formulas[];
  readonly events: ReadonlyMap<string, Formulas>;
}

type Definitions = Record<string, Definition>;

const isName = (name: string): boolean =>
  name.length <= 200 &&
  /^[\p{L}_][\p{L}\p{M}\p{Nd}_]*(?:[ .-][\p{L}\p{M}\p{Nd}_]+)*$/u.test(name) &&
  !['and', 'or', 'not', 'pi', 'output'].includes(name);
const mentions = (text: string, name: string): boolean => namesIn(text).includes(name);

function scopeOf(problem: UncertainProblem, define: Definitions): Scope {
  const lists = hasSolver(problem) || hasSimulator(problem) ? ['output'] : [];
  return createScope({ dimension: 0, parameters: Object.keys(problem.parameters), lists, define });
}

/** Of a problem with a mesh or a network, the definitions that are plain formulas, which conditions may use. */
function plainDefinitions(problem: UncertainProblem): Definitions {
  let define: Definitions = Object.fromEntries(
    Object.entries(problem.define ?? {}).filter(([, value]) => typeof value !== 'object' || Array.isArray(value)),
  );
  for (;;) {
    try {
      scopeOf(problem, define);
      return define;
    } catch (error) {
      const [section, name] = error instanceof InputError ? error.location.path : [];
      if (section !== 'define') throw error;
      define = Object.fromEntries(Object.entries(define).filter(([other]) => other !== name));
    }
  }
}

function checkNames({ parameters, define = {}, mesh, fields = {} }: UncertainProblem): void {
  const regional = mesh
    ? undefined
    : Object.keys(define).find((name) => typeof define[name] === 'object' && !Array.isArray(define[name]));
  if (regional)
    throw new ProblemError(
      `"${regional}" is given per region, but there is no mesh`,
      { path: ['define', regional] },
      'Give one expression.',
    );
  const inUse = mesh ? ['x', 'y', ...Object.entries(fields).flatMap(([name, { test }]) => [name, test])] : [];
  const clash = Object.keys(parameters).find((name) => Object.hasOwn(define, name) || inUse.includes(name));
  if (clash)
    throw new ProblemError(
      `The name "${clash}" is already taken`,
      { path: ['parameters', clash], onKey: true },
      'Choose another name.',
    );
}

/** Puts an output in place of each call, padded so that later faults keep their places. */
function withOutputs(text: string, calls: readonly NetworkCall[], sampled: readonly string[]): string {
  return calls.reduceRight(
    (rest, { text: call, start }) =>
      rest.slice(0, start) + `output[${sampled.indexOf(call)}]`.padEnd(call.length) + rest.slice(start + call.length),
    text,
  );
}

function readEvents(
  problem: UncertainProblem,
  define: Definitions,
  goals: Readonly<Record<string, string>>,
): Map<string, Formulas> {
  const names = Object.keys(problem.parameters);
  const isTaken = (name: string): boolean => names.includes(name) || Object.hasOwn(define, name);
  const named = Object.entries(goals).filter(([name]) => isName(name) && !isTaken(name));
  const scope = scopeOf(problem, { ...define, ...Object.fromEntries(named) });
  const calls = networkCalls(problem);
  const sampled = Object.values(withCallsAsGoals(problem).goals).map(expressionOf);
  return new Map(
    Object.entries(problem.probabilities ?? {}).map(([event, given]) => {
      const [text, path] = [expressionOf(given), ['probabilities', event]];
      const plain = withOutputs(
        text,
        calls.filter((call) => call.event === event),
        sampled,
      );
      const ambiguous = Object.keys(goals).find(
        (name) => isTaken(name) && expressionOf(problem.goals[name]).trim() !== name && mentions(plain, name),
      );
      if (ambiguous)
        throw new InputError(`"${ambiguous}" names both a goal and something else`, { path }, 'Rename the goal.');
      if (hasSolver(problem) && mentions(text, 'output'))
        throw new InputError('Only a simulator has outputs', { path }, 'Use the names of the goals.');
      const condition = scope.condition(plain, path);
      return [event, new Formulas([condition], names)];
    }),
  );
}

/** Throws a `ProblemError` for a fault in any of them. The goals of a problem with a mesh are read with its equation. */
export function readExpressions(problem: UncertainProblem): Expressions {
  try {
    checkNames(problem);
    const define = hasSolver(problem) ? plainDefinitions(problem) : (problem.define ?? {});
    const texts = Object.entries(problem.goals).map(([name, goal], k) => [
      name,
      hasSolver(problem) ? `output[${k}]` : expressionOf(goal),
    ]);
    const scope = scopeOf(problem, define);
    const roots = texts.map(([name, text]) => scope.scalar(text, ['goals', name], 'goal'));
    const names = Object.keys(problem.parameters);
    return {
      goals: new Formulas(roots, names),
      eachGoal: roots.map((root) => new Formulas([root], names)),
      events: readEvents(problem, define, Object.fromEntries(texts)),
    };
  } catch (error) {
    throw asProblemError(error, problem);
  }
}
