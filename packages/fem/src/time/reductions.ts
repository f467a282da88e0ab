import { compile, differentiate, InputError, type Scalar } from '@x/expr';
import { polynomialDegree, rewrite, variable, variablesOf } from '@x/expr/internal';
import { dependsOnSolution, dependsOnTime, isFunctional } from '../problem/symbols.js';

/** One number taken from the history of a quantity: its integral over the run, or its value at `time`. */
export interface Reduction {
  readonly time: number | undefined;
  /** @internal */
  readonly quantity: Scalar;
  /** @internal The first goal that uses it. */
  readonly goal: string;
}

/** The goals as formulas of reductions. */
export interface ReducedGoals {
  readonly reductions: readonly Reduction[];
  /** Whether the formulas are linear. */
  readonly linear: boolean;
  values(reduced: ArrayLike<number>): Float64Array;
  /** By goal, then by reduction. */
  slopes(reduced: ArrayLike<number>): Float64Array[];
}

const REDUCTIONS = ['overTime', 'atEnd', 'atTime', 'minOverTime', 'maxOverTime'];

export const isReduction = (node: Scalar): boolean => REDUCTIONS.includes(node.variable?.kind ?? '');

/** `instants` are the times that are read so far. One that differs from these only by rounding is moved there. */
function checked(name: string, goal: Scalar, start: number, end: number, instants: number[]): Scalar {
  const refuse = (message: string, suggestion: string): never => {
    throw new InputError(message, { path: ['goals', name] }, suggestion);
  };
  return rewrite([goal], (node) => {
    const { variable: meaning } = node;
    if (!meaning) return undefined;
    if ('operand' in meaning && variablesOf([meaning.operand], true).some(isReduction))
      refuse(
        'A reduction over time stands inside an integral or another reduction',
        'Put it outermost, as in overTime(integral(u)) - atEnd(integral(u)).',
      );
    if (meaning.kind === 'minOverTime' || meaning.kind === 'maxOverTime')
      refuse(
        `${meaning.kind} is for networks only`,
        'Use atTime(…, time), or a smooth stand-in such as overTime(q^20)^(1/20).',
      );
    if (meaning.kind === 'atTime') {
      const rounding = 8 * Number.EPSILON * Math.max(Math.abs(start), Math.abs(end));
      const time = instants.find((other) => Math.abs(other - meaning.time) <= rounding) ?? meaning.time;
      if (!(time > start && time <= end))
        refuse(
          `The time ${time} is not after the start and up to the end`,
          time === start
            ? 'For a value at the start, write the formula of the initial values in place of the field.'
            : `The run goes from ${start} to ${end}.`,
        );
      instants.push(time);
      return variable({ ...meaning, time });
    }
    if (isReduction(node)) return undefined;
    if (isFunctional(meaning) && !dependsOnSolution(node) && !dependsOnTime(node))
      return variable({ kind: 'atEnd', operand: node });
    return refuse(
      `The goal "${name}" varies in time, but must be one number`,
      'Put the quantity inside overTime(…) for its integral over time, or inside atEnd(…) for its last value.',
    );
  })[0];
}

export function reduceGoals(goals: ReadonlyMap<string, Scalar>, start: number, end: number): ReducedGoals {
  const names = [...goals.keys()];
  const instants = [start, end];
  const roots = Array.from(goals, ([name, goal]) => checked(name, goal, start, end, instants));
  const leaves = variablesOf(roots);
  const evaluator = (outputs: readonly Scalar[]): ((reduced: ArrayLike<number>) => Float64Array) => {
    const kernel = compile(outputs, leaves);
    return (reduced) => {
      const out = new Float64Array(outputs.length);
      kernel(1, Float64Array.from(reduced), out, out);
      return out;
    };
  };
  const gradients = roots.map((root) => evaluator(leaves.map((leaf) => differentiate(root, leaf))));
  const isUnknown = new Map(leaves.map((leaf) => [leaf.variable, Number(dependsOnSolution(leaf))]));
  return {
    reductions: leaves.map((leaf) => {
      const { kind, operand, time = end } = leaf.variable as { kind: string; operand: Scalar; time?: number };
      const goal = names[roots.findIndex((root) => variablesOf([root]).includes(leaf))];
      return { time: kind === 'overTime' ? undefined : time, quantity: operand, goal };
    }),
    linear: roots.every((root) => polynomialDegree(root, (meaning) => isUnknown.get(meaning) ?? 1) <= 1),
    values: evaluator(roots),
    slopes: (reduced) => gradients.map((gradient) => gradient(reduced)),
  };
}
