import { randomUUID } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { pathToFileURL } from 'node:url';
import { BroadcastChannel } from 'node:worker_threads';
import type { Piscina } from 'piscina';
import { checkCount } from '../../checks.js';
import { messageOf, RunnerError } from '../../errors.js';
import { type Chunk, crashReport, NOT_STARTED, type Report } from '../../schedule/chunk.js';
import { schedule } from '../../schedule/scheduler.js';
import type { Runner } from '../../types.js';
import { lazily, settlesWithin } from '../../wait.js';
import type { Task, ThreadSetup } from './thread.js';

/** Milliseconds in which an aborted model can end its child processes, before its thread is ended. */
const GRACE = 200;

/** The options of `onThreads`. */
export interface ThreadOptions {
  /** A URL or path of a module that exports `createModel(problem): Model | Promise<Model>`. */
  readonly module: URL | string;
  /** Copied to each thread, which calls `createModel` once. */
  readonly problem?: unknown;
  /** One for each core by default. */
  readonly threads?: number;
  /** Further attempts at a failed sample; 2 by default. */
  readonly retries?: number;
  /** Options of Node for the threads. */
  readonly execArgv?: readonly string[];
}

/** Evaluates a model on worker threads, which start when they are needed. */
export function onThreads(options: ThreadOptions): Runner {
  const { module, problem, retries, execArgv } = options;
  const slots = checkCount('threads', options.threads ?? availableParallelism(), 1);
  const isPath = typeof module === 'string' && !/^(file|data):/.test(module);
  const setup: ThreadSetup = { module: String(isPath ? pathToFileURL(module) : module), problem, aborts: randomUUID() };
  const threads = lazily(async () => {
    const { Piscina } = await import('piscina');
    const pool = new Piscina<Task, Report>({
      filename: new URL('./thread.js', import.meta.url).href,
      workerData: setup,
      execArgv: execArgv && [...execArgv],
      minThreads: 0,
      maxThreads: slots,
      idleTimeout: Infinity,
      // Waiting in Atomics would stop a model's timers and pipes between chunks.
      atomics: 'disabled',
      recordTiming: false,
    });
    return new Threads(pool, new BroadcastChannel(setup.aborts).unref());
  });
  return schedule(
    {
      slots,
      grain: 1,
      run: async (chunk) => (await threads.get()).run(chunk),
      close: async () => (await threads.peek())?.close(),
    },
    retries,
  );
}

class Threads {
  private lastId = 0;
  private started = false;
  private startFailure?: RunnerError;

  constructor(
    private readonly pool: Piscina<Task, Report>,
    private readonly aborts: BroadcastChannel,
  ) {
    pool.once('workerCreate', () => (this.started = true));
    // An idle thread that dies is replaced. If none ever came up, its tasks would wait for ever.
    pool.on('error', (error: unknown) => {
      if (this.started) return;
      this.startFailure ??= cannotStart(error);
      void pool.destroy();
    });
  }

  async run({ points, tolerance, setting, signal }: Chunk): Promise<Report> {
    if (this.startFailure) throw this.startFailure;
    if (signal.aborted) return NOT_STARTED;
    const id = ++this.lastId;
    const terminate = new AbortController();
    try {
      const running = this.pool.run({ id, points, tolerance, setting }, { signal: terminate.signal });
      signal.addEventListener('abort', async () => {
        this.aborts.postMessage(id);
        if (!(await settlesWithin(running, GRACE))) terminate.abort();
      });
      return await running;
    } catch (error) {
      if (!this.started) throw this.startFailure ?? cannotStart(error);
      return crashReport(`its thread ended: ${messageOf(error)}`, 1);
    }
  }

  async close(): Promise<void> {
    await this.pool.destroy();
    this.aborts.close();
  }
}

function cannotStart(error: unknown): RunnerError {
  return new RunnerError(
    `Cannot start a thread: ${messageOf(error)}`,
    'Check "execArgv", and that the problem is plain data.',
  );
}
