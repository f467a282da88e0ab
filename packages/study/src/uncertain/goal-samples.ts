import { SampleError, type Outcome, type Runner } from '@x/runner';
import { ProblemError } from '../errors.js';
import { hasSimulator, type Problem } from '../problem.js';
import type { Formulas } from './formulas.js';
import { checkFinite } from './sample-model.js';

/** The change of each goal when each output in turn moves by its error. */
function carriedErrors(
  goals: Formulas,
  point: readonly number[],
  outputs: readonly number[],
  errors: readonly number[],
): number[] {
  const values = Array.from(goals.at(point, outputs));
  return errors.reduce(
    (sums, error, k) => {
      const changes = [error, -error].map((step) =>
        goals.at(point, outputs.with(k, outputs[k] + step)).map((value, g) => Math.abs(value - values[g]) || 0),
      );
      return sums.map((sum, g) => sum + Math.max(changes[0][g], changes[1][g]));
    },
    values.map(() => 0),
  );
}

/** A runner whose outputs are the goals, followed by the outputs `extra` of the model. */
export function goalRunner(problem: Problem, runner: Runner, goals: Formulas, extra: readonly number[] = []): Runner {
  const names = Object.keys(problem.goals);
  const highest = Math.max(goals.used.at(-1) ?? -1, extra.at(-1) ?? -1);
  const convert = (
    point: readonly number[],
    { outputs, errors: reported, work }: Outcome,
    tolerance?: number,
  ): Outcome => {
    if (highest >= outputs.length) {
      const path = [highest === goals.used.at(-1) ? 'goals' : 'probabilities'];
      throw new ProblemError(
        `There is no output[${highest}]: the simulator gives ${outputs.length} ${outputs.length === 1 ? 'number' : 'numbers'}`,
        { path, onKey: true },
        'Outputs count from 0.',
      );
    }
    const used = goals.used.map((k) => outputs[k]);
    const values = Array.from(goals.at(point, used));
    try {
      checkFinite(values, names);
    } catch (error) {
      throw new SampleError(point, 1, (error as Error).message);
    }
    const errors =
      reported ?? (tolerance === undefined || !problem.method?.levels ? undefined : outputs.map(() => tolerance));
    return {
      outputs: [...values, ...extra.map((k) => outputs[k])],
      errors: errors && [
        ...carriedErrors(
          goals,
          point,
          used,
          goals.used.map((k) => errors[k]),
        ),
        ...extra.map((k) => errors[k]),
      ],
      work,
    };
  };
  if (!hasSimulator(problem) && extra.length === 0) return runner;
  return {
    evaluate: async (points, options) =>
      (await runner.evaluate(points, { ...options, onSample: undefined })).map((outcome, k) =>
        convert(points[k], outcome, options?.tolerance),
      ),
    close: () => runner.close(),
  };
}
