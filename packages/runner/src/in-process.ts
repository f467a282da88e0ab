import { checkCount } from './checks.js';
import { CHUNK_TIME, type Chunk, type Report, runChunk } from './schedule/chunk.js';
import { schedule } from './schedule/scheduler.js';
import type { Model, Runner } from './types.js';

/** The options of `inProcess`. */
export interface InProcessOptions {
  /** Further attempts at a failed sample; 2 by default. */
  readonly retries?: number;
  /** How many samples of an asynchronous model run at once; 1 by default. */
  readonly concurrency?: number;
}

/** Calls the model on this thread. */
export function inProcess(model: Model, { retries, concurrency = 1 }: InProcessOptions = {}): Runner {
  let lastPause = performance.now();

  async function run(chunk: Chunk): Promise<Report> {
    // A synchronous model would otherwise keep timers and Ctrl-C waiting for the whole call.
    if (performance.now() - lastPause > CHUNK_TIME) {
      await new Promise((resolve) => setTimeout(resolve));
      lastPause = performance.now();
    }
    return runChunk(model, chunk);
  }

  return schedule({ slots: checkCount('concurrency', concurrency, 1), run }, retries);
}
