import { checkCount, checkTimeout } from './checks.js';
import { RunnerError } from './errors.js';
import { toOutcome } from './outcome.js';
import { ConnectionError, RemoteServer } from './remote-server.js';
import { runChunk } from './schedule/chunk.js';
import { schedule } from './schedule/scheduler.js';
import type { Outcome, Runner } from './types.js';
import { lazily } from './wait.js';

/** The options of `umbridge`. */
export interface UmbridgeOptions {
  readonly url: string;
  /** The model's name on the server. */
  readonly name: string;
  /** Sent with every request. The tolerance of a call is added as `tolerance`. */
  readonly config?: Readonly<Record<string, unknown>>;
  /** Requests at once; 1 by default. */
  readonly concurrency?: number;
  /** Further attempts at a failed sample; 2 by default. */
  readonly retries?: number;
  /** Milliseconds for one attempt; no limit by default. */
  readonly timeout?: number;
}

/** Evaluates a model on a UM-Bridge 1.0 server. The values fill its input vectors in order. */
export function umbridge({ url, name, config = {}, concurrency = 1, retries, timeout }: UmbridgeOptions): Runner {
  checkTimeout(timeout);
  const server = new RemoteServer(url);
  const sizes = lazily(() => server.describe(name, config));

  async function model(values: number[], tolerance?: number, signal?: AbortSignal): Promise<Outcome> {
    const { inputSizes, outputSizes } = await sizes.get();
    const inputCount = inputSizes.reduce((sum, size) => sum + size, 0);
    if (values.length !== inputCount) {
      throw new RunnerError(
        `The model "${name}" at ${server.label} takes ${inputCount} values, not ${values.length}.`,
        `Give one parameter for each entry of its input vectors, whose sizes are [${inputSizes.join(', ')}].`,
      );
    }
    const input = inputSizes.map((size) => values.splice(0, size));
    const body = { name, input, config: tolerance === undefined ? config : { ...config, tolerance } };
    const answer = await server.request('Evaluate', body, timeout, signal).catch(async (error: unknown) => {
      // The sample is to blame for a broken connection only if the server is still there.
      if (error instanceof ConnectionError && !signal?.aborted) await server.ask('Info');
      throw error;
    });
    return readAnswer(answer, outputSizes);
  }

  const slots = checkCount('concurrency', concurrency, 1);
  return schedule({ slots, run: (chunk) => runChunk(model, chunk), close: async () => server.close() }, retries);
}

function readAnswer({ output, goalpost }: Record<string, unknown>, sizes: readonly number[]): Outcome {
  const fits = (vector: unknown, index: number): boolean => Array.isArray(vector) && vector.length === sizes[index];
  if (!Array.isArray(output) || output.length !== sizes.length || !output.every(fits)) {
    throw new Error(`the outputs do not have the sizes [${sizes.join(', ')}] that the server declares`);
  }
  const { errors, work } = (goalpost ?? {}) as { errors?: (number | null)[]; work?: number };
  return toOutcome({ outputs: output.flat(), errors: errors?.map((error) => error ?? Infinity), work });
}
