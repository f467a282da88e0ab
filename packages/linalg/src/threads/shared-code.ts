import { crewFor, dismissCrew, MOST_THREADS, offer, workAlongside } from './crew.js';
import { SLOTS } from './protocol.js';

const PAGE_BYTES = 2 ** 16;
const MOST_PAGES = 2 ** 16;

let codes = 0;

/** WebAssembly whose functions several threads can run at once. It may import `env.memory` and anything of `Math`. */
export class SharedCode<Exports = Record<string, (...numbers: number[]) => number>> {
  /** The numbers of threads stay below this. */
  static readonly MOST_THREADS: number = MOST_THREADS;
  readonly exports: Exports;
  private readonly id = codes++;
  private readonly names: readonly string[];

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly memory: WebAssembly.Memory,
  ) {
    const { exports } = new WebAssembly.Instance(module, { env: { memory }, Math: Math as never });
    this.exports = exports as Exports;
    this.names = Object.keys(exports);
  }

  static compile(base64: string): WebAssembly.Module {
    const text = atob(base64);
    const bytes = new Uint8Array(text.length);
    for (let k = 0; k < bytes.length; k++) bytes[k] = text.charCodeAt(k);
    return new WebAssembly.Module(bytes);
  }

  /** A memory for such code. It can grow to 4 GiB, and growing detaches no view. */
  static memory(bytes: number): WebAssembly.Memory {
    return new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES), maximum: MOST_PAGES, shared: true });
  }

  /** To be called when a large memory is dropped, since the other threads would keep it alive. */
  static release(): void {
    dismissCrew();
  }

  /**
   * Calls the function `name` as `(part, thread, ...parameters)` for each part, and returns when all are done. Parts
   * begin in order, on any thread, and must not depend on each other; `thread` serves only to pick scratch memory.
   * Each thread has globals of its own.
   */
  runParts(name: keyof Exports & string, parts: number, ...parameters: number[]): void {
    this.runPartsBeside(() => {}, name, parts, ...parameters);
  }

  /** The same, but this thread does its `errand` before it joins in. That must run no parts itself. */
  runPartsBeside(errand: () => void, name: keyof Exports & string, parts: number, ...parameters: number[]): void {
    const entry = this.exports[name] as (...numbers: number[]) => void;
    const doPart = (part: number): void => entry(part, 0, ...parameters);
    const board = parts > 1 && crewFor({ id: this.id, module: this.module, memory: this.memory });
    if (!board) {
      errand();
      for (let part = 0; part < parts; part++) doPart(part);
      return;
    }
    board.parameters.set(parameters);
    board.control[SLOTS.code] = this.id;
    board.control[SLOTS.entry] = this.names.indexOf(name);
    board.control[SLOTS.count] = parameters.length;
    offer(board, parts);
    try {
      errand();
    } finally {
      workAlongside(board, doPart);
    }
    if (board.control[SLOTS.failed]) throw new Error(`The kernel "${name}" failed.`);
  }
}
