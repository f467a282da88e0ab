import { Worker } from 'node:worker_threads';
import { checkCount } from '../../checks.js';
import { RunnerError } from '../../errors.js';
import type { Model, Runner } from '../../types.js';
import { settlesWithin } from '../../wait.js';
import type { AgentSetup, FromAgent, ToAgent } from './agent.js';
import { Models } from './models.js';
import { Keys } from './protocol.js';
import { labelOf } from './redis.js';

/** Milliseconds for each step of closing; Redis may be away, and a model may ignore its signal. */
const CLOSING_TIME = 2000;

/** What a worker has done, for its log. */
export type WorkerEvent =
  | { readonly type: 'finished'; readonly samples: number; readonly milliseconds: number }
  | { readonly type: 'failed'; readonly values: readonly number[]; readonly message: string }
  /** The worker cannot evaluate a problem, or has trouble with Redis. It carries on. */
  | { readonly type: 'refused' | 'trouble'; readonly message: string };

/** The options of `startWorker`. */
export interface WorkerOptions {
  /** As in redis://:password@host:6379. */
  readonly url: string;
  /** The queue's name; "samples" by default. */
  readonly name?: string;
  /**
   * Called once for a problem, with JSON data from whoever can write to Redis; throw to refuse it. A model runs on this
   * thread. A runner, such as `onThreads`, is closed by the worker.
   */
  createModel(problem: unknown): Model | Runner | Promise<Model | Runner>;
  /** Jobs at once; 1 by default. */
  readonly concurrency?: number;
  onEvent?(event: WorkerEvent): void;
}

/** Evaluates samples from a queue until it is closed. Closing gives the unfinished ones back. */
export async function startWorker(options: WorkerOptions): Promise<{ close(): Promise<void> }> {
  const { url, name, concurrency = 1 } = options;
  const label = labelOf(url);
  const setup: AgentSetup = { url, name: new Keys(name).queue, concurrency: checkCount('concurrency', concurrency, 1) };
  const models = new Models((problem) => options.createModel(problem));
  const agent = new Worker(new URL('./agent.js', import.meta.url), { workerData: setup, execArgv: [] });
  const tell = (message: ToAgent): void => agent.postMessage(message);
  const tasks = new Map<number, { controller: AbortController; done: Promise<void> }>();
  const troubles = new Set<string>();
  let closing: Promise<void> | undefined;

  async function run({ task, problem, samples }: FromAgent & { type: 'run' }, signal: AbortSignal): Promise<void> {
    const report = await models.run(problem, { ...samples, signal });
    tasks.delete(task);
    tell({ type: 'report', task, report });
    if (signal.aborted) return;
    const { outcomes, milliseconds, failure, fatal } = report;
    if (outcomes.length > 0) options.onEvent?.({ type: 'finished', samples: outcomes.length, milliseconds });
    if (failure)
      options.onEvent?.({ type: 'failed', values: samples.points[outcomes.length], message: failure.reason });
    if (fatal) options.onEvent?.({ type: 'refused', message: fatal.message });
  }

  agent.on('message', (message: FromAgent) => {
    if (closing) return;
    if (message.type === 'run') {
      const controller = new AbortController();
      tasks.set(message.task, { controller, done: run(message, controller.signal) });
    } else if (message.type === 'abort') tasks.get(message.task)?.controller.abort();
    else if (message.type === 'connected') troubles.clear();
    else if (message.type === 'trouble' && !troubles.has(message.message)) {
      // An outage repeats its error at every attempt to reconnect.
      troubles.add(message.message);
      options.onEvent?.({ type: 'trouble', message: `Redis at ${label}: ${message.message}` });
    }
  });

  const heard = (...types: FromAgent['type'][]): Promise<FromAgent> =>
    new Promise((resolve) =>
      agent.on('message', (message: FromAgent) => types.includes(message.type) && resolve(message)),
    );

  async function close(): Promise<void> {
    tell({ type: 'close' });
    for (const { controller } of tasks.values()) controller.abort();
    const ended = [heard('closed'), ...Array.from(tasks.values(), ({ done }) => done)];
    await settlesWithin(Promise.all(ended), CLOSING_TIME);
    await Promise.all([agent.terminate(), settlesWithin(models.close(), CLOSING_TIME)]);
  }

  const first = await heard('ready', 'unusable');
  if (first.type === 'unusable') {
    await agent.terminate();
    throw new RunnerError(first.message, first.suggestion);
  }
  return { close: () => (closing ??= close()) };
}
