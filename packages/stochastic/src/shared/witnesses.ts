import type { Finding } from '@x/dwr/internal';
import type { Distribution } from '@x/sparse-grid';
import { neighbourhoods } from '@x/sparse-grid/internal';
import type { MeshErrors } from './mesh-errors.js';
import type { Sample } from './samples.js';

/** A sample from a part of the range that is too rare for a jury, and the probability for which it stands. */
export interface Witness {
  readonly point: readonly number[];
  readonly weight: number;
}

/** The higher degree may add this many times more to a sample than to any judge, by chance. */
const CHANCE = 2;
const [DRAWS_BY_GAIN, DRAWS_AT_RIM] = [8, 6];
/** The rim has this probability. Its draws are even in the logarithm of what lies further out, down to the second. */
const [RIM, OUTERMOST] = [1 / 16, 1e-4];

/** A sample with the probability around it. */
interface Candidate extends Sample {
  readonly share: number;
  readonly radius: number;
}

function normalised(masses: readonly number[]): number[] {
  const total = masses.reduce((sum, mass) => sum + mass, 0);
  return masses.map((mass) => mass / total);
}

/** Systematic sampling, with the weights of Horvitz and Thompson. */
function draw(candidates: readonly Candidate[], chances: readonly number[], draws: number): (Candidate & Witness)[] {
  let reached = 0.5;
  return candidates.flatMap((candidate, k) => {
    const before = Math.floor(reached);
    reached += draws * chances[k];
    const times = Math.floor(reached) - before;
    return times > 0 ? { ...candidate, weight: (times * candidate.share) / (draws * chances[k]) } : [];
  });
}

function atRim(candidates: readonly Candidate[]): (Candidate & Witness)[] {
  const [rim, masses]: [Candidate[], number[]] = [[], []];
  let beyond = 0;
  for (const candidate of candidates.toSorted((a, b) => b.radius - a.radius)) {
    if (beyond >= RIM) break;
    rim.push(candidate);
    masses.push(Math.log1p(candidate.share / (beyond + OUTERMOST)));
    beyond += candidate.share;
  }
  return draw(rim, normalised(masses), DRAWS_AT_RIM);
}

/** An error grows like the gain or like its square. */
function byGain(candidates: readonly Candidate[], gainOf: (sample: Sample) => number): Witness[] {
  const sorted = candidates.toSorted((a, b) => gainOf(b) - gainOf(a));
  const [linear, squared] = [1, 2].map((power) =>
    normalised(sorted.map((candidate) => candidate.share * (gainOf(candidate) / gainOf(sorted[0])) ** power)),
  );
  return draw(
    sorted,
    linear.map((chance, k) => (chance + squared[k]) / 2),
    DRAWS_BY_GAIN,
  );
}

/**
 * By goal, a few of the samples to which the higher degree added more than to any judge. A gain that all samples have may
 * hide such a one, so a few come from the rim of the range too.
 */
export function witnessesAmong(
  samples: readonly Sample[],
  inputs: readonly Distribution[],
  { gains, noise }: MeshErrors,
): Witness[][] {
  const candidates = neighbourhoods(
    inputs,
    samples.map(({ point }) => point),
  )
    .map((around, k) => ({ ...samples[k], ...around }))
    .filter(({ share }) => share > 0);
  const rim = atRim(candidates);
  return gains.map((usual, g) => {
    const gainOf = ({ outputs }: Sample): number => Math.abs(outputs[gains.length + g]);
    const standsOut = (sample: Sample): boolean => gainOf(sample) > CHANCE * (usual + noise[g]);
    return [...byGain(candidates.filter(standsOut), gainOf), ...rim.filter((sample) => !standsOut(sample))];
  });
}

/** So that a rare sample steers the mesh no more than it counts. */
export const weighted = (finding: Finding, weight: number): Finding => ({
  ...finding,
  value: weight * finding.value,
  discrete: weight * finding.discrete,
  noise: weight * finding.noise,
  magnitude: weight * finding.magnitude,
  perCell: finding.perCell.map((indicator) => weight * indicator),
  perVertex: finding.perVertex.map((indicator) => weight * indicator),
});
