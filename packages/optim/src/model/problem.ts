import { checked, checkedList, checkedNames, checkedPenalties, checkLength } from '../checks.js';
import { largest, type Vector } from '../dense.js';
import type { Evaluation, FitOptions, Method, Model } from '../options.js';

/** The options, checked and completed. */
export interface Problem extends Pick<FitOptions, 'scales' | 'radius' | 'gradientTolerance' | 'onIteration'> {
  model: Model;
  guess: Vector;
  names: readonly string[];
  lower: Vector;
  upper: Vector;
  data: Vector;
  centre: Vector;
  /** Residuals are counted in this unit, so that their squares neither overflow nor vanish. */
  unit: number;
  /** The factors on value − datum, and on parameter − centre. */
  weights: Vector;
  pulls: Vector;
  method: Method;
  tolerance: number;
  accuracy: number;
  rankTolerance: number;
  mostIterations: number;
  corrections: number;
}

const METHODS = ['gauss-newton', 'newton', 'bfgs', 'dfp', 'structured'];

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export function evaluationOf(answer: ReturnType<Model>): Evaluation {
  const evaluation = typeof answer === 'object' && answer && 'length' in answer ? { values: answer } : answer;
  if (evaluation?.values?.length > 0) return evaluation;
  throw new RangeError('The model must return a list of at least one value, or { values }, and not a promise.');
}

export const clamp = ({ lower, upper }: Problem, j: number, value: number): number =>
  Math.min(upper[j], Math.max(lower[j], value));

function boundsOf({ bounds, guess }: FitOptions, names: readonly string[]): Pick<Problem, 'lower' | 'upper'> {
  if (bounds) checkLength('bounds', bounds, names.length);
  const pairs = names.map((name, j) => {
    const bound = bounds?.[j] ?? [-Infinity, Infinity];
    if (typeof bound !== 'object')
      throw new RangeError(`The bounds of ${name} must be [lowest, highest], but are ${bound}.`);
    const [low, high] = bound;
    if (typeof low !== 'number' || typeof high !== 'number' || !(low <= high))
      throw new RangeError(`The bounds of ${name} must be [lowest, highest], but are [${low}, ${high}].`);
    if (guess[j] < low || guess[j] > high)
      throw new RangeError(`The guess ${guess[j]} for ${name} lies outside its bounds [${low}, ${high}].`);
    return [low, high];
  });
  return { lower: pairs.map(([low]) => low), upper: pairs.map(([, high]) => high) };
}

function checkedMethod(method: Method): Method {
  if (typeof method === 'object') checked('method.broyden', method.broyden, 'a number from 0 to 1');
  else if (!METHODS.includes(method))
    throw new RangeError(`There is no method "${method}". Choose ${METHODS.join(', ')} or { broyden }.`);
  return method;
}

/** Also evaluates the model at the guess, which tells the number and size of its values. */
export function problemOf(model: Model, options: FitOptions): { problem: Problem; first: Evaluation } {
  const count = options?.guess?.length;
  if (!count) throw new RangeError('guess must list at least one parameter.');
  const { regularisation, scales, radius, gradientTolerance, valueAccuracy, onIteration } = options;
  const guess = checkedList('guess', options.guess, count);
  const names = checkedNames(options.names, count);
  const accuracy = Math.max(Number.EPSILON, checked('valueAccuracy', valueAccuracy ?? 0, 'a number from 0 to 1'));
  const rankTolerance = options.rankTolerance ?? Math.min(0.01, Math.max(1e-8, 10 * accuracy));
  const penalties = checkedPenalties(regularisation, count);
  const settings = {
    ...boundsOf(options, names),
    centre: checkedList('regularisation.centre', regularisation?.centre ?? guess, count),
    method: checkedMethod(options.method ?? 'structured'),
    tolerance: checked('tolerance', options.tolerance ?? 1e-10, 'a number from 0 to 1'),
    rankTolerance: checked('rankTolerance', rankTolerance, 'a number between 0 and 1'),
    mostIterations: checked('mostIterations', options.mostIterations ?? 1000, 'a whole number'),
    corrections: checked('corrections', options.corrections ?? 0, 'a whole number'),
    scales: scales && checkedList('scales', scales, count, 'a positive number'),
    radius: radius === undefined ? radius : checked('radius', radius, 'a positive number'),
    gradientTolerance: checked('gradientTolerance', gradientTolerance ?? 0, 'zero or a positive number'),
  };
  let answer: ReturnType<Model>;
  try {
    answer = model([...guess]);
  } catch (cause) {
    throw new RangeError(`The model fails at the guess: ${messageOf(cause)}`, { cause });
  }
  const first = evaluationOf(answer);
  const values = checkedList("At the guess, the model's values", first.values, first.values.length);
  if (options.data && options.data.length !== values.length)
    throw new RangeError(`The model gives ${values.length} values, but there are ${options.data.length} data.`);
  const data = checkedList('data', options.data ?? 0, values.length);
  const sigmas = checkedList('sigmas', options.sigmas ?? 1, values.length, 'a positive number');
  const sizeOf = (list: Vector): number => largest(list.map((entry, i) => entry / sigmas[i]));
  const unit = 2 ** Math.round(Math.log2(sizeOf(data) || sizeOf(values) || 1));
  const weights = sigmas.map((sigma) => 1 / sigma / unit);
  const pulls = penalties.map((penalty) => Math.sqrt(penalty) / unit);
  return { problem: { ...settings, model, guess, names, accuracy, data, unit, weights, pulls, onIteration }, first };
}
