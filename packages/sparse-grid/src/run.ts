import type { Estimate } from './estimate.js';

/** To watch a run, and to end it early. */
export interface RunOptions {
  /** Ends the run with the best so far and the status `limit`. Before the first cycle is done, the call rejects. */
  readonly signal?: AbortSignal;
  readonly onCycle?: (estimate: Estimate) => void;
}

/** For callers without types, to whom the options may look optional. */
export function checkOptionsGiven(options: RunOptions): void {
  if (!options) throw new RangeError('Give options with a tolerance, such as { tolerance: 1e-4 }');
}

/** Reports the cycles of a method, and returns the last. */
export async function runToEnd<Cycle extends Estimate>(
  cycles: AsyncIterable<Cycle>,
  { signal, onCycle }: RunOptions,
): Promise<Cycle> {
  let latest: Cycle | undefined;
  try {
    for await (latest of cycles) {
      onCycle?.(latest);
      if (latest.status !== 'running') return latest;
      // Lets timers run, so that the signal can fire.
      if (signal) await new Promise((resume) => setTimeout(resume));
      signal?.throwIfAborted();
    }
  } catch (error) {
    if (!signal?.aborted || !latest) throw error;
    return { ...latest, status: 'limit', reason: 'the run was interrupted' };
  }
  throw new Error('The cycles ended without a result');
}
