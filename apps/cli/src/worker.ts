import { ProblemError, solve, type Fields, type Result } from '@x/study';
import { readProblemFile } from '@x/study/node';
import { parentPort, workerData } from 'node:worker_threads';
import { describeFailure, type Failure } from './failure.js';

export interface Job {
  readonly file: string;
  readonly tolerance: string | undefined;
  readonly withFields: boolean;
}

export interface CycleReport {
  readonly result: Result;
  readonly done: boolean;
  readonly fields: Fields | undefined;
}

export type Report = CycleReport | { readonly failure: Failure };

const { file, tolerance, withFields } = workerData as Job;
const report = (message: Report): void => parentPort?.postMessage(message);

try {
  const { problem, directory, locate } = await readProblemFile(file);
  await solve(problem, {
    directory,
    tolerance,
    onCycle: ({ result, done, fields }) => report({ result, done, fields: withFields ? fields() : undefined }),
  }).catch((error: unknown) => {
    throw locate(error);
  });
} catch (error) {
  // A fault with neither a path nor a file lies in the options.
  const inOptions = error instanceof ProblemError && !error.place.path && !error.place.file;
  report({ failure: describeFailure(error, inOptions ? '--tolerance' : file) });
}
