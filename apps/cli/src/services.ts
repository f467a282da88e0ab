import { readProblemFile, serveProblem, startQueueWorker, type ProblemFile, type Service } from '@x/study/node';
import { once } from 'node:events';
import { EXIT, STOP_SIGNALS } from './exit-codes.js';
import { describeFailure, reportFailure } from './failure.js';
import { printable } from './terminal.js';

export interface WorkOptions {
  readonly queue: string;
  readonly threads: number;
}

export interface ServeOptions {
  readonly name: string;
  readonly host: string;
  readonly port: number;
  readonly threads: number;
}

const onNotice = (text: string): void => void process.stderr.write(`${printable(text)}\n`);

async function untilStopped(
  file: string | undefined,
  start: (read: ProblemFile | undefined) => Promise<Service>,
): Promise<number> {
  let read: ProblemFile | undefined;
  try {
    read = file === undefined ? undefined : await readProblemFile(file);
    const stopped = Promise.race(STOP_SIGNALS.map((signal) => once(process, signal)));
    const service = await start(read);
    await stopped;
    await service.close();
    return EXIT.done;
  } catch (error) {
    return reportFailure(describeFailure(read?.locate(error) ?? error, file ?? 'goalpost worker'));
  }
}

export function work(file: string | undefined, options: WorkOptions): Promise<number> {
  return untilStopped(file, async (read) => {
    const worker = await startQueueWorker({ ...options, problem: read?.problem, directory: read?.directory, onNotice });
    onNotice(`Waiting for samples${file === undefined ? '' : ` of ${file}`} (Ctrl-C stops).`);
    return worker;
  });
}

export function serve(file: string, options: ServeOptions): Promise<number> {
  return untilStopped(file, async (read) => {
    const { problem, directory } = read as ProblemFile;
    const server = await serveProblem(problem, { ...options, directory });
    const [inputs, outputs] = [problem.parameters ?? {}, problem.goals].map((named) => Object.keys(named).join(', '));
    onNotice(`The model "${options.name}" takes [${inputs}] and gives [${outputs}] (Ctrl-C stops).`);
    process.stdout.write(`${server.url}\n`);
    return server;
  });
}
