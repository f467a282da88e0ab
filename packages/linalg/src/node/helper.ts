import type { MessagePort } from 'node:worker_threads';
import { SLOTS, type Board, type Shipment, type StartHelper } from '../threads/protocol.js';

interface Briefing extends Board {
  readonly thread: number;
  readonly port: MessagePort;
  readonly slots: typeof SLOTS;
}

/** The whole program of a helper. It travels as text, so that it survives bundling, and may name nothing outside itself. */
function serve(): void {
  const { workerData, receiveMessageOnPort } = process.getBuiltinModule('node:worker_threads');
  const { control, parameters, thread, port, slots } = workerData as Briefing;
  const entries = new Map<number, ((...numbers: number[]) => void)[]>();
  const patience = 100_000;
  for (let idle = 0; ; idle++) {
    const unclaimed = Atomics.load(control, slots.unclaimed);
    if (unclaimed === 0 && idle > patience) Atomics.wait(control, slots.unclaimed, 0);
    if (unclaimed === 0 || Atomics.compareExchange(control, slots.unclaimed, unclaimed, unclaimed - 1) !== unclaimed)
      continue;
    try {
      while (!entries.has(control[slots.code])) {
        const { id, module, memory } = receiveMessageOnPort(port)?.message as Shipment;
        const { exports } = new WebAssembly.Instance(module, { env: { memory }, Math: Math as never });
        entries.set(id, Object.values(exports) as never);
      }
      const entry = entries.get(control[slots.code])?.[control[slots.entry]];
      entry?.(control[slots.parts] - unclaimed, thread, ...parameters.subarray(0, control[slots.count]));
    } catch {
      Atomics.store(control, slots.failed, 1);
    }
    if (Atomics.sub(control, slots.unfinished, 1) === 1) Atomics.notify(control, slots.unfinished);
    idle = 0;
  }
}

export const startHelper: StartHelper = (board, thread) => {
  const { MessageChannel, Worker } = process.getBuiltinModule('node:worker_threads');
  const { port1, port2 } = new MessageChannel();
  const workerData: Briefing = { ...board, thread, port: port2, slots: SLOTS };
  const worker = new Worker(`(${serve.toString()})()`, { eval: true, execArgv: [], workerData, transferList: [port2] });
  // One that cannot start claims no part, and the others do its share.
  worker.on('error', () => {});
  worker.unref();
  return { send: (shipment) => port1.postMessage(shipment), end: () => void worker.terminate() };
};
