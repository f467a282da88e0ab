import type { Finding, Verdict } from '@x/dwr';
import { modelErrorsOf, type ModelError } from '@x/sparse-grid';
import { valuesOf } from './protocol.js';

/** The judges may have missed samples that two answers differ more on. */
export const DISTANCE_MARGIN = 2;

/** The error that a mesh leaves in each goal, over the distribution of the parameters. */
export interface MeshErrors {
  readonly errors: readonly ModelError[];
  /** The rounding error of a sample. */
  readonly noise: readonly number[];
  /** The root mean square of what the higher degree added, in the samples that were asked. */
  readonly gains: readonly number[];
  /** Why the mesh has not reached its budget, if it has not. */
  readonly shortfall?: string;
}

export const sizeOf = ({ perCell }: Finding): number => perCell.reduce((sum, indicator) => sum + indicator, 0);

/** Of the mesh of these findings, or of a coarser one that gave these `outputs` for the same samples. */
export function errorsOf(
  findings: readonly (readonly Finding[])[],
  verdicts: readonly Verdict[],
  outputs: readonly (readonly number[])[] = findings.map(valuesOf),
): MeshErrors {
  const mean = (read: (k: number) => number): number =>
    findings.reduce((sum, _, k) => sum + read(k), 0) / findings.length;
  const barOf = (finding: Finding, value: number, { safety }: Verdict): number =>
    safety * sizeOf(finding) + finding.noise + DISTANCE_MARGIN * Math.abs(finding.value - value);
  return {
    errors: modelErrorsOf(
      findings.map((own, k) => own.map((finding, g) => barOf(finding, outputs[k][g], verdicts[g]))),
    ),
    noise: verdicts.map((_, g) => mean((k) => findings[k][g].noise)),
    gains: verdicts.map((_, g) => Math.sqrt(mean((k) => outputs[k][verdicts.length + g] ** 2))),
  };
}
