import type { Finding, Verdict } from '@x/dwr/internal';
import { total } from '@x/fem/internal';
import { modelErrorsOf, type ModelError } from '@x/sparse-grid/internal';

/** The judges may have missed samples that two answers differ more on. */
export const DISTANCE_MARGIN = 2;
/** The probabilities of rare samples are rough, and few of them are heard. */
const RARE_MARGIN = 2;

/** The error that a mesh leaves in each goal, over the distribution of the parameters. */
export interface MeshErrors {
  readonly errors: readonly ModelError[];
  /** The rounding error of a sample. */
  readonly noise: readonly number[];
  /** The most that the higher degree added to a judge. */
  readonly gains: readonly number[];
  /** Why the mesh has not reached its budget, if it has not. */
  readonly shortfall?: string;
}

export const sizeOf = ({ perCell }: Finding): number => total(perCell);

const barOf = (finding: Finding, value: number, { safety }: Verdict): number =>
  safety * sizeOf(finding) + finding.noise + DISTANCE_MARGIN * Math.abs(finding.value - value);

/** Each sample's bar for each goal, on the mesh of these findings or on a coarser one that gave these `outputs`. */
export const barsOf = (
  findings: readonly (readonly Finding[])[],
  verdicts: readonly Verdict[],
  outputs: readonly (readonly number[])[],
): number[][] => findings.map((own, k) => own.map((finding, g) => barOf(finding, outputs[k][g], verdicts[g])));

/** From scattered samples. */
export function errorsOf(
  findings: readonly (readonly Finding[])[],
  verdicts: readonly Verdict[],
  outputs: readonly (readonly number[])[],
): MeshErrors {
  return {
    errors: modelErrorsOf(barsOf(findings, verdicts, outputs)),
    noise: verdicts.map((_, g) => findings.reduce((sum, own) => sum + own[g].noise, 0) / findings.length),
    gains: verdicts.map((_, g) => Math.max(...outputs.map((own) => Math.abs(own[verdicts.length + g])))),
  };
}

/** Adds what the bars of rare samples have beyond the usual, each with the probability for which it stands. */
export function withRareErrors(
  { mean, rms }: ModelError,
  bars: readonly number[],
  weights: readonly number[],
): ModelError {
  return {
    mean: bars.reduce((sum, bar, k) => sum + RARE_MARGIN * weights[k] * Math.max(0, bar - mean), mean),
    rms: Math.hypot(rms, ...bars.map((bar, k) => RARE_MARGIN * Math.sqrt(weights[k]) * Math.max(0, bar - rms))),
  };
}
