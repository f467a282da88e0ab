import { SolveError } from '@x/fem';
import type { RandomProblem } from './random-problem.js';

/** Does the work of one sample, and names its values if that fails. */
export function atSample<Result>({ names }: RandomProblem, values: readonly number[], work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
    const named = names.map((name, k) => `${name} = ${values[k]}`).join(', ');
    throw new SolveError('sample', `The sample ${named} failed: ${error.message}`, error.suggestion);
  }
}
