export { RunnerError, SampleError } from './errors.js';
export { inProcess, type InProcessOptions } from './in-process.js';
export type { EvaluateOptions, Model, Outcome, Runner } from './types.js';
export { umbridge, type UmbridgeOptions } from './umbridge.js';
