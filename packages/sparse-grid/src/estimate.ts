import type { ModelError } from './model-error.js';
import type { Surrogate } from './surrogate/surrogate.js';

/** The statistics of one output. Each error is a bar: the true figure lies within it. */
export interface OutputEstimate {
  readonly mean: number;
  readonly error: number;
  /** The part of `error` that is the model's own. */
  readonly modelError: number;
  /** What the latest refinements and the probes added to `mean`. */
  readonly correction: number;
  readonly variance: number;
  /** Infinity if the samples are too few for the output's heavy tails. */
  readonly varianceError: number;
  /** Of the surrogate's first and total Sobol indices. */
  readonly sobolError: number;
  /** The root mean square of the surrogate's error. */
  readonly surrogateError: number;
  /** The inputs in which the output has a kink, a jump or a steep front. */
  readonly roughIn: readonly number[];
}

/** The result of a run, or its state after a cycle. */
export interface Estimate {
  /** `converged` if every mean meets its tolerance. */
  readonly status: 'running' | 'converged' | 'limit';
  /** What ended the run, with the status `limit`. */
  readonly reason?: string;
  readonly warnings: readonly string[];
  readonly samples: number;
  readonly outputs: readonly OutputEstimate[];
  readonly surrogate: Surrogate;
}

/** If two standard deviations differ by at most `error`, how far their variances may. */
export const varianceGap = (variance: number, error: number): number => error * (2 * Math.sqrt(variance) + error);

/** Of a ratio of two variances that are each within `varianceError`. */
export function shareError(variance: number, varianceError: number): number {
  return varianceError === 0 ? 0 : Math.min(1, (2 * varianceError) / variance);
}

/** The bars of an output once the model's own error is allowed for. */
export function withModelError(output: OutputEstimate, { mean: modelError, rms }: ModelError): OutputEstimate {
  const gap = varianceGap(output.variance, rms);
  return {
    ...output,
    error: output.error + modelError,
    modelError: output.modelError + modelError,
    varianceError: output.varianceError + gap,
    sobolError: Math.min(1, output.sobolError + shareError(output.variance, gap)),
    surrogateError: output.surrogateError + rms,
  };
}

/** Widens all bars by an error that is smooth in the inputs, and so was no noise to the method. The status stays. */
export function withModelErrors(estimate: Estimate, errors: readonly ModelError[]): Estimate {
  return {
    ...estimate,
    outputs: estimate.outputs.map((output, o) => withModelError(output, errors[o])),
    surrogate: estimate.surrogate.widened(errors.map(({ rms }) => rms)),
  };
}
