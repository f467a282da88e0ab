import type { Mesh } from '@x/mesh';
import type { Surrogate } from '@x/sparse-grid';
import type { Fields } from './fields.js';
import type { NetworkState } from './network/state.js';
import type { Tolerance } from './problem.js';
import type { Result } from './result.js';
import type { FileOptions } from './input/files.js';

/** The state of a run after a cycle. */
export interface Progress {
  /** The result if the run ended here; its status is `limit` until it does. */
  readonly result: Result;
  readonly done: boolean;
  /** Of a stationary problem. With random parameters, this and `frames` come only when `done`, and solve at their centres. */
  fields?(): Fields;
  /** Of a problem in time: at the start, and at up to 50 later times. */
  frames?(): (Fields & { readonly time: number })[];
  /** With random parameters: from them to the goals, both in the problem's order. */
  surrogate?(): Surrogate;
  /** With random parameters, if all samples share it. */
  mesh?(): Mesh;
  /** Random parameters are at their centres here. */
  network?(): NetworkState;
  /** Of a network: CSV files by their names. */
  tables?(): Record<string, string>;
  /** Of a network with random parameters: from them to the result's histories, node after node. */
  histories?(): Surrogate;
}

/** Where the samples of a problem with random parameters are computed. All but `onNotice` need Node. */
export interface SamplingOptions extends FileOptions {
  /** Worker threads, or programs at once; without samples, the threads that share one solve. The default is 1. */
  readonly threads?: number;
  /** The URL of a Redis server, whose workers compute the samples. */
  readonly queue?: string;
  /** A folder that keeps finished samples, for a later run of the same problem. */
  readonly checkpoint?: string;
  /** News that is no part of the result, such as that no worker has shown up. */
  readonly onNotice?: (text: string) => void;
}

export interface SolveOptions extends SamplingOptions {
  /** Replaces the tolerance of every goal. */
  readonly tolerance?: Tolerance;
  /**
   * Ends the run with the best result so far. A cycle on a mesh is finished first; samples are given up at once, and the
   * call rejects if no cycle is done.
   */
  readonly signal?: AbortSignal;
  readonly onCycle?: (progress: Progress) => void;
}
