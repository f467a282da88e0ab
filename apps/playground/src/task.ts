import { workerSource } from '#built-in';
import type { Job, Reply } from './messages.js';

// A page from a file: URL may not start a worker from a file, but may from a blob.
const WORKER_URL = URL.createObjectURL(new Blob([workerSource], { type: 'text/javascript' }));

/** A worker that does one job at a time. A solve never yields, so a job is stopped by ending the worker. */
export class Task {
  private worker: Worker | undefined;
  private busy = false;

  get isBusy(): boolean {
    return this.busy;
  }

  /** Stops the job before, if that still runs. */
  start(job: Job, onReply: (reply: Reply) => void): void {
    if (this.busy) this.stop();
    const worker = (this.worker ??= new Worker(WORKER_URL));
    this.busy = true;
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      this.busy = data.type === 'cycle';
      onReply(data);
    };
    worker.onerror = ({ message }) => {
      this.stop();
      const suggestion = 'The page needs Web Workers, and WebAssembly with SIMD and threads.';
      onReply({ type: 'fault', fault: { message: message || 'The solver could not start', suggestion } });
    };
    worker.postMessage(job);
  }

  /** This also frees the memory of WebAssembly, which never shrinks. */
  stop(): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = undefined;
    this.busy = false;
  }
}
