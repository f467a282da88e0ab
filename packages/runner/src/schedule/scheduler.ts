import { checkCount, checkSamples } from '../checks.js';
import { closedError } from '../errors.js';
import type { EvaluateOptions, Outcome, Runner } from '../types.js';
import { settlesWithin } from '../wait.js';
import { Batch, type Range, type Rules } from './batch.js';
import { type Chunk, failedReport, type Report } from './chunk.js';
import { type Capacity, DOUBLING_TIME, Pacing } from './pacing.js';

/** Milliseconds that `close` waits for aborted samples; a model may ignore its signal. */
const CLOSING_TIME = 1000;

/** The part in which runners differ: where a chunk goes. */
interface Backend extends Capacity {
  run(chunk: Chunk): Promise<Report>;
  /** Ends the `run` of a chunk if it has not started yet. */
  withdraw?(chunk: Chunk): void;
  close?(): Promise<void>;
}

interface Call {
  readonly batch: Batch;
  readonly flights: Set<Flight>;
  resolve(outcomes: Outcome[]): void;
  reject(error: unknown): void;
}

interface Flight {
  readonly range: Range;
  readonly chunk: Chunk;
  readonly controller: AbortController;
}

/** Order, retries, chunks and cancellation, for every runner. */
export function schedule(backend: Backend, retries = 2): Runner {
  const rules: Rules = { retries: checkCount('retries', retries, 0) };
  const pacing = new Pacing(backend);
  const calls = new Set<Call>();
  let busy = 0;
  let refill: ReturnType<typeof setTimeout> | undefined;
  let onIdle: (() => void) | undefined;
  let closing: Promise<void> | undefined;

  function fillSlots(): void {
    for (const call of calls) {
      const open = pacing.openSlots(call.batch.options.tolerance);
      while (busy < backend.slots && call.flights.size < open && call.batch.remaining > 0) void send(call);
      if (busy === backend.slots) return;
      if (call.batch.remaining === 0) continue;
      refill ??= setTimeout(() => {
        refill = undefined;
        fillSlots();
      }, DOUBLING_TIME);
    }
  }

  async function send(call: Call): Promise<void> {
    const { batch } = call;
    const { tolerance, setting } = batch.options;
    const range = batch.take(pacing.chunkSize(tolerance, batch.remaining, batch.points[0].length));
    const controller = new AbortController();
    const points = batch.points.slice(range.start, range.end);
    const chunk = { points, tolerance, setting, signal: controller.signal, urgent: range.sentBefore };
    const flight = { range, chunk, controller };
    call.flights.add(flight);
    busy++;
    const report = await backend.run(chunk).catch(failedReport);
    call.flights.delete(flight);
    pacing.measure(tolerance, report);
    if (calls.has(call)) land(call, range, report);
    if (--busy === 0) onIdle?.();
    fillSlots();
  }

  function land(call: Call, range: Range, report: Report): void {
    const { batch, flights } = call;
    const { limit } = batch;
    try {
      batch.record(range, report);
    } catch (error) {
      return cancel(call, error);
    }
    if (batch.limit < limit) {
      for (const flight of flights) if (flight.range.start > batch.limit) backend.withdraw?.(flight.chunk);
    }
    if (flights.size > 0 || batch.remaining > 0) return;
    calls.delete(call);
    if (batch.error) call.reject(batch.error);
    else call.resolve(batch.outcomes);
  }

  function cancel(call: Call, reason: unknown): void {
    calls.delete(call);
    call.batch.limit = -1;
    call.reject(reason);
    for (const { controller } of call.flights) controller.abort(reason);
  }

  async function evaluate(points: readonly (readonly number[])[], options: EvaluateOptions = {}): Promise<Outcome[]> {
    const { signal, tolerance } = options;
    if (closing) throw closedError();
    signal?.throwIfAborted();
    checkSamples(points, tolerance);
    if (points.length === 0) return [];
    let onAbort = (): void => undefined;
    try {
      return await new Promise<Outcome[]>((resolve, reject) => {
        const call: Call = { batch: new Batch([...points], options, rules), flights: new Set(), resolve, reject };
        onAbort = () => cancel(call, signal?.reason);
        signal?.addEventListener('abort', onAbort);
        calls.add(call);
        fillSlots();
      });
    } finally {
      signal?.removeEventListener('abort', onAbort);
    }
  }

  async function close(): Promise<void> {
    clearTimeout(refill);
    for (const call of calls) cancel(call, closedError());
    if (busy > 0) await settlesWithin(new Promise<void>((resolve) => (onIdle = resolve)), CLOSING_TIME);
    await backend.close?.();
  }

  return { evaluate, close: () => (closing ??= close()) };
}
