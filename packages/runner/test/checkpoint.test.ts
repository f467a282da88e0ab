import { createHash } from 'node:crypto';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inProcess, RunnerError } from '@x/runner';
import { contentKey, withCheckpoint } from '@x/runner/node';
import { expect, test } from 'vitest';
import { SLEEP } from './fixtures/model.js';
import { closing, failureOf, launchFixture, scratch, started } from './support.js';

const fileOf = (directory: string, problem: unknown) => join(directory, `${contentKey(problem)}.jsonl`);

async function run(directory: string, problem: unknown, values: number[], tolerance?: number) {
  const evaluated: number[] = [];
  const runner = await withCheckpoint(
    inProcess(([x]) => (evaluated.push(x), x / 4)),
    { directory, problem },
  );
  const outcomes = await runner.evaluate(
    values.map((x) => [x]),
    { tolerance },
  );
  await runner.close();
  expect(outcomes).toEqual(values.map((x) => ({ outputs: [x / 4] })));
  return { evaluated, reused: runner.reused };
}

test('the key is the SHA-256 of JSON with sorted keys, and hides no difference', () => {
  const expected = createHash('sha256').update('{"a":[1,{"c":null,"d":"é"}],"b":true}').digest('hex');
  expect(contentKey({ b: true, a: [1, { d: 'é', c: null }], unset: undefined })).toBe(expected);
  const different = [0, -0, null, Infinity, -Infinity, '0', [0], [-0], [null], [1, 2], [2, 1], { 0: 0 }];
  expect(new Set(different.map((value) => contentKey({ value }))).size).toBe(different.length);
  for (const value of [NaN, () => 1, new Map(), 1n]) expect(() => contentKey({ value })).toThrow(RunnerError);
});

test('reuses samples by problem, exact values and tolerance', async () => {
  const directory = join(scratch(), 'new', 'folder');
  expect(await run(directory, 'a', [1, 2, 1, 0])).toEqual({ evaluated: [1, 2, 0], reused: 0 });
  expect(await run(directory, 'b', [1])).toEqual({ evaluated: [1], reused: 0 });
  expect(await run(directory, 'a', [1], 0.1)).toEqual({ evaluated: [1], reused: 0 });
  const next = 1 + Number.EPSILON;
  expect(await run(directory, 'a', [2, next, -0, 1, 2])).toEqual({ evaluated: [next, -0], reused: 2 });
  expect(readdirSync(directory)).toHaveLength(2);
});

test('reads format 1, and writes it', async () => {
  const [directory, fresh] = [scratch(), scratch()];
  cpSync(new URL('./fixtures/format-1', import.meta.url), directory, { recursive: true });
  const problem = { b: [2, 'x'], a: 1 };
  const samples = [
    [[0.1, -0], undefined, { outputs: [0.1 + 0.2] }],
    [[0.1, 0], undefined, { outputs: [-0] }],
    [[0.1, 0], 1e-3, { outputs: [Number.MIN_VALUE], errors: [Infinity], work: 12 }],
  ] as const;
  let written = 0;
  const reader = closing(
    await withCheckpoint(
      inProcess(() => NaN),
      { directory, problem },
    ),
  );
  const writer = closing(
    await withCheckpoint(
      inProcess(() => samples[written++][2]),
      { directory: fresh, problem },
    ),
  );
  for (const [values, tolerance, outcome] of samples) {
    expect(await reader.evaluate([values], { tolerance })).toEqual([outcome]);
    await writer.evaluate([values], { tolerance });
  }
  expect(readFileSync(fileOf(fresh, problem), 'utf8').replace(/,"crc":\d+/g, '')).toBe(
    readFileSync(fileOf(directory, problem), 'utf8'),
  );
});

test('survives a cut at every byte, and what is appended afterwards is read', async () => {
  const directory = scratch();
  const values = [123.5, 456.25];
  await run(directory, 'a', values);
  const whole = readFileSync(fileOf(directory, 'a'), 'utf8');
  for (let length = 0; length <= whole.length; length++) {
    const torn = whole.slice(0, length);
    writeFileSync(fileOf(directory, 'a'), torn);
    const complete = torn.split(/\d\}/).length - 1;
    expect(await run(directory, 'a', values)).toEqual({ evaluated: values.slice(complete), reused: complete });
    expect(await run(directory, 'a', values)).toEqual({ evaluated: [], reused: 2 });
  }
});

test.each([
  ['format 2', `{"kind":"goalpost-checkpoint","format":2,"problem":"${contentKey('a')}"}\n{"val`],
  ['another problem', '{"kind":"goalpost-checkpoint","format":1,"problem":"0"}\n'],
  ['no checkpoint', 'my notes'],
])('leaves a file alone that is %s', async (cause, text) => {
  const directory = scratch();
  writeFileSync(fileOf(directory, 'a'), text);
  const error = await failureOf(run(directory, 'a', [1]));
  expect(error).toMatchObject({ name: 'RunnerError', message: expect.stringContaining(cause) });
  expect(readFileSync(fileOf(directory, 'a'), 'utf8')).toBe(text);
});

test('names a directory that it cannot use, and stored samples that do not fit', async () => {
  const directory = scratch();
  await run(directory, 'a', [1]);
  await expect(run(fileOf(directory, 'a'), 'a', [1])).rejects.toThrow('Cannot use the checkpoint');
  const changed = closing(
    await withCheckpoint(
      inProcess(() => [1, 2]),
      { directory, problem: 'a' },
    ),
  );
  await expect(changed.evaluate([[1], [2]])).rejects.toThrow(`remove ${fileOf(directory, 'a')}`);
});

test('refuses to keep samples without a problem to tell them apart', async () => {
  await expect(run(scratch(), undefined, [1])).rejects.toThrow('no "problem"');
});

test('a killed run resumes without repeating a sample', async () => {
  const directory = scratch();
  const log = join(directory, 'log');
  const points = Array.from({ length: 8 }, (_, index) => [SLEEP, 60 + index]);
  const options = { directory, problem: { log }, points };
  expect(await launchFixture('coordinator', { ...options, dieAfter: 3 }).ended).toEqual([null, 'SIGKILL']);
  const resumed = launchFixture('coordinator', options);
  await resumed.ended;
  expect(JSON.parse(resumed.output)).toEqual({ outputs: points, reused: 3 });
  expect(started(log).map(({ x }) => x)).toEqual(points.map(([, x]) => x));
});
