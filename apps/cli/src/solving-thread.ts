import { Worker } from 'node:worker_threads';

let worker: Worker | undefined;

/** Starts at the first call and waits for its job. Until `ref` is called, it does not keep the process alive. */
export function solvingThread(): Worker {
  if (!worker) {
    worker = new Worker(new URL('./worker.js', import.meta.url), { stdout: true });
    worker.unref();
  }
  return worker;
}
