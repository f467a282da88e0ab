import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Answer, Contender } from './case.js';

export const ROOT = join(import.meta.dirname, '../../..');
const PEERS = join(import.meta.dirname, '../peers');
const GNU_TIME = '/usr/bin/time';
export const measuresUsage = process.platform === 'linux' && existsSync(GNU_TIME);

export interface Run extends Answer {
  readonly processSeconds: number;
  /** Of the whole process; NaN without GNU time. */
  readonly cpuSeconds: number;
  readonly megabytes: number;
}

export type Outcome = Run | { readonly failure: string };

const ENVIRONMENT: NodeJS.ProcessEnv = {
  ...process.env,
  OMP_NUM_THREADS: '1',
  OMP_THREAD_LIMIT: '1',
  OPENBLAS_NUM_THREADS: '1',
  // These would hold OpenBLAS to slower kernels than the processor allows.
  OPENBLAS_CORETYPE: undefined,
  OPENBLAS_L2_SIZE: undefined,
  // Node would read certificates before it starts, and Open MPI would start a daemon and look for networks.
  NODE_EXTRA_CA_CERTS: undefined,
  OMPI_MCA_ess_singleton_isolated: '1',
  OMPI_MCA_btl: 'self',
  OMPI_MCA_pml: 'ob1',
  PYTHONDONTWRITEBYTECODE: '1',
  FF_LOADPATH: process.env.FF_LOADPATH ?? '/usr/lib/freefem++',
};

/** One run in a fresh process. */
export function measure({ command, read }: Contender): Outcome {
  const [program, ...words] = measuresUsage ? [GNU_TIME, '--quiet', '--format=\nusage %U %S %M', ...command] : command;
  const start = performance.now();
  const child = spawnSync(program, words, { cwd: PEERS, env: ENVIRONMENT, encoding: 'utf8', maxBuffer: 2 ** 28 });
  const processSeconds = (performance.now() - start) / 1000;
  if (child.error) return { failure: child.error.message };
  const [errors, usage = ''] = child.stderr.split('\nusage ');
  const [user, system, kibibytes] = usage.split(' ').map(parseFloat);
  try {
    return { ...read(child.stdout), processSeconds, cpuSeconds: user + system, megabytes: (kibibytes * 1024) / 1e6 };
  } catch (error) {
    const lastWords = errors.trim().split('\n').slice(-3).join(' ').replace(/\s+/g, ' ');
    return { failure: `${(error as Error).message} (exit code ${child.status}). ${lastWords}`.trim() };
  }
}

/** A peer that takes longer than this runs once. */
const SLOW_SECONDS = 15;

/** The contenders take turns, so that a slow minute of the machine hits all alike. */
export function takeTurns(
  contenders: readonly Contender[],
  runs: number,
  run: (contender: Contender) => Outcome = measure,
): Outcome[][] {
  const outcomes = contenders.map((): Outcome[] => []);
  for (let round = 0; round < runs; round++) {
    for (const [k, contender] of contenders.entries()) {
      const isDone = outcomes[k].some(
        (earlier) => 'failure' in earlier || (!contender.isOurs && earlier.processSeconds > SLOW_SECONDS),
      );
      if (!contender.missing && !isDone) outcomes[k].push(run(contender));
    }
  }
  return outcomes;
}
