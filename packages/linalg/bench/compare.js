// Compares analysis plus factorisation with CHOLMOD. Options: --case grid|tetrahedra --side --degree --components --runs.
// Every run is a fresh process on one thread, and the solvers take turns.
// With --prepare FOLDER it only writes the matrix and CHOLMOD's driver there, and prints the commands, for apps/bench.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { laplacian } from './laplacian.js';
import { writeMatrix } from './matrix-file.js';
import { cubeCells, lagrangeMatrix } from './tetrahedra.js';

const LARGEST_ERROR = 1e-9;
const beside = (name) => fileURLToPath(new URL(name, import.meta.url));

const { values: options } = parseArgs({
  options: Object.fromEntries(
    ['case', 'side', 'degree', 'components', 'runs', 'prepare'].map((name) => [name, { type: 'string' }]),
  ),
});

function count(name, fallback) {
  if (options[name] === undefined) return fallback;
  if (!/^[1-9]\d*$/.test(options[name])) throw new Error(`--${name} takes a positive integer.`);
  return Number(options[name]);
}

/** Each case names the ordering that suits it, which CHOLMOD runs beside its default. */
const CASES = {
  grid() {
    const side = count('side', 1000);
    return { title: `5-point Laplacian, ${side} × ${side}`, matrix: laplacian(side), ordering: 'amd' };
  },
  tetrahedra() {
    const [side, degree, components] = [count('side', 16), count('degree', 3), count('components', 1)];
    return {
      title: `Degree ${degree} on 6 × ${side}³ tetrahedra, ${components} per node`,
      matrix: lagrangeMatrix(cubeCells(side), degree, components),
      ordering: 'metis',
    };
  },
};
if (options.case !== undefined && !Object.hasOwn(CASES, options.case))
  throw new Error('--case takes grid or tetrahedra.');
const runs = count('runs', 3);

const env = { ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1', OMP_THREAD_LIMIT: '1' };
// These would hold OpenBLAS to slower kernels than the processor allows.
delete env.OPENBLAS_CORETYPE;
delete env.OPENBLAS_L2_SIZE;

function buildDriver(folder) {
  const driver = join(folder, 'cholmod');
  const libraries = ['-I/usr/include/suitesparse', '-lopenblas', '-lcholmod', '-lm'];
  const { status, stderr, error } = spawnSync('cc', ['-O2', '-o', driver, beside('cholmod.c'), ...libraries]);
  if (status === 0) return driver;
  console.error('Skipping CHOLMOD: it needs a C compiler, libsuitesparse-dev and libopenblas-dev.');
  console.error(`  ${error?.message ?? stderr.toString().split('\n')[0]}`);
  return undefined;
}

function measure({ name, command: [program, ...args] }) {
  const result = JSON.parse(execFileSync(program, args, { env, encoding: 'utf8' }));
  if (!(Number.isFinite(result.error) && result.error < LARGEST_ERROR)) {
    throw new Error(`${name} gave a wrong answer: its error is ${result.error}.`);
  }
  const GFLOP = result.operations / 1e9;
  return { ...result, total: result.analyse + result.factorise, GFLOP, 'GFLOP/s': GFLOP / result.factorise };
}

function summarise(results) {
  const median = (key) => {
    const sorted = results.map((result) => result[key]).sort((a, b) => a - b);
    return [key, Number(((sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2).toPrecision(3))];
  };
  const medians = ['entries', 'GFLOP', 'analyse', 'factorise', 'total', 'GFLOP/s', 'solve', 'peakMiB', 'error'].map(
    median,
  );
  return { ...Object.fromEntries(medians), kernels: results[0].kernels };
}

function prepare({ matrix, ordering }, folder, driver) {
  const file = join(folder, 'matrix');
  writeMatrix(file, matrix);
  const own = { name: '@x/linalg', command: [process.execPath, beside('own.js'), file] };
  const settings = driver ? ['default', ordering] : [];
  const peers = settings.map((setting) => ({ name: `CHOLMOD, ${setting}`, command: [driver, file, setting] }));
  return { own, peers };
}

function compare({ title, matrix }, { own, peers }) {
  const solvers = [own, ...peers];
  const rounds = Array.from({ length: runs }, () => solvers.map(measure));
  const table = Object.fromEntries(solvers.map(({ name }, i) => [name, summarise(rounds.map((round) => round[i]))]));
  console.log(`${title}: ${matrix.size} unknowns, medians of ${runs} runs, in CPU seconds`);
  console.table(table);
  if (peers.length > 0) {
    const ratio = table[own.name].total / Math.min(...peers.map(({ name }) => table[name].total));
    console.log(`Analyse and factorise: ${ratio.toFixed(2)} times the time of the faster CHOLMOD setting.`);
  }
}

const folder = options.prepare ?? mkdtempSync(join(tmpdir(), 'linalg-bench-'));
try {
  const driver = buildDriver(folder);
  for (const name of options.case ? [options.case] : Object.keys(CASES)) {
    const chosen = CASES[name]();
    const solvers = prepare(chosen, folder, driver);
    if (options.prepare) console.log(JSON.stringify(solvers));
    else compare(chosen, solvers);
  }
} finally {
  if (!options.prepare) rmSync(folder, { recursive: true });
}
