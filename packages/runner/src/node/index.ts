export { withCheckpoint, type CheckpointOptions } from './checkpoint/with-checkpoint.js';
export { command, type CommandOptions } from './command/command.js';
export { contentKey } from './content-key.js';
export { onQueue, type QueueOptions } from './queue/on-queue.js';
export { startWorker, type WorkerEvent, type WorkerOptions } from './queue/start-worker.js';
export { serve, type ServeOptions } from './serve.js';
export { onThreads, type ThreadOptions } from './threads/on-threads.js';
