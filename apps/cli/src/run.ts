import { describeResult } from './answer.js';
import { EXIT, STOP_SIGNALS } from './exit-codes.js';
import { describeFailure, reportFailure } from './failure.js';
import { checkFolder, resultJson, writeOutput } from './output.js';
import { ProgressTable } from './progress.js';
import { solvingThread } from './solving-thread.js';
import type { CycleReport, Job, Notice, Report } from './worker.js';

export interface RunOptions {
  readonly json?: boolean;
  readonly out?: string;
  readonly tolerance?: string;
  readonly threads: number;
  readonly queue?: string;
}

const CLOSING_MILLISECONDS = 2000;
/** For the first cycle, after SIGTERM. */
const GRACE_MILLISECONDS = 3000;

/** Solves on another thread, so that this one can answer Ctrl-C at once with the last finished cycle. */
function solveInWorker(job: Job): Promise<Report> {
  const table = new ProgressTable();
  const worker = solvingThread();
  worker.ref();
  worker.postMessage(job);
  // What a problem module prints must not get into the result.
  worker.stdout.pipe(process.stderr, { end: false });
  const exited = new Promise((resume) => worker.once('exit', resume));
  let latest: CycleReport | undefined;
  let interrupted = false;
  let finished = false;
  return new Promise((resolve) => {
    const finish = (report: Report): void => {
      if (finished) return;
      finished = true;
      table.close();
      // Samples may have programs to end, jobs to withdraw and a checkpoint to close.
      worker.postMessage('stop');
      const patience = 'result' in report && report.result.samples === undefined ? 0 : CLOSING_MILLISECONDS;
      const timer = setTimeout(() => void worker.terminate(), patience);
      void exited.then(() => {
        clearTimeout(timer);
        resolve(report);
      });
    };
    const giveUp = (): void =>
      finish({ failure: { text: 'Interrupted before the first result.', exitCode: EXIT.limit } });
    const interrupt = (signal: string): void => {
      if (latest) finish(latest);
      else if (interrupted || signal === 'SIGHUP') giveUp();
      // Whoever sends this will not send it again.
      else if (signal === 'SIGTERM') setTimeout(giveUp, GRACE_MILLISECONDS).unref();
      else table.write('Stopping after the first cycle; press Ctrl-C again to stop without a result.');
      interrupted = true;
    };
    for (const signal of STOP_SIGNALS) process.on(signal, interrupt);
    worker.on('message', (report: Report | Notice) => {
      if ('notice' in report) return table.write(report.notice);
      if (finished || 'failure' in report) return finish(report);
      latest = report;
      table.addCycle(report.result);
      if (report.done || interrupted) finish(report);
    });
    worker.on('error', (error) => finish({ failure: describeFailure(error, job.file) }));
    worker.on('exit', () =>
      finish({ failure: { text: `${job.file}: The module ended the run.`, exitCode: EXIT.badInput } }),
    );
  });
}

function reportOutputFailure(folder: string, error: unknown): number {
  const { code, message } = error as NodeJS.ErrnoException;
  const cause = code === 'EEXIST' || code === 'ENOTDIR' ? 'a file is in the way' : message;
  const text = `--out: Cannot write to ${folder}: ${cause}\n  Give a folder that you can write to.`;
  return reportFailure({ text, exitCode: EXIT.badInput });
}

export async function run(file: string, { json, out, tolerance, threads, queue }: RunOptions): Promise<number> {
  try {
    if (out !== undefined) await checkFolder(out);
  } catch (error) {
    return reportOutputFailure(out ?? '', error);
  }
  const report = await solveInWorker({ file, tolerance, threads, queue, out });
  if ('failure' in report) return reportFailure(report.failure);
  const { result } = report;
  process.stdout.write(json ? resultJson(result) : `${describeResult(result)}\n`);
  try {
    if (out !== undefined) await writeOutput(out, report);
  } catch (error) {
    return reportOutputFailure(out ?? '', error);
  }
  return result.status === 'limit' ? EXIT.limit : EXIT.done;
}
