import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import type { Answer, CaseMaker, Contender } from '../case.js';
import { ROOT } from '../measure.js';
import { ourName, THREADS } from '../ours.js';
import { lastRecord } from '../peers.js';

type Program = Pick<Contender, 'name' | 'command'>;

/** The programs solve for a known vector, and give the root mean square of their error. */
function read(output: string): Answer {
  const { error, ...rest } = lastRecord<Omit<Answer, 'value'> & { error: number }>(output);
  return { ...rest, value: error };
}

export const factorise: CaseMaker = (folder, quick) => {
  const side = quick ? 60 : 1000;
  const words = [
    join(ROOT, 'packages/linalg/bench/compare.js'),
    '--case=grid',
    `--side=${side}`,
    `--prepare=${folder}`,
  ];
  const prepared = execFileSync(process.execPath, words, { encoding: 'utf8', stdio: 'pipe' });
  const { own, peers } = lastRecord<{ own: Program; peers: Program[] }>(prepared);
  const absent = {
    name: 'CHOLMOD',
    command: [],
    missing: 'it needs a C compiler, libsuitesparse-dev and libopenblas-dev',
  };
  return {
    title: `The 5-point Laplacian on ${side} × ${side} points: analyse and factorise`,
    reference: 0,
    tolerance: 1e-9,
    clock: 'solve',
    target: { speedUp: 1 / 1.3 },
    contenders: [
      ...THREADS.map((threads) => ({
        name: ourName(threads),
        isOurs: true,
        command: [...own.command, String(threads)],
        read,
      })),
      ...(peers.length > 0 ? peers : [absent]).map((peer) => ({ ...peer, isOurs: false, read })),
    ],
  };
};
