// Compares analysis plus factorisation of the 5-point Laplacian with CHOLMOD. Options: --side 1000 --runs 3.
// Every run is a fresh process on one thread, and the solvers take turns.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const LARGEST_ERROR = 1e-9;
const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

const { side, runs } = parseArgs({
  options: { side: { type: 'string', default: '1000' }, runs: { type: 'string', default: '3' } },
}).values;
if (![side, runs].every((text) => /^[1-9]\d*$/.test(text)))
  throw new Error('--side and --runs take positive integers.');

const env = { ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1', OMP_THREAD_LIMIT: '1' };
// These would hold OpenBLAS to slower kernels than the processor allows.
delete env.OPENBLAS_CORETYPE;
delete env.OPENBLAS_L2_SIZE;

function buildPeers(folder) {
  const driver = join(folder, 'cholmod-laplacian');
  const libraries = ['-I/usr/include/suitesparse', '-lopenblas', '-lcholmod', '-lm'];
  const { status, stderr, error } = spawnSync('cc', ['-O2', '-o', driver, beside('cholmod-laplacian.c'), ...libraries]);
  if (status === 0) {
    return ['default', 'amd'].map((ordering) => ({ name: `CHOLMOD, ${ordering}`, command: [driver, side, ordering] }));
  }
  console.log('Skipping CHOLMOD: it needs a C compiler, libsuitesparse-dev and libopenblas-dev.');
  console.log(`  ${error?.message ?? stderr.toString().split('\n')[0]}`);
  return [];
}

function measure({ name, command: [program, ...args] }) {
  const result = JSON.parse(execFileSync(program, args, { env, encoding: 'utf8' }));
  if (!(Number.isFinite(result.error) && result.error < LARGEST_ERROR)) {
    throw new Error(`${name} gave a wrong answer: its error is ${result.error}.`);
  }
  return { ...result, total: result.analyse + result.factorise };
}

function summarise(results) {
  const median = (key) => {
    const sorted = results.map((result) => result[key]).sort((a, b) => a - b);
    return [key, Number(((sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2).toPrecision(3))];
  };
  const medians = ['analyse', 'factorise', 'total', 'solve', 'error'].map(median);
  return { ...Object.fromEntries(medians), kernels: results[0].kernels };
}

const folder = mkdtempSync(join(tmpdir(), 'linalg-bench-'));
try {
  const own = { name: '@x/linalg', command: [process.execPath, beside('own-laplacian.js'), side] };
  const peers = buildPeers(folder);
  const solvers = [own, ...peers];
  const rounds = Array.from({ length: Number(runs) }, () => solvers.map(measure));
  const table = Object.fromEntries(solvers.map(({ name }, i) => [name, summarise(rounds.map((round) => round[i]))]));
  console.log(`5-point Laplacian, ${side} × ${side}, medians of ${runs} runs, in seconds`);
  console.table(table);
  if (peers.length > 0) {
    const ratio = table[own.name].total / Math.min(...peers.map(({ name }) => table[name].total));
    console.log(`Analyse and factorise: ${ratio.toFixed(2)} times the time of the faster CHOLMOD setting.`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
