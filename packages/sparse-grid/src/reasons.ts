import type { Names } from './adaptive/options.js';

const outputName = ({ outputs }: Names, output: number): string => outputs?.[output] ?? `output ${output}`;

/** Says that an output is rough, and in which inputs if that is known. */
export function roughness(names: Names, output: number, directions: readonly number[]): string {
  const inputs = directions.map((k) => names.inputs?.[k] ?? `input ${k}`);
  const listed = inputs.length > 6 ? [...inputs.slice(0, 6), '…'] : inputs;
  const where = inputs.length > 0 ? ` in ${listed.join(', ')}` : '';
  return `${outputName(names, output)} is not smooth${where}: a kink, a jump, a steep front or noise spoils the convergence of polynomials`;
}

export const outOfSamples = (limit: number): string => `the next cycle would pass the limit of ${limit} samples`;

export const zeroMean = (names: Names, output: number): string =>
  `the mean of ${outputName(names, output)} is zero within its bar, so a relative tolerance cannot be met; give an absolute one`;

export const belowFloor = (names: Names, output: number, hasModelError: boolean): string =>
  `the tolerance of ${outputName(names, output)} is below what ${hasModelError ? "the model's own error" : 'round-off'} allows`;

export const looseVariance = (names: Names, output: number): string =>
  `the variance and Sobol indices of ${outputName(names, output)} are less accurate than its mean; see their error bars`;

export const unresolved = (names: Names, output: number): string =>
  `${outputName(names, output)} varies between the points of the grid, as a kink, a jump, a narrow peak or a product of many inputs does`;

export const levelOutOfSamples = (limit: number): string =>
  `a level would pass its share of the limit of ${limit} samples; if the model's error is not smooth, one level is cheaper`;
