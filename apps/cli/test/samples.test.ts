import { onQueue } from '@x/runner/node';
import { spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { folderWith, goalpost, start } from './support.js';

const REDIS = process.env.GOALPOST_TEST_REDIS;
if (!REDIS) console.log('Skipped the tests of "goalpost worker": set GOALPOST_TEST_REDIS to run them.');

const ISHIGAMI = join(import.meta.dirname, '../../../examples/ishigami.yaml');
const PATIENCE = { timeout: 60_000, interval: 10 };

/** The simulator logs each call to a file that is among its arguments. */
const simulated = (pause: number, more = '') => ({
  'model.sh': `echo "$2 $3" >> "$1"; sleep ${pause}; awk -v a="$2" -v b="$3" 'BEGIN { printf "%.17g", exp(a * b) }'\n`,
  'calls.txt': 'made earlier\n',
  'p.yaml': `parameters:
  a: { uniform: [0, 1] }
  b: { uniform: [0, 1] }
model: { command: [sh, model.sh, calls.txt]${more} }
define: { unique: ${process.pid} }
goals: { f: "output[0]" }
tolerance: 1e-4
`,
});
const calls = (cwd: string) => readFileSync(join(cwd, 'calls.txt'), 'utf8').trim().split('\n').slice(1);
const after = (cwd: string, count: number) =>
  vi.waitFor(() => expect(calls(cwd).length).toBeGreaterThan(count), PATIENCE);
const timeless = ({ stdout }: { stdout: string }) =>
  JSON.parse(stdout, (key, value) => (key === 'seconds' ? 0 : value));
let undisturbed: Promise<any> | undefined;
const reference = () =>
  (undisturbed ??= goalpost(['run', 'p.yaml', '--json', '--threads', '1'], simulated(0)).then(timeless));

it('prints the statistics of formulas, and saves their surrogate', async () => {
  const { code, stdout, cwd } = await goalpost(['run', ISHIGAMI, '--out', 'out']);
  expect(code).toBe(0);
  expect(stdout).toMatch(
    /E\[f\] += 3\.50000000.*\n +variance 13\.844587.*\n.*quantiles.*\n.*x1 0\.314 \(0\.558\).*\n +P\(high\) = 0\.03/,
  );
  expect(readdirSync(join(cwd, 'out')).sort()).toEqual(['report.html', 'result.json', 'samples', 'surrogate.json']);
  expect(JSON.parse(readFileSync(join(cwd, 'out/surrogate.json'), 'utf8'))).toMatchObject({ format: 1, outputs: 1 });
});

it('resumes a killed run without repeating samples, and starts afresh when the simulator changes', async () => {
  const cwd = folderWith(simulated(0.01));
  const args = ['run', 'p.yaml', '--json', '--out', 'out', '--threads', '2'];
  const killed = start(args, cwd);
  await after(cwd, 25);
  killed.child.kill('SIGKILL');
  await killed.ended;
  const resumed = await start(args, cwd).ended;
  const expected = await reference();
  expect(Math.abs(expected.goals.f.value - 1.3179021514544)).toBeLessThan(expected.goals.f.error);
  expect(timeless(resumed)).toEqual(expected);
  expect(resumed.stderr).toMatch(/\d+ samples came from the checkpoint/);
  expect(calls(cwd).length).toBeLessThanOrEqual(expected.samples + 4);

  appendFileSync(join(cwd, 'model.sh'), '# changed\n');
  const before = calls(cwd).length;
  await start(args, cwd).ended;
  expect(calls(cwd).length - before).toBe(expected.samples);
});

/** The mean is half the number in the deck. */
const withDeck = (factor: number, script = '') => ({
  'model.sh': `${script}\nawk -v a="$2" '{ printf "%.17g", a * $1 }' "$1"\n`,
  'deck.txt': `${factor}\n`,
  'p.yaml': `{ parameters: { a: { uniform: [0, 1] } }, model: { command: [sh, model.sh, deck.txt] }, define: { unique: ${process.pid} }, goals: { f: "output[0]" } }`,
});

it('reuses no sample after a change in an input among the arguments, even one that was touched during a run', async () => {
  const cwd = folderWith(withDeck(1, '[ -e once ] || { touch once; echo 1.0 > "$1"; }'));
  const args = ['run', 'p.yaml', '--json', '--out', 'out', '--threads', '1'];
  expect((await start(args, cwd).ended).stderr).toMatch(/deck.txt changed during the run/);
  writeFileSync(join(cwd, 'deck.txt'), '10\n');
  expect(timeless(await start(args, cwd).ended).goals.f.value).toBeCloseTo(5, 12);
});

it('stops when the program changes under it', async () => {
  const { code, stderr } = await goalpost(['run', 'p.yaml'], withDeck(1, 'echo >> model.sh'));
  expect([code, stderr]).toEqual([1, expect.stringMatching(/model.sh changed while samples were running/)]);
});

it('passes arguments as they are written, and ends its programs on SIGTERM', async () => {
  const cwd = folderWith({
    'model.sh': 'sleep 60 &\necho "$1 $2 $!" > started\nwait',
    'p.yaml':
      '{ parameters: { a: { uniform: [0, 1] } }, model: { command: [sh, model.sh, 007, 1.10] }, goals: { f: "output[0]" } }',
  });
  const { child, ended } = start(['run', 'p.yaml', '--threads', '1'], cwd);
  const pid = await vi.waitFor(
    () => /^007 1\.10 (\d+)\n/.exec(readFileSync(join(cwd, 'started'), 'utf8'))![1],
    PATIENCE,
  );
  child.kill('SIGTERM');
  expect((await ended).code).toBe(3);
  await vi.waitFor(() => expect(spawnSync('cat', [`/proc/${pid}/cmdline`]).stdout.length).toBe(0), PATIENCE);
});

it('names the values of a sample that fails', async () => {
  const files = { 'p.yaml': 'parameters: { k: { uniform: [-1, 3] } }\ngoals: { root: sqrt(k) }' };
  const { code, stdout, stderr } = await goalpost(['run', 'p.yaml'], files);
  expect([code, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/The sample k = -0\.6\d+ failed.*the goal root is not a number/);
});

it('serves a problem, which another run studies', async () => {
  const server = start(['serve', ISHIGAMI, '--port', '0'], folderWith({}));
  await vi.waitFor(() => expect(server.seen.stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\n/), PATIENCE);
  const problem = {
    parameters: Object.fromEntries(['a', 'b', 'c'].map((name) => [name, { uniform: [-Math.PI, Math.PI] }])),
    model: { umbridge: server.seen.stdout.trim(), name: 'forward' },
    goals: { twice: '2 * output[0]' },
  };
  const { code, stdout, cwd } = await goalpost(['run', 'p.json', '--json'], { 'p.json': JSON.stringify(problem) });
  const { twice } = JSON.parse(stdout).goals;
  expect(code).toBe(0);
  expect(Math.abs(twice.value - 7)).toBeLessThan(twice.error);
  expect(existsSync(join(cwd, 'samples'))).toBe(false);
  server.child.kill('SIGTERM');
  expect((await server.ended).code).toBe(0);
});

describe.skipIf(!REDIS)('on a queue', () => {
  const queue = ['--queue', REDIS!];

  it('a killed worker and a killed coordinator change nothing in the result', async () => {
    const cwd = folderWith(simulated(0.05, ', writes: [calls.txt]'));
    const workers = [0, 1].map(() => start(['worker', 'p.yaml', ...queue, '--threads', '1'], cwd));
    for (const { seen } of workers) await vi.waitFor(() => expect(seen.stderr).toMatch(/Waiting/), PATIENCE);
    const args = ['run', 'p.yaml', '--json', '--out', 'out', ...queue];
    const killed = start(args, cwd);
    await after(cwd, 10);
    workers[0].child.kill('SIGKILL');
    await after(cwd, 25);
    killed.child.kill('SIGKILL');
    expect(timeless(await start(args, cwd).ended)).toEqual(await reference());
    workers[1].child.kill('SIGINT');
    expect((await workers[1].ended).code).toBe(0);
  });

  it('a worker with other files refuses the samples', async () => {
    const worker = start(['worker', 'p.yaml', ...queue], folderWith(withDeck(1)));
    const { code, stderr } = await goalpost(['run', 'p.yaml', ...queue], withDeck(10));
    expect([code, stderr]).toEqual([1, expect.stringMatching(/copy of deck.txt differs/)]);
    worker.child.kill('SIGINT');
  });

  it('a worker without a file computes formulas, and refuses commands, addresses and paths', async () => {
    const worker = start(['worker', ...queue], folderWith({}));
    const [queued, local] = await Promise.all(
      [queue, []].map((where) => goalpost(['run', ISHIGAMI, '--json', ...where])),
    );
    expect(timeless(queued)).toEqual(timeless(local));
    expect(worker.seen.stderr).toMatch(/Finished \d+ samples/);

    const planted = join(folderWith({}), 'planted');
    const base = { parameters: { a: { uniform: [0, 1] } }, goals: { f: 'a' } };
    const onMesh = { mesh: { file: planted }, model: { diffusion: { diffusivity: 1 } } };
    for (const part of [
      { model: { command: ['touch', planted] } },
      { model: { umbridge: 'http://127.0.0.1:1', name: 'm' } },
      onMesh,
    ]) {
      const runner = onQueue({ url: REDIS!, problem: { ...base, ...part } });
      await expect(runner.evaluate([[0.5]])).rejects.toThrow(/takes no command, address or path/);
      await runner.close();
    }
    expect(existsSync(planted)).toBe(false);
  });
});
