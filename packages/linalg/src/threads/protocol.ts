/** The places in `control`. */
export const SLOTS = { unclaimed: 0, unfinished: 1, parts: 2, code: 3, entry: 4, failed: 5, count: 6 } as const;

/** What all threads see of the job at hand. It stays as it is while any of its parts is unfinished. */
export interface Board {
  readonly control: Int32Array;
  readonly parameters: Float64Array;
}

export interface Shipment {
  readonly id: number;
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
}

export interface Helper {
  send(shipment: Shipment): void;
  end(): void;
}

export type StartHelper = (board: Board, thread: number) => Helper | undefined;
