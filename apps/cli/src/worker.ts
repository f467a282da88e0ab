import { ProblemError, solve, type Progress } from '@x/study';
import { readProblemFile } from '@x/study/node';
import type { Snapshot } from '@x/study/report';
import { join } from 'node:path';
import { parentPort } from 'node:worker_threads';
import { describeFailure, type Failure } from './failure.js';

export interface Job {
  readonly file: string;
  readonly tolerance: string | undefined;
  readonly threads: number;
  readonly queue: string | undefined;
  readonly out: string | undefined;
}

/** Without `--out` it holds only the result. */
export interface CycleReport extends Snapshot {
  readonly done: boolean;
  /** Further files by their names. */
  readonly texts?: Readonly<Record<string, string>>;
}

export type Report = CycleReport | { readonly failure: Failure };

export interface Notice {
  readonly notice: string;
}

const textsOf = ({ surrogate, histories, tables }: Progress): Record<string, string> => ({
  ...(surrogate && { 'surrogate.json': `${JSON.stringify(surrogate())}\n` }),
  ...(histories && { 'histories.json': `${JSON.stringify(histories())}\n` }),
  ...tables?.(),
});

const report = (message: Report | Notice): void => parentPort?.postMessage(message);

async function solveFile({ file, out, ...options }: Job, stop: AbortSignal): Promise<void> {
  const { problem, directory, locate } = await readProblemFile(file);
  const reports = out === undefined ? undefined : await import('@x/study/report');
  await solve(problem, {
    directory,
    ...options,
    checkpoint: out === undefined ? undefined : join(out, 'samples'),
    signal: problem.parameters && !problem.measurements ? stop : undefined,
    onNotice: (notice) => report({ notice }),
    onCycle: (progress) =>
      report({
        result: progress.result,
        done: progress.done,
        ...(reports && { ...reports.snapshotOf(progress), texts: textsOf(progress) }),
      }),
  }).catch((error: unknown) => {
    throw locate(error);
  });
}

parentPort?.once('message', async (job: Job) => {
  const stop = new AbortController();
  parentPort?.once('message', () => stop.abort());
  try {
    await solveFile(job, stop.signal);
  } catch (error) {
    // A fault with neither a path nor a file lies in the options.
    const inOptions = error instanceof ProblemError && !error.place.path && !error.place.file;
    report({ failure: describeFailure(error, inOptions ? '--tolerance' : job.file) });
  }
  // A problem module may have left a timer running.
  process.stdout.write('', () => process.exit());
});
