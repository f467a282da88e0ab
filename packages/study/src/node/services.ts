// The runners and their servers load only when a service starts.
import type { SamplingOptions } from '../options.js';
import type { Problem } from '../problem.js';

export interface Service {
  close(): Promise<void>;
}

export type MachineOptions = Pick<SamplingOptions, 'directory' | 'files' | 'threads' | 'onNotice'>;

export interface WorkerOptions extends MachineOptions {
  /** The URL of a Redis server. */
  readonly queue: string;
  /** A problem with a simulator or data files, whose samples alone are then computed. */
  readonly problem?: Problem;
}

export interface ServerOptions extends MachineOptions {
  /** Default `forward`. */
  readonly name?: string;
  /** Default 127.0.0.1 and 4242. */
  readonly host?: string;
  readonly port?: number;
}

/** Computes the samples that runs put on a queue, until it is closed. */
export async function startQueueWorker(options: WorkerOptions): Promise<Service> {
  return (await import('./running-services.js')).startQueueWorker(options);
}

/** Offers a problem as a UM-Bridge model, from its parameters to its goals, both in their order. */
export async function serveProblem(
  given: Problem,
  options: ServerOptions = {},
): Promise<Service & { readonly url: string }> {
  return (await import('./running-services.js')).serveProblem(given, options);
}
