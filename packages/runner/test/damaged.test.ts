import fc from 'fast-check';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inProcess, RunnerError } from '@x/runner';
import { contentKey, withCheckpoint } from '@x/runner/node';
import { expect, test } from 'vitest';
import { scratch } from './support.js';

const POINTS = [[1], [2], [3]];
const RIGHT = POINTS.map(([x]) => ({ outputs: [x / 8] }));

async function resume(directory: string) {
  const model = inProcess(([x]) => x / 8);
  const runner = await withCheckpoint(model, { directory, problem: 'a' });
  const outcomes = await runner.evaluate(POINTS).finally(() => runner.close());
  return { outcomes, reused: runner.reused };
}

async function checkpoint() {
  const directory = scratch();
  await resume(directory);
  const path = join(directory, `${contentKey('a')}.jsonl`);
  return { directory, path, text: readFileSync(path, 'utf8') };
}

test('a checkpoint that an editor has saved with a byte-order mark and CRLF is reused', async () => {
  const { directory, path, text } = await checkpoint();
  writeFileSync(path, `\ufeff${text.replaceAll('\n', '\r\n')}`);
  expect(await resume(directory)).toEqual({ outcomes: RIGHT, reused: 3 });
});

test('a sample with a changed digit is computed again', async () => {
  const { directory, path, text } = await checkpoint();
  writeFileSync(path, text.replace('0.375', '0.875'));
  expect(await resume(directory)).toEqual({ outcomes: RIGHT, reused: 2 });
});

test('a damaged checkpoint gives the right samples, or a clear error', async () => {
  const { directory, path, text } = await checkpoint();
  const scrap = fc.constantFrom('', ...'07-.e"[]{},:\n\0', 'null', '{"toString":1}', '"error":"x",');
  const edit = fc.tuple(fc.noBias(fc.nat(text.length)), fc.nat(4), scrap);
  const ends = new Set();
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 2 }), async (edits) => {
    writeFileSync(
      path,
      edits.reduce((rest, [at, cut, added]) => rest.slice(0, at) + added + rest.slice(at + cut), text),
    );
    const end = await resume(directory).catch((error) => error);
    ends.add(end instanceof RunnerError);
    if (!(end instanceof RunnerError)) expect(end.outcomes).toEqual(RIGHT);
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.GOALPOST_FUZZ_RUNS ?? 300) });
  expect(ends.size).toBe(2);
});
