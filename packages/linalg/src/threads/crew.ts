import { startHelper } from '#helper';
import { SLOTS, type Board, type Helper, type Shipment } from './protocol.js';

/** Memory bandwidth, and the work that stays on one thread, leave nothing to gain beyond this. */
export const MOST_THREADS = 8;
const MOST_PARAMETERS = 32;
/** Looks at the board before sleeping. Most waits are shorter than falling asleep. */
const PATIENCE = 100_000;
/** A helper keeps all code that it was sent, so after this much it is replaced. */
const MOST_SHIPMENTS = 500;

interface Crew extends Board {
  readonly helpers: readonly Helper[];
  readonly shipped: Set<number>;
}

let threads = 1;
let crew: Crew | undefined;

/** Ends the helpers, which frees the memories that only they still hold. The next job starts new ones. */
export function dismissCrew(): void {
  crew?.helpers.forEach((helper) => helper.end());
  crew = undefined;
}

/**
 * Sets how many threads work on one large matrix, from here on, and returns the number before. The default is 1.
 * Results do not depend on it. Outside Node it has no effect.
 */
export function useThreads(count: number): number {
  if (!(Number.isInteger(count) && count >= 1))
    throw new RangeError(`The number of threads must be a whole number from 1, not ${count}.`);
  const before = threads;
  threads = Math.min(count, MOST_THREADS);
  if (crew && threads > 1 && crew.helpers.length !== threads - 1) dismissCrew();
  return before;
}

export const threadCount = (): number => threads;

function hire(): Crew {
  const board = {
    control: new Int32Array(new SharedArrayBuffer(4 * Object.keys(SLOTS).length)),
    parameters: new Float64Array(new SharedArrayBuffer(8 * MOST_PARAMETERS)),
  };
  const helpers = Array.from({ length: threads - 1 }, (_, k) => startHelper(board, k + 1) ?? []).flat();
  return { ...board, helpers, shipped: new Set() };
}

/** The crew, with the code at hand; undefined if this thread is to work alone. */
export function crewFor(shipment: Shipment): Board | undefined {
  if (threads === 1 || typeof SharedArrayBuffer === 'undefined') return undefined;
  if (crew && crew.shipped.size > MOST_SHIPMENTS) dismissCrew();
  crew ??= hire();
  if (crew.helpers.length === 0) return undefined;
  if (!crew.shipped.has(shipment.id)) crew.helpers.forEach((helper) => helper.send(shipment));
  crew.shipped.add(shipment.id);
  return crew;
}

export function offer({ control }: Board, parts: number): void {
  control[SLOTS.parts] = control[SLOTS.unfinished] = parts;
  control[SLOTS.failed] = 0;
  Atomics.store(control, SLOTS.unclaimed, parts);
  Atomics.notify(control, SLOTS.unclaimed);
}

/** Does the parts that no helper claims, and waits for the rest. */
export function workAlongside({ control }: Board, doPart: (part: number) => void): void {
  for (let unclaimed; (unclaimed = Atomics.load(control, SLOTS.unclaimed)) > 0;) {
    if (Atomics.compareExchange(control, SLOTS.unclaimed, unclaimed, unclaimed - 1) !== unclaimed) continue;
    try {
      doPart(control[SLOTS.parts] - unclaimed);
    } catch {
      Atomics.store(control, SLOTS.failed, 1);
    }
    Atomics.sub(control, SLOTS.unfinished, 1);
  }
  for (let unfinished, looks = 0; (unfinished = Atomics.load(control, SLOTS.unfinished)) > 0; looks++)
    if (looks > PATIENCE) Atomics.wait(control, SLOTS.unfinished, unfinished);
}
