import type { Finding } from '@x/dwr/internal';
import type { Mesh } from '@x/mesh';

// How a task travels to a sample as the `setting` of a runner, and how its findings come back as outputs.

export interface Task {
  /** `values` gives each goal, then what the higher degree added to each. */
  readonly kind: 'values' | 'findings';
  /** The refinements of the first mesh, with one character per cell. */
  readonly chain: readonly string[];
}

const ZERO = '0'.charCodeAt(0);

export const depthsAsText = (depths: Uint8Array): string =>
  Array.from(depths, (depth) => String.fromCharCode(ZERO + depth)).join('');
export const depthsFromText = (text: string): Uint8Array =>
  Uint8Array.from(text, (character) => character.charCodeAt(0) - ZERO);

export const packFindings = (findings: readonly Finding[]): number[] =>
  findings.flatMap(({ value, discrete, noise, magnitude, perCell, perVertex, roughness, kept }) => [
    value,
    discrete,
    noise,
    magnitude,
    ...perCell,
    ...perVertex,
    ...roughness,
    ...kept,
  ]);

export function unpackFindings(outputs: readonly number[], { cellCount, vertexCount }: Mesh): Finding[] {
  const findings: Finding[] = [];
  let next = 0;
  const take = (count: number): Float64Array => Float64Array.from(outputs.slice(next, (next += count)));
  while (next < outputs.length) {
    const [value, discrete, noise, magnitude] = take(4);
    const [perCell, perVertex, roughness, kept] = [cellCount, vertexCount, vertexCount, vertexCount].map(take);
    findings.push({ value, discrete, noise, magnitude, perCell, perVertex, roughness, kept });
  }
  return findings;
}

export const valuesOf = (goals: readonly Pick<Finding, 'value' | 'discrete'>[]): number[] => [
  ...goals.map(({ value }) => value),
  ...goals.map(({ value, discrete }) => value - discrete),
];
