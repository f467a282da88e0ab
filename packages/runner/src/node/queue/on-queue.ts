import { RunnerError } from '../../errors.js';
import { schedule } from '../../schedule/scheduler.js';
import type { Runner } from '../../types.js';
import { lazily } from '../../wait.js';
import { Coordinator } from './coordinator.js';
import { encode, Keys, LARGEST_MESSAGE } from './protocol.js';
import { labelOf } from './redis.js';

/** The most jobs of one coordinator on the queue, and so the most workers that it keeps busy. */
const MOST_JOBS = 1024;

/** The options of `onQueue`. */
export interface QueueOptions {
  /** As in redis://:password@host:6379. */
  readonly url: string;
  /** The queue's name, which its workers share; "samples" by default. */
  readonly name?: string;
  /** JSON data, from which each worker creates the model. */
  readonly problem: unknown;
  /** Further attempts at a failed sample; 2 by default. */
  readonly retries?: number;
  /** Called once if no worker has taken anything after a few seconds. */
  onWaiting?(): void;
}

/** Evaluates a problem on the workers of a queue in Redis. Connects at the first call. */
export function onQueue({ url, name, problem, retries, onWaiting }: QueueOptions): Runner {
  // Refuses a bad address now, and not at the first call.
  labelOf(url);
  const setup = { url, keys: new Keys(name), problem: encode({ problem }), onWaiting };
  if (setup.problem.length > LARGEST_MESSAGE) {
    throw new RunnerError('The problem is too large for the queue.', `Keep it below ${LARGEST_MESSAGE} characters.`);
  }
  const coordinator = lazily(() => Coordinator.start(setup));
  return schedule(
    {
      slots: MOST_JOBS,
      firstSlots: 16,
      grain: 10,
      run: async (chunk) => (await coordinator.get()).run(chunk),
      withdraw: (chunk) => void coordinator.peek().then((started) => started?.withdraw(chunk)),
      close: async () => (await coordinator.peek())?.close(),
    },
    retries,
  );
}
