import type { Case, Contender } from './case.js';
import type { Outcome, Run } from './measure.js';

/** The medians of one contender's runs, and the largest of their true errors. */
export interface Standing extends Omit<Run, 'value' | 'bits'> {
  readonly contender: Contender;
  readonly runs: number;
  readonly error: number;
  readonly isRight: boolean;
  /** By the case's clock. */
  readonly time: number;
}

export interface Verdict {
  readonly standings: readonly Standing[];
  /** The fastest of those whose answers are right. */
  readonly bestPeer: Standing | undefined;
  /** Of ours. Any of them fails the command. */
  readonly faults: readonly string[];
  readonly notes: readonly string[];
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function standingOf({ reference, tolerance, clock }: Case, contender: Contender, runs: readonly Run[]): Standing {
  const middle = (key: Exclude<keyof Run, 'bits'>): number => median(runs.map((run) => run[key]));
  // JSON has null for NaN, which must not count as zero.
  const error = Math.max(...runs.map(({ value }) => Math.abs((value ?? NaN) - reference)));
  return {
    contender,
    runs: runs.length,
    error,
    isRight: error <= tolerance,
    time: middle(clock === 'process' ? 'processSeconds' : 'seconds'),
    unknowns: middle('unknowns'),
    seconds: middle('seconds'),
    processSeconds: middle('processSeconds'),
    cpuSeconds: middle('cpuSeconds'),
    megabytes: middle('megabytes'),
  };
}

/** `outcomes` has the runs of each contender. */
export function judge(given: Case, outcomes: readonly (readonly Outcome[])[]): Verdict {
  const [faults, notes, standings, bits] = [[] as string[], [] as string[], [] as Standing[], new Set<unknown>()];
  for (const [k, contender] of given.contenders.entries()) {
    const { name, isOurs, missing } = contender;
    const complaints = isOurs ? faults : notes;
    const failed = outcomes[k].find((outcome) => 'failure' in outcome);
    if (missing) notes.push(`Skipped ${name}: ${missing}.`);
    else if (failed) complaints.push(`${name} failed: ${failed.failure}`);
    else {
      const runs = outcomes[k] as readonly Run[];
      const standing = standingOf(given, contender, runs);
      standings.push(standing);
      if (!standing.isRight) complaints.push(`${name} gave a wrong answer.`);
      if (isOurs) for (const run of runs) bits.add(run.bits);
    }
  }
  if (bits.size > 1) faults.push('Our results differ between runs or numbers of threads.');
  else if (faults.length === 0) notes.push('Our results on one thread and on two are equal, bit for bit.');
  const peers = standings.filter(({ contender, isRight }) => !contender.isOurs && isRight);
  return { standings, bestPeer: peers.toSorted((a, b) => a.time - b.time).at(0), faults, notes };
}
