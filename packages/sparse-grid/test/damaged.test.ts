import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { Surrogate } from '../src/index.js';

const plain = JSON.parse(readFileSync(new URL('surrogate-format-1.json', import.meta.url), 'utf8'));
const piece = (low: number, high: number) => ({
  ...plain.pieces[0],
  spans: [
    [low, high],
    [0, 1],
  ],
});
const split = {
  ...plain,
  inputs: [{ beta: { alpha: 2, beta: 3, range: [0, 2] } }, { lognormal: { mu: 0, sigma: 0.5 } }],
  pieces: [{ ...piece(0, 0.5), atoms: [[1]] }, piece(0.5, 1)],
};
const VALUES = [
  undefined,
  null,
  true,
  false,
  '',
  '1',
  'x',
  [],
  [[]],
  [null],
  {},
  { length: 1 },
  0,
  -1,
  1,
  2,
  0.5,
  7,
  1e9,
];
const slots = (holder) =>
  holder instanceof Object ? Object.keys(holder).flatMap((key) => [[holder, key], ...slots(holder[key])]) : [];

it('a damaged surrogate gives finite numbers, or is refused as it is read', () => {
  const ends = new Set();
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat(1e4)), fc.constantFrom(...VALUES)), { minLength: 1, maxLength: 2 });
  const property = fc.property(fc.constantFrom(plain, split), edits, (sound, changes) => {
    const data = JSON.parse(JSON.stringify(sound));
    for (const [at, value] of changes) {
      const [holder, key] = slots(data)[at % slots(data).length];
      holder[key] = structuredClone(value);
    }
    let surrogate;
    try {
      surrogate = Surrogate.fromJSON(JSON.parse(JSON.stringify(data)));
    } catch (error) {
      expect(error).toBeInstanceOf(RangeError);
      expect(error.message).toMatch(/surrogate|^Input \d|pieces/);
      return void ends.add('refused');
    }
    ends.add('read');
    expect(surrogate.evaluate([0.7, 1.5]).map(Number.isFinite)).toEqual([true]);
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.GOALPOST_FUZZ_RUNS ?? 400) });
  expect(ends.size).toBe(2);
});
