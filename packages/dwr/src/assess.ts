import type { Goal } from '@x/fem';
import { errorBar } from './estimate/error-bar.js';
import type { Estimate } from './estimate/estimator.js';
import { analyse, assessGoal, type Analysis, type GoalState, type Setting } from './goal-state.js';
import type { Level } from './level.js';
import { isAtResolution } from './obstacles.js';
import { targetOf, type Tolerance } from './tolerance.js';

/** What a cycle found for all goals. */
export interface Assessment {
  readonly goals: readonly GoalState[];
  /** With combined goals: the weights of their sum, and what its adjoint found. */
  readonly combined?: { readonly weights: Readonly<Record<string, number>>; readonly analysis: Analysis };
}

export interface Inputs {
  readonly level: Level;
  readonly setting: Setting;
  readonly estimate: (goal: Goal) => Estimate;
  readonly toleranceOf: (name: string) => Tolerance;
  readonly before: Assessment | undefined;
}

/** Each goal by its own adjoint. */
export function assessSeparately(
  { level, setting, estimate, toleranceOf, before }: Inputs,
  borrowed?: Assessment,
): Assessment {
  const goals = level.higher.problem.goalNames.map((name, k) => {
    const earlier = before?.goals[k];
    const analysis = analyse(estimate(name), setting, earlier?.analysis ?? before?.combined?.analysis);
    // Sizes that were borrowed still show how fast the error fell, once they are brought to the goal's own scale.
    const scale = earlier?.analysis ? 1 : analysis.size / (borrowed?.goals[k].history.at(-1)?.size || 1);
    const history = earlier?.history.map((observation) => ({ ...observation, size: scale * observation.size }));
    return assessGoal(name, analysis, toleranceOf(name), setting, history);
  });
  return { goals, combined: borrowed?.combined };
}

/** One over the tolerance, with the sign of the error, so that errors add up (Endtmayer, Langer and Wick, remark 5.2). */
function weightOf(tolerance: Tolerance, discrete: number, value: number): number {
  const unit = typeof tolerance === 'number' ? tolerance : tolerance.relative * (Math.abs(discrete) || Math.abs(value));
  return (value < discrete ? -1 : 1) / (unit || 1);
}

/**
 * All goals by the adjoint of their weighted sum. Errors that the sum does not show could hide in any of them, so
 * once the tolerances come near, each goal's own adjoint has the last word.
 */
export function assessCombined(inputs: Inputs): Assessment {
  const { level, setting, estimate, toleranceOf, before } = inputs;
  const { base, higher, improved } = level;
  const values = higher.problem.goalNames.map((name, k) => {
    const [discrete, value] = [base.discretisation.goal(name, base.state), higher.goal(name, improved)];
    return { name, discrete, value, weight: weightOf(toleranceOf(name), discrete, value), earlier: before?.goals[k] };
  });
  const weights = Object.fromEntries(values.map(({ name, weight, earlier }) => [name, earlier?.obstacle ? 0 : weight]));
  const analysis = analyse(estimate(weights), setting, before?.combined?.analysis);
  const {
    size,
    estimate: { noise },
  } = analysis;
  const goals = values.map(({ name, discrete, value, weight, earlier }): GoalState => {
    const unit = Math.abs(1 / weight);
    const now = { value, size: Math.max(unit * size, Math.abs(value - discrete)), noise: unit * noise };
    const history = [...(earlier?.history ?? []), now];
    const bar = errorBar(history);
    return { name, value, discrete, history, bar, target: targetOf(toleranceOf(name), value, bar), met: false };
  });
  const borrowed = { goals, combined: { weights, analysis } };
  const isNear = size <= Math.max(goals.length, noise) || isAtResolution(setting, analysis);
  return isNear || before?.goals[0].analysis ? assessSeparately(inputs, borrowed) : borrowed;
}
