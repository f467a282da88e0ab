import { combine, dotEach, minus } from '../dense.js';
import type { Objective, Point, Sample } from '../model/objective.js';
import { actualGain, predictedGain, trialOf, type Region } from './step.js';

/**
 * Bends a step that gains less than `wanted` back into a curved valley, by second-order corrections (Fletcher, 1982): the
 * step is solved again, with the residuals shifted by what the Jacobian failed to predict.
 */
export function corrected(
  objective: Objective,
  point: Point,
  first: Sample,
  region: Region,
  wanted: number,
): Sample | undefined {
  const { problem } = objective;
  const { columns } = point;
  let trial = first;
  for (let count = 0; count < problem.corrections; count++) {
    const lack = wanted - actualGain(point, trial);
    if (!(lack > 0)) break;
    const step = minus(trial.parameters, point.parameters);
    const residuals = minus(trial.residuals, combine(columns, step));
    const shifted = { ...point, residuals, gradient: dotEach(columns, residuals) };
    const parameters = trialOf(problem, shifted, {}, region);
    const promise = predictedGain(shifted, {}, minus(parameters, point.parameters)) - predictedGain(shifted, {}, step);
    if (!(promise > lack / 2)) break;
    const next = objective.evaluate(parameters);
    // Only the model's last answer may be asked for its Jacobian.
    if (!next || next.cost >= trial.cost) return trial.cost < point.cost ? objective.evaluate(trial.parameters) : trial;
    trial = next;
  }
  return trial;
}
